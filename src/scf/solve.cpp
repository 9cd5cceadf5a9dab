#include "highz/scf/solve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <exception>
#include <utility>

#include "highz/core/error.hpp"
#include "scf/methods.hpp"
#include "scf/occupations/lowest_configuration.hpp"
#include "scf/solution.hpp"
#include "scf/stages.hpp"

namespace highz::scf {
namespace {

/// For a method that inverts the response, a hole is the usual reason why that fails.
std::string hole_remark(const atom::Atom& atom, const Options& options) {
  const Traits traits = traits_of(options);
  if (traits.splines_per_element == 0) return {};
  for (const Channel& channel : empty_channels(atom, options, traits))
    if (const auto hole = channel.hole())
      return fmt::format(": with electrons above the hole in {} it need not have a solution",
                         atom::shell_name(hole->n, hole->l));
  return {};
}

/// After a failure, finds out whether the method is to blame: it is if its sturdier alternative solves the system.
template <class System>
Solution solve_or_explain(const System& system, const atom::Atom& atom, const Options& options) {
  try {
    return solve_in_stages(system, options);
  } catch (const ConvergenceError& failure) {
    const MethodEntry& entry = entry_of(options);
    if (!entry.alternative) throw;
    Options sturdier = unsaved(options);
    sturdier.method = *entry.alternative;
    sturdier.smooth_potential.reset();
    try {
      solve_in_stages(system, sturdier);
    } catch (const ConvergenceError&) {
      throw failure;
    }
    throw ConvergenceError(fmt::format("{}. {}{}. The method {} solves this system", failure.what(), entry.cause,
                                       hole_remark(atom, options), entry_of(sturdier).name));
  }
}

/// A ConvergenceError of the caller's own, which the solver must not take for its failure and try again.
struct CallersError {
  std::exception_ptr error;
};

/// Lets whatever Options::factors throw pass as itself.
template <class System>
Solution solve_with_factors(const System& system, const atom::Atom& atom, Options options) {
  for (functionals::EnhancementFactor& factor : options.factors)
    factor.function = [function = std::move(factor.function)](const Eigen::ArrayXXd& arguments, bool derivatives) {
      try {
        return function(arguments, derivatives);
      } catch (const ConvergenceError&) {
        throw CallersError{std::current_exception()};
      }
    };
  try {
    return solve_or_explain(system, atom, options);
  } catch (const CallersError& thrown) {
    std::rethrow_exception(thrown.error);
  }
}

}  // namespace

void validate(const atom::Atom& atom, const Options& options) {
  if (atom.shells.empty()) throw InputError("there are no electrons");
  if (!(options.refinement >= 0.5 && options.refinement <= 8))
    throw InputError(fmt::format("the mesh refinement {} is outside 0.5 to 8", options.refinement));
  if (!options.factors.empty() && options.method != Method::libxc)
    throw InputError("enhancement factors can be added only to the functionals of Method::libxc");
  const Traits traits = traits_of(options);
  if (options.smooth_potential && !(*options.smooth_potential >= 0.5 && *options.smooth_potential <= 16))
    throw InputError(fmt::format("smooth_potential = {} is outside 0.5 to 16", *options.smooth_potential));
  if (options.smooth_potential &&
      std::ranges::none_of(model_of(options).terms(), [](const auto& term) { return term->traits().rough; }))
    throw InputError("smooth_potential applies only to a meta-GGA");
  if (options.term == atom::Term::average && (!traits.exact_exchange || options.spin == Spin::polarized))
    throw InputError("the configuration average needs restricted spin and the method hf, oep or kli");
}

Solution solve(const atom::Atom& atom, const Options& options) {
  validate(atom, options);
  if (options.aufbau && !model_of(options).fills_by_levels()) return lowest_configuration(atom, options);
  return solve_with_factors(atom, atom, options);
}

Solution solve(const CentralField& field, const Options& options) {
  validate(field.atom, options);
  if (options.aufbau && !model_of(options).fills_by_levels())
    throw InputError("in a general central field, aufbau filling needs an LDA or a GGA");
  return solve_with_factors(field, field.atom, options);
}

}  // namespace highz::scf
