#include "exchange.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "highz/core/error.hpp"
#include "highz/density/ingredients.hpp"
#include "highz/observables/describe.hpp"

namespace highz::papers::ground {
namespace {

using functionals::NamedFunctional;

/// A functional's F_x = uniform + μs² + … in the field of the nucleus, where ρ falls as r^{−3/2}.
struct SlowlyVarying {
  double uniform, mu;
};

/// A larger F_x − 1 in the uniform gas adds a term in Z^{5/3} that would show in B.
constexpr double uniform_gas_tolerance = 1e-8;

/// There q = p/3, and τ follows its gradient expansion. A parabola through three small p gives the two numbers. For
/// the sake of hybrids, exact exchange gets the μ that gives its B. Throws InputError if more than a density is needed.
SlowlyVarying slowly_varying(const functionals::Functional& functional, double exact_mu) {
  constexpr double step = 1e-6;
  const Array p = step * Array::LinSpaced(3, 1, 3);
  const Array q = p / 3;
  const Array rho = Array::Ones(3);
  const Array k = density::fermi_wavevector(rho);
  const density::Fields fields{.rho = rho,
                               .gradient = 2 * k * p.sqrt(),
                               .laplacian = 4 * k.square() * q,
                               .tau = density::tau_heg(rho) * (1 + 5 * p / 27 + 20 * q / 9),
                               .exchange = density::exchange_heg(rho) * (1 + exact_mu * p)};
  const Array f = functional({.weight = rho, .spins = {fields}}) / density::exchange_heg(rho);
  return {.uniform = 3 * f[0] - 3 * f[1] + f[2], .mu = (-5 * f[0] + 8 * f[1] - 3 * f[2]) / (2 * step)};
}

void add_atom(ExchangeSeries& series, int z, double lda, double energy) {
  series.z.push_back(z);
  series.beyond_lda.push_back((lda - energy) / z);
}

void lacks_energy(ExchangeSeries& series, int z) {
  if (series.obstacle.empty()) series.obstacle = fmt::format("its integral has no value at Z = {}", z);
}

/// The groups B and C; or else, why there are none.
std::string add_b_and_c(study::Record& record, const ExchangeSeries& series, const ExchangeLaw& law) {
  if (!series.obstacle.empty()) return series.obstacle;
  std::optional<double> analytic;
  if (!series.functional) {
    analytic = law.exact_b;
  } else if (needs_only_a_point(*series.functional)) {
    const auto [uniform, mu] = slowly_varying(series.functional->functional, law.exact_b / law.b_over_mu);
    if (!(std::abs(uniform - 1) < uniform_gas_tolerance))
      return "its F_x does not go as 1 + mu*s^2 for small s, so it leaves LDA faster than Z ln Z";
    analytic = law.b_over_mu * mu;
  }
  const Array z = Eigen::Map<const Array>(series.z.data(), std::ssize(series.z));
  const Array data = Eigen::Map<const Array>(series.beyond_lda.data(), z.size());
  const std::optional<fit::ExpansionFit> fit = fit::fit_expansion(z, data, law.expansion);
  if (!fit) return "it has too few atoms";
  const std::string in_law = " in E_x - E_x^LDA = -B Z ln Z - C Z, on the same density";
  study::Record& group = record.group(record::safe_name(series.name));
  if (series.functional) group.set("functional", series.functional->text);
  add_limit(group,
            {"(E_x^LDA - E_x)/Z", "hartree", z, data, {{"B", "B" + in_law, analytic}, {"C", "C" + in_law}}, *fit});
  return "";
}

}  // namespace

bool needs_only_a_point(const NamedFunctional& functional) {
  try {
    slowly_varying(functional.functional, 0);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

ExchangeLaw neutral_atom_law(double period) {
  return {.expansion = per_electron_expansion({{0, true}, {0}}, period),
          .exact_b = 17 / (108 * pi * pi),
          .b_over_mu = 3 / (4 * pi * pi)};
}

// Whole shells do not oscillate. The density ends at an edge whose width is Z^{−2/9} of the radius, and with the powers
// of Z^{−1/3} from the shells that gives every power of Z^{−1/9} but the first.
ExchangeLaw bohr_atom_law() {
  fit::Expansion expansion{.leading = {{0, true}, {0}, {-2.0 / 9}}, .scatter_power = -2.0 / 3};
  for (int ninths = 3; ninths <= 12; ++ninths) expansion.higher.push_back({-ninths / 9.0});
  return {.expansion = expansion, .exact_b = 1 / (3 * pi * pi), .b_over_mu = 1 / (pi * pi)};
}

std::vector<ExchangeSeries> exchange_on(const std::vector<StoredDensity>& densities,
                                        const std::vector<NamedFunctional>& functionals) {
  std::vector<ExchangeSeries> all{{exact_exchange_name}};
  for (const NamedFunctional& functional : functionals) all.push_back({functional.name, functional});
  for (const auto& [z, record] : densities) {
    const density::Profile profile = observables::stored_profile(*record);
    const density::Fields total = profile.total();
    const double lda = profile.integral(density::exchange_heg(total.rho));
    for (ExchangeSeries& series : all) {
      const double energy = series.functional ? functionals::integrate(series.functional->functional, profile).value
                                              : profile.integral(total.exchange);
      if (!std::isfinite(energy)) lacks_energy(series, z);
      add_atom(series, z, lda, energy);
    }
  }
  return all;
}

std::vector<ExchangeSeries> stored_exchange(const Atoms& atoms) {
  std::vector<ExchangeSeries> all;
  for (const study::AtomResult& atom : atoms) {
    for (const auto& [text, energy] : atom.functionals) {
      auto series = std::ranges::find(all, text, [](const ExchangeSeries& each) { return each.functional->text; });
      if (series == all.end()) {
        const NamedFunctional functional = functionals::parse(text);
        series = all.insert(all.end(), {functional.name, functional});
      }
      if (energy)
        add_atom(*series, atom.z, atom.lda_exchange, *energy);
      else
        lacks_energy(*series, atom.z);
    }
  }
  std::erase_if(all, [](const ExchangeSeries& each) { return each.functional->kind != functionals::Kind::exchange; });
  return all;
}

study::Record exchange_limits(const std::vector<ExchangeSeries>& all, const ExchangeLaw& law) {
  study::Record record;
  for (const ExchangeSeries& series : all) {
    if (const std::string obstacle = add_b_and_c(record, series, law); !obstacle.empty())
      record.warn(fmt::format("no B and C for {}: {}", series.name, obstacle));
  }
  return record;
}

}  // namespace highz::papers::ground
