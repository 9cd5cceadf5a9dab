// The numbers that the paper quotes in its text and in the captions of Figs. 15 and 16.
#include <cmath>
#include <string>
#include <utility>

#include "checks.hpp"
#include "highz/core/minimize.hpp"
#include "highz/functionals/enhancement.hpp"
#include "highz/functionals/registry.hpp"
#include "highz/hydrogenic/expansions.hpp"
#include "highz/study/atom_task.hpp"
#include "highz/systems/closed_forms.hpp"

namespace highz::papers::pc07 {
namespace {

constexpr const char* quoted_group = "pc07_quoted";
/// Stands for r = 0, where ∇²ρ is interpolated as (r∇²ρ)/r. It changes p and q by r².
constexpr double centre = 1e-4;
/// Stands for q → −∞ at a nucleus. The enhancement factor reaches its limit as 1/q.
constexpr double q_at_nucleus = -1e12;

struct Reduced {
  double p, q;
};

Reduced reduced_at(const density::Profile& profile, const density::Fields& fields, double r) {
  const density::Ingredients local = density::ingredients(density::interpolate(profile, fields, Array::Constant(1, r)));
  return {local.s[0] * local.s[0], local.q[0]};
}

/// The radius of the local minimum next to `start`.
double radius_of_minimum(const std::function<double(double)>& function, double start) {
  // In bohr: a step stays on the same slope of these densities, and the paper prints three decimals.
  constexpr double step = 0.02, tolerance = 1e-7;
  return minimize([&](const Array& r) { return function(r[0]); }, Array::Constant(1, start), step, tolerance).point[0];
}

struct Quoted {
  std::string name;
  double value;
  /// Without spin scaling, which matters only for a polarised density.
  double unscaled = value;
};

std::vector<Quoted> closed_form_numbers() {
  const double s = hydrogenic::atom_expansion(1, 1, 1).s.leading.value;
  const density::Profile gaussian = systems::gaussian();
  const density::Profile hooke = systems::pseudo_hooke();
  const auto in_hooke = [&](double r) { return reduced_at(hooke, hooke.total(), r); };
  // The density has a hole at the centre and its maximum near r = 1. p peaks inside the hole, and q falls through it.
  const double peak = radius_of_minimum([&](double r) { return -in_hooke(r).p; }, 0.3);
  const double zero = radius_of_minimum([&](double r) { return std::abs(in_hooke(r).q); }, 0.5);
  return {{"nucleus_s", s},
          {"nucleus_F", functionals::Pc07{}.factor(s * s, q_at_nucleus)},
          {"gaussian_q_at_0", reduced_at(gaussian, functionals::spin_scaled(gaussian)[0], centre).q,
           reduced_at(gaussian, gaussian.total(), centre).q},
          {"hooke_q_at_0", in_hooke(centre).q},
          {"hooke_q_zero_r", zero},
          {"hooke_p_peak", in_hooke(peak).p},
          {"hooke_p_peak_r", peak},
          {"hooke_p_at_1", in_hooke(1).p},
          {"hooke_q_at_1", in_hooke(1).q}};
}

void add_cluster_numbers(const Model& cluster, Record& record) {
  const Reduced inner = reduced_at(cluster.profile, cluster.profile.total(), 0.1);
  const Reduced outer = reduced_at(cluster.profile, cluster.profile.total(), 1);
  record.group("quoted")
      .set("na2_p_at_0.1", inner.p, "1", "p at r = 0.1")
      .set("na2_p_at_1", outer.p, "1", "p at r = 1")
      .set("na2_q_at_0.1", inner.q, "1", "q at r = 0.1")
      .set("na2_q_at_1", outer.q, "1", "q at r = 1");
}

void add_zinc_radii(const scf::Solution& zinc, const density::Profile& /*profile*/, Record& record) {
  for (const scf::Orbital& orbital : zinc.orbitals) {
    if (orbital.n < 4 && orbital.l < 2) continue;
    const double inverse_r = (zinc.mesh.weights() * orbital.p.square() * zinc.mesh.inverse_r()).sum();
    record.group("quoted").set("zinc_" + atom::shell_name(orbital.n, orbital.l) + "_radius", 1 / inverse_r, "bohr",
                               "1/<1/r>");
  }
}

void add_xenon_exchange(const scf::Solution& /*xenon*/, const density::Profile& profile, Record& record) {
  const auto energy = [&](const char* name) {
    return functionals::energy(functionals::parse(name).functional, profile);
  };
  record.group("quoted")
      .set("xenon_oep_tpss_x", energy("tpss-x"), "hartree", "TPSS exchange on the OEP density")
      .set("xenon_oep_ll_tpss_x", energy("ll-tpss-x"), "hartree", "LL-TPSS exchange on the OEP density");
}

}  // namespace

std::vector<study::Task> quoted_tasks(const scf::Options& cluster_solver) {
  study::Task xenon = study::atom_task({atom::parse("Xe"), {.method = scf::Method::oep}},
                                       {.group = quoted_group, .run = add_xenon_exchange});
  xenon.uses_libxc = true;  // for TPSS
  return {study::model_task({"jellium-cluster", {{"electrons", 2}, {"rs", sodium_rs}}, cluster_solver}, quoted_group,
                            "", add_cluster_numbers),
          study::atom_task({atom::parse("Zn"), {.method = scf::Method::hf}},
                           {.group = quoted_group, .run = add_zinc_radii}),
          xenon};
}

Record quoted_table(const std::vector<const Record*>& pieces) {
  std::vector<Quoted> numbers = closed_form_numbers();
  for (const Record* piece : pieces)
    for (const record::Dataset& dataset : piece->at("quoted").datasets)
      numbers.push_back({dataset.name, std::get<double>(dataset.data.at(0))});
  std::vector<std::string> names;
  std::vector<double> values, unscaled;
  for (const Quoted& number : numbers) {
    names.push_back(number.name);
    values.push_back(number.value);
    unscaled.push_back(number.unscaled);
  }
  Record table{.display = record::Display::table};
  table.axis("quantity", names, "1", "system and quantity")
      .add("value", values, {"quantity"}, "1", "its value in atomic units")
      .add("value_unscaled", unscaled, {"quantity"}, "1", "the same without spin scaling");
  return table;
}

}  // namespace highz::papers::pc07
