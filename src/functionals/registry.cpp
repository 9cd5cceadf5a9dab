#include "highz/functionals/registry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>
#include <optional>

#include "catalogue.hpp"
#include "exact_exchange.hpp"
#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/functionals/formula.hpp"
#include "highz/functionals/gradient_expansion.hpp"
#include "highz/functionals/laplacian_level.hpp"
#include "highz/functionals/liu_parr.hpp"
#include "highz/functionals/weizsaecker.hpp"
#include "libxc_handle.hpp"
#include "notation.hpp"
#include "terms.hpp"

namespace highz::functionals {
namespace {

/// The Liu–Parr functional holds powers of integrals, so its energy per area grows with the area without bound.
Array liu_parr(const density::Profile& profile) {
  if (profile.geometry != density::Geometry::planar) return LiuParr{}(profile);
  return Array::Constant(profile.size(), std::numeric_limits<double>::infinity());
}

constexpr const char* pc07_paper = "J. P. Perdew and L. A. Constantin, Phys. Rev. B 75, 155109 (2007)";

/// The kinetic functionals without parameters.
struct FixedKinetic {
  std::string name;
  Functional functional;
  std::string family, description, reference;
  /// For its derivatives: the formula of its enhancement factor, or a series.
  std::variant<std::string, LiuParr> form;
};

const std::vector<FixedKinetic> fixed_kinetic{
    {"tf", ThomasFermi{}, "LDA", "Thomas-Fermi", "L. H. Thomas, Math. Proc. Cambridge Philos. Soc. 23, 542 (1927)",
     "1"},
    {"vw", Weizsaecker{}, "GGA", "von Weizsaecker", "C. F. von Weizsaecker, Z. Phys. 96, 431 (1935)", "5*p/3"},
    {"ge2", Ge2{}, "meta-GGA", "gradient expansion to second order, with its Laplacian term",
     "D. A. Kirzhnits, Sov. Phys. JETP 5, 64 (1957)", "1 + 5*p/27 + 20*q/9"},
    {"ge4", Ge4{}, "meta-GGA", "gradient expansion to fourth order", "C. H. Hodges, Can. J. Phys. 51, 1428 (1973)",
     "1 + 5*p/27 + 20*q/9 + 8*q^2/81 - p*q/9 + 8*p^2/243"},
    {"lp97", liu_parr, "non-local", "expansion in powers of integrals of the density",
     "S. Liu and R. G. Parr, Phys. Rev. A 55, 1792 (1997)", LiuParr{}}};

/// TPSS and its two parts, with the τ of PC07. Each name is that of the meta-GGA with "ll-" in front.
const std::vector<std::pair<std::string, Kind>> laplacian_level_names{
    {"ll-tpss", Kind::exchange_correlation}, {"ll-tpss-x", Kind::exchange}, {"ll-tpss-c", Kind::correlation}};

Functional sum_of(Functional first, Functional second) {
  return [first = std::move(first), second = std::move(second)](const density::Profile& profile) -> Array {
    return first(profile) + second(profile);
  };
}

Pc07 pc07_with(const Parameters& parameters, const std::string& functional) {
  allow_only({"a", "b"}, parameters, functional);
  Pc07 model;
  if (parameters.contains("a")) model.a = parameters.at("a");
  if (parameters.contains("b")) model.b = parameters.at("b");
  if (model.a <= 0 || model.a > 1 || model.b <= 0)
    throw InputError(fmt::format("{} needs 0 < a <= 1 and b > 0, not a = {} and b = {}", functional, model.a, model.b));
  return model;
}

LaplacianLevel laplacian_level(const Functional& meta_gga, Parameters parameters, const std::string& name) {
  allow_only({"a", "b", "spin_scaling"}, parameters, name);
  const double scaling = parameters.try_emplace("spin_scaling", 1).first->second;
  if (scaling != 0 && scaling != 1)
    throw InputError(fmt::format("spin_scaling of {} is 0 or 1, not {}", name, scaling));
  parameters.erase("spin_scaling");
  return {meta_gga, pc07_with(parameters, name), scaling == 1};
}

NamedFunctional with_terms(NamedFunctional functional, const std::vector<Term::Form>& forms) {
  for (const Term::Form& form : forms) functional.terms.push_back(std::make_shared<const Term>(Term{form}));
  return functional;
}

NamedFunctional from_libxc(const Summand& typed) {
  const std::vector<Libxc> parts = libxc_functionals(typed);
  if (parts.size() == 1)
    return with_terms({typed.name, LibxcHandle(parts[0].name, false).kind(), parts[0]}, {parts[0]});
  return with_terms({typed.name, Kind::exchange_correlation, sum_of(parts[0], parts[1])}, {parts[0], parts[1]});
}

NamedFunctional summand(const Summand& typed, const ShortRangeSource& source) {
  if (is_hybrid(typed)) return hybrid(typed, source);
  const std::string& name = typed.name;
  const Parameters& parameters = typed.parameters;
  for (const auto& [known, kind] : laplacian_level_names) {
    if (name != known) continue;
    const NamedFunctional meta_gga = from_libxc({name.substr(3), {}, typed.part});
    const LaplacianLevel modelled = laplacian_level(meta_gga.functional, parameters, name);
    std::vector<Term::Form> forms;
    forms.reserve(meta_gga.terms.size());
    for (const auto& term : meta_gga.terms)
      forms.emplace_back(ModelledTau{std::get<Libxc>(term->form), modelled.model, modelled.spin_scaling});
    return with_terms({name, meta_gga.kind, modelled}, forms);
  }
  // The rest of highz's own are kinetic, and have no place beside a comma.
  if (typed.part) return from_libxc(typed);
  if (name == "pc07") {
    const Pc07 model = pc07_with(parameters, name);
    return with_terms({name, Kind::kinetic, model}, {enhancement_factor(model)});
  }
  for (const FixedKinetic& known : fixed_kinetic) {
    if (name != known.name) continue;
    allow_only({}, parameters, name);
    NamedFunctional functional{name, Kind::kinetic, known.functional};
    if (const auto* text = std::get_if<std::string>(&known.form)) {
      functional.factors = {formula(Kind::kinetic, *text)};
      return with_terms(functional, {functional.factors[0]});
    }
    return with_terms(functional, {std::get<LiuParr>(known.form)});
  }
  return from_libxc(typed);
}

}  // namespace

NamedFunctional named(std::string name, EnhancementFactor factor) {
  return with_terms({std::move(name), factor.kind, factor, {}, {factor}}, {factor});
}

NamedFunctional operator+(NamedFunctional first, NamedFunctional second) {
  NamedFunctional sum{first.name + '+' + second.name,
                      first.kind == second.kind ? first.kind : Kind::exchange_correlation,
                      sum_of(std::move(first.functional), std::move(second.functional))};
  if ((first.kind == Kind::kinetic) != (second.kind == Kind::kinetic))
    throw InputError(fmt::format("{} adds a kinetic functional to exchange or correlation", text::quote(sum.name)));
  if (!first.terms.empty() && !second.terms.empty()) {
    sum.terms = std::move(first.terms);
    sum.terms.insert(sum.terms.end(), second.terms.begin(), second.terms.end());
  }
  if (first.factors.empty() || second.factors.empty()) return sum;
  sum.factors = std::move(first.factors);
  sum.factors.insert(sum.factors.end(), second.factors.begin(), second.factors.end());
  return sum;
}

NamedFunctional operator*(double weight, NamedFunctional functional) {
  if (weight == 1) return functional;
  const bool is_sum = functional.name.find('+') != std::string::npos;
  functional.name = fmt::format("{}*{}", weight, is_sum ? '(' + functional.name + ')' : functional.name);
  functional.text.clear();
  functional.functional = [weight, plain = std::move(functional.functional)](const density::Profile& profile) -> Array {
    return weight * plain(profile);
  };
  for (EnhancementFactor& factor : functional.factors) factor = weight * std::move(factor);
  for (auto& term : functional.terms) term = std::make_shared<const Term>(Term{term->form, weight * term->weight});
  return functional;
}

NamedFunctional parse(std::string_view text) { return parse(text, printed_y_w, printed_x_u); }

NamedFunctional parse(std::string_view text, const Screening& y_w, const Screening& x_u) {
  return parse(text, y_w, x_u, {});
}

NamedFunctional parse(std::string_view text, const Screening& y_w, const Screening& x_u,
                      const ShortRangeSource& source) {
  const auto term = [&](const Summand& typed) {
    return typed.weight *
           (typed.formula ? named(typed.name + "(...)", formula_of(typed, y_w, x_u)) : summand(typed, source));
  };
  const std::vector<Summand> summands = parse_sum(text);
  NamedFunctional sum = term(summands.front());
  for (std::size_t i = 1; i < summands.size(); ++i) sum = std::move(sum) + term(summands[i]);
  sum.name = result_name(text);
  sum.text = normal_form(text);
  return sum;
}

std::vector<CatalogueEntry> own_functionals() {
  std::vector<CatalogueEntry> entries;
  entries.reserve(fixed_kinetic.size());
  for (const FixedKinetic& known : fixed_kinetic)
    entries.push_back({known.name, Kind::kinetic, known.family, known.description, {known.reference}});
  entries.push_back({"pc07", Kind::kinetic, "meta-GGA", "Perdew-Constantin", {pc07_paper}, {"a", "b"}});
  for (const auto& [name, kind] : laplacian_level_names)
    entries.push_back({name,
                       kind,
                       "meta-GGA",
                       name.substr(3) + " with the kinetic energy density of pc07",
                       {pc07_paper},
                       {"a", "b", "spin_scaling"},
                       true});
  return entries;
}

std::vector<std::string> kinetic_names() {
  std::vector<std::string> names;
  for (const CatalogueEntry& entry : own_functionals())
    if (entry.kind == Kind::kinetic) names.push_back(entry.name);
  for (const std::string& name : libxc_names())
    if (name.starts_with("lda_k_") || name.starts_with("gga_k_") || name.starts_with("mgga_k_")) names.push_back(name);
  return names;
}

}  // namespace highz::functionals
