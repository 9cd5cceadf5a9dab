#include "study/headlines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "highz/atom/atom.hpp"

namespace highz::study {
namespace {

/// What an atom's record holds to verify it, or for the fits.
constexpr std::array<std::string_view, 8> internal_checks{
    "ground_series", "converged",    "iterations",        "series",
    "virial",        "exchange_lda", "cusp_extrapolated", "empty_levels"};

/// Numbers, or text if a system has a word such as "divergent" in place of one.
void add_column(Record& table, const Record& systems, const Column& column) {
  const auto& [heading, path] = column;
  std::vector<double> numbers;
  std::vector<std::string> texts;
  std::string units = "1";
  bool any_value = false;
  bool any_word = false;
  for (const Record& system : systems.groups) {
    const bool number = system.has_number(path);
    const bool word = !number && system.has(path);
    numbers.push_back(number ? system.number(path) : NAN);
    texts.push_back(number ? fmt::format("{:.9g}", numbers.back()) : word ? system.text(path) : "-");
    if (const Dataset* dataset = system.find_dataset(path)) units = dataset->units;
    any_value |= number || word;
    any_word |= word;
  }
  if (any_value) table.add(heading, any_word ? Data(texts) : Data(numbers), {"label"}, units, path);
}

void drop_checks(Record& record) {
  const auto is_check = [](const auto& item) { return std::ranges::count(internal_checks, item.name) > 0; };
  std::erase_if(record.attributes, is_check);
  std::erase_if(record.datasets, is_check);
  record.groups.remove_if(is_check);
}

/// A row for each shell; if polarized, with the two spins side by side.
Record orbital_table(const Record& orbitals, bool polarized) {
  struct Level {
    double occupation = 0;
    double energy = NAN;
  };
  std::map<std::pair<int, int>, std::array<Level, 2>> shells;
  const Array n = orbitals.array("n"), l = orbitals.array("l"), energy = orbitals.array("energy");
  const Array occupation = orbitals.array("occupation"), down = orbitals.array("occupation_down");
  for (Index i = 0; i < n.size(); ++i) {
    if (occupation[i] == 0) continue;
    shells[{std::lround(n[i]), std::lround(l[i])}][polarized && down[i] > 0 ? 1 : 0] = {occupation[i], energy[i]};
  }
  std::vector<std::string> names;
  names.reserve(shells.size());
  for (const auto& [shell, levels] : shells) names.push_back(atom::shell_name(shell.first, shell.second));
  Record table{.name = "orbitals", .display = Display::table};
  table.axis("shell", names, "1", "shell");
  for (int spin = 0; spin < (polarized ? 2 : 1); ++spin) {
    std::vector<double> occupations, energies;
    for (const auto& [shell, levels] : shells) {
      occupations.push_back(levels[spin].occupation);
      energies.push_back(levels[spin].energy);
    }
    const std::string suffix = !polarized ? "" : spin == 0 ? " up" : " down";
    table.add("occupation" + suffix, occupations, {"shell"}, "1", "electrons");
    table.add("energy" + suffix + " (hartree)", energies, {"shell"}, "1", "orbital energy");
  }
  return table;
}

}  // namespace

Record systems_table(const Record& systems, std::vector<Column> columns) {
  std::vector<std::string> labels;
  for (const Record& system : systems.groups) {
    labels.push_back(system.name);
    const Record* functionals = system.find_group("functionals");
    if (functionals == nullptr) continue;
    for (const Dataset& energy : functionals->datasets) {
      const Column column{energy.name, "functionals/" + energy.name};
      if (std::ranges::count(columns, column) == 0) columns.push_back(column);
    }
  }
  Record table{.display = Display::table};
  table.axis("label", labels, "1", "name of the system's group");
  for (const Column& column : columns) add_column(table, systems, column);
  return table;
}

Record atoms_headline(const Record& root) {
  Record table = systems_table(root.at("atoms"), {{"Z", "Z"},
                                                  {"energy_total", "energy/total"},
                                                  {"homo", "homo"},
                                                  {"ionization_energy", "ionization/energy"},
                                                  {"rpa_correlation", "rpa/correlation"},
                                                  {"cusp_F_s", "cusp/F_s"},
                                                  {"cusp_F_s_w", "cusp/F_s_w"},
                                                  {"cusp_F_x", "cusp/F_x"}});
  if (const Record* change = root.find_group("aufbau_change")) table.put("aufbau_change", *change);
  return table.set("title", "energies in hartree, and enhancement factors at the nucleus");
}

Record atom_digest(const Record& atom) {
  Record digest = atom;
  drop_checks(digest);
  if (digest.has("error")) drop_checks(digest.group("error"));
  digest.groups.remove_if([](const Record& group) { return group.name == "orbitals"; });
  if (atom.has("orbital_free"))
    std::erase_if(digest.datasets, [](const Dataset& value) { return value.name == "homo"; });
  else
    digest.groups.push_front(orbital_table(atom.at("orbitals"), atom.text("spin") == "polarized"));
  return digest;
}

}  // namespace highz::study
