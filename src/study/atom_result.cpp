#include "atom_result.hpp"

#include "highz/study/atom_task.hpp"
#include "scf/methods.hpp"
#include "study/ground_series.hpp"

namespace highz::study {
namespace {

density::Cusp stored_cusp(const Record& cusp) {
  return {.rho = cusp.number("rho"),
          .f_s = cusp.number("F_s"),
          .f_s_w = cusp.number("F_s_w"),
          .f_s_1s = cusp.number("F_s_1s"),
          .f_x = cusp.number("F_x"),
          .f_x_1s = cusp.number("F_x_1s"),
          .alpha = cusp.number("alpha"),
          .s = cusp.number("s"),
          .r_1s = cusp.number("r_1s")};
}

scf::Energies stored_energies(const Record& energy) {
  return {.kinetic = energy.number("kinetic"),
          .nuclear = energy.number("nuclear"),
          .hartree = energy.number("hartree"),
          .exchange = energy.number("exchange"),
          .correlation = energy.number("correlation")};
}

/// The long name of each energy ends in the functional's definition.
std::map<std::string, std::optional<double>> stored_functionals(const Record& group) {
  constexpr std::string_view before_definition = "energy of the functional ";
  std::map<std::string, std::optional<double>> energies;
  for (const Dataset& energy : group.datasets) {
    if (!energy.long_name.starts_with(before_definition)) continue;
    energies[energy.long_name.substr(before_definition.size())] =
        group.has_number(energy.name) ? std::optional(group.number(energy.name)) : std::nullopt;
  }
  return energies;
}

bool is_polarized(const Record& record) { return record.has("spin") && record.text("spin") == "polarized"; }

AtomResult stored_atom(const Record& record) {
  AtomResult atom{.label = record.name,
                  .species = record.text("species"),
                  .z = static_cast<int>(record.integer("Z")),
                  .options = method_from(Settings().set(
                      "method", record.text(record.has("method_definition") ? "method_definition" : "method"))),
                  .noble = record.has("series"),
                  .ground = record.has(ground_series_mark),
                  .shells = atom::parse_configuration(record.text("configuration")),
                  .energy = stored_energies(record.at("energy")),
                  .lda_exchange = record.number("exchange_lda"),
                  .record = &record};
  atom.options.aufbau = record.has("filling");
  if (record.has("term") && record.text("term") == "average") atom.options.term = atom::Term::average;
  if (const Record* energies = record.find_group("functionals")) atom.functionals = stored_functionals(*energies);
  if (const Record* cusp = record.find_group("cusp")) atom.cusp = stored_cusp(*cusp);
  if (const Record* ion = record.find_group("ionization"))
    atom.ionization = {ion->number("energy"), ion->number("mean_radius"), is_polarized(record) || is_polarized(*ion)};
  if (const Record* rpa = record.find_group("rpa"))
    atom.rpa = {rpa->number("correlation"), rpa->number("correlation_plus")};
  if (const Record* levels = record.find_group("empty_levels")) {
    atom.empty_below_homo = levels->flag("below_homo");
    atom.empty_below_own_spin = levels->flag("below_own_spin");
  }
  return atom;
}

}  // namespace

Exchange exchange_of(const scf::Options& method) {
  const scf::Model model = scf::model_of(method);
  if (model.terms().empty()) return Exchange::none;
  return model.traits().exact_exchange ? Exchange::exact : Exchange::semilocal;
}

std::vector<AtomResult> atom_results(const Results& results) {
  std::vector<AtomResult> all;
  if (const Record* atoms = results.root.find_group("atoms"))
    for (const Record& record : atoms->groups)
      // An orbital-free atom has no configuration, and belongs to no fit.
      if (!record.has("orbital_free")) all.push_back(stored_atom(record));
  return all;
}

}  // namespace highz::study
