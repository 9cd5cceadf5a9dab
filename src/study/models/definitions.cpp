// The model systems. To add one, write its Definition here and list it in definitions().
#include <cmath>

#include "definition.hpp"
#include "highz/systems/closed_forms.hpp"
#include "highz/systems/ranges.hpp"

namespace highz::study::models {
namespace {

Definition gaussian() {
  return {.name = "gaussian",
          .solve = [](const ModelJob&, const Context&) { return from_profile(systems::gaussian()); }};
}

Definition pseudo_hooke() {
  return {.name = "pseudo-hooke",
          .solve = [](const ModelJob&, const Context&) { return from_profile(systems::pseudo_hooke()); }};
}

Definition hydrogenic_ion() {
  const auto solve = [](const ModelJob& job, const Context&) {
    const systems::HydrogenicIon ion = systems::hydrogenic_ion(job.parameters.at("z"));
    Model model = from_profile(ion.whole);
    model.record.set("Z", job.parameters.at("z")).put("s_part", from_profile(ion.s_part).record);
    model.describe = [ion](Record& record, const std::vector<std::string>& names) {
      add_profile_and_functionals(record, ion.whole, names);
      add_profile_and_functionals(record.group("s_part"), ion.s_part, names);
    };
    return model;
  };
  return {.name = "hydrogenic-ion",
          .parameters = {{"z", "the nuclear charge", 92}},
          .check = [](const Parameters& p) { systems::check_hydrogenic_ion(p.at("z")); },
          .solve = solve};
}

Definition airy_gas() {
  const auto solve = [](const ModelJob& job, const Context&) {
    const double depth = job.parameters.at("depth");
    Model model = from_profile(systems::airy_gas(depth));
    model.record.set("depth", depth, "bohr", "the integrals run over z > -depth");
    return model;
  };
  return {.name = "airy-gas",
          .parameters = {{"depth", "how far inside the edge the profile starts, 0 to 100", 10}},
          .check = [](const Parameters& p) { systems::check_airy_gas(p.at("depth")); },
          .solve = solve,
          .spherical = false};
}

Definition quantum_well() {
  const auto solve = [](const ModelJob& job, const Context&) {
    const double rs = job.parameters.at("rs");
    const double width = job.parameters.at("width");
    Model model = with_rs(from_profile(systems::quantum_well(rs, width)), rs);
    model.record.set("width", width, "bohr", "distance between the walls");
    return model;
  };
  return {.name = "quantum-well",
          .parameters = {wigner_seitz_radius("0.001 to 1000"),
                         {"width", "the distance between the walls in bohr, below 3.85 rs"}},
          .check = [](const Parameters& p) { systems::check_quantum_well(p.at("rs"), p.at("width")); },
          .solve = solve,
          .spherical = false};
}

/// Roughly the number of points, over that for λ = 1.
double scaled_hydrogen_size(const Parameters& p) {
  return (1 + std::abs(std::log(p.at("lambda")))) * std::pow(std::ceil(p.at("refinement")), 2);
}

Definition scaled_hydrogen() {
  const auto solve = [](const ModelJob& job, const Context&) {
    const double lambda = job.parameters.at("lambda");
    Model model =
        from_profile(systems::scaled_hydrogen(lambda, static_cast<int>(std::ceil(job.parameters.at("refinement")))));
    model.record.set("lambda", lambda, "1", "factor by which the density is compressed along x");
    return model;
  };
  return {.name = "scaled-hydrogen",
          .parameters = {{"lambda", "1e-4 to 1e4, prolate below 1 and oblate above"}, refinement()},
          .check = [](const Parameters& p) { systems::check_scaled_hydrogen(p.at("lambda"), p.at("refinement")); },
          .solve = solve,
          .spherical = false,
          .seconds = [](const Parameters& p) { return 0.1 * scaled_hydrogen_size(p); },
          .bytes = [](const Parameters& p) { return Task().bytes * scaled_hydrogen_size(p); }};
}

}  // namespace

const std::vector<Definition>& definitions() {
  static const std::vector<Definition> all{gaussian(),        pseudo_hooke(), hydrogenic_ion(), jellium_cluster(),
                                           jellium_surface(), airy_gas(),     quantum_well(),   scaled_hydrogen()};
  return all;
}

}  // namespace highz::study::models
