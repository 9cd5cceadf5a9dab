// [liu_parr]: the Liu–Parr expansion on Hartree–Fock atoms, cations and anions, and along the noble series.
#include <fmt/format.h>

#include <algorithm>

#include "highz/atom/atom.hpp"
#include "highz/papers/liu_parr.hpp"
#include "highz/papers/sections.hpp"
#include "highz/study/atom_task.hpp"
#include "request.hpp"

namespace highz::papers {

using namespace study;

namespace {

using functionals::LiuParr;
using liu_parr::Configured;
using liu_parr::Family;
using liu_parr::List;
using liu_parr::Request;
using liu_parr::StandIns;

/// In the ground configuration, unless `others` has one.
Task hartree_fock_task(const std::string& species, const Configured& others = {}) {
  const auto other = others.find(species);
  if (other == others.end()) return atom_task({.atom = atom::parse(species), .options = {.method = scf::Method::hf}});
  Task task = atom_task({.atom = other->second, .options = {.method = scf::Method::hf}});
  task.label += "_other";
  return task;
}

std::vector<Task> plan(const Settings& settings) {
  const Request request = liu_parr::read_request(settings);
  std::vector<List> lists = request.families;
  lists.insert(lists.end(), {request.enhancement, request.noble});
  std::vector<Task> tasks;
  for (const List& list : lists)
    for (const std::string& species : list.species) tasks.push_back(hartree_fock_task(species));
  for (const auto& [species, atom] : request.other_configurations)
    tasks.push_back(hartree_fock_task(species, request.other_configurations));
  return tasks;
}

/// The members of the list that were solved. `output` gets a warning for each of the others.
Family solved(const List& list, Index terms, const Results& results, Record& output, const Configured& others = {}) {
  std::vector<std::string> names;
  std::vector<const Record*> records;
  for (const std::string& species : list.species) {
    if (const Record* record = results.of(hartree_fock_task(species, others))) {
      names.push_back(species);
      records.push_back(record);
    } else {
      output.warn(fmt::format("{} has no result, and is left out of the Liu-Parr {}", species, list.name));
    }
  }
  return liu_parr::family(names, records, terms);
}

bool covers(const StandIns& stand_ins, double z) {
  return !stand_ins.polynomials || (stand_ins.polynomials->z_min <= z && z <= stand_ins.polynomials->z_max);
}

/// What the ions, the figures and the noble series take from the neutral atoms.
struct Neutral {
  std::vector<StandIns> polynomials;
  std::optional<LiuParr> refit;
};

/// Every choice of stand-ins, each with the given coefficients and with refitted ones.
Record family_tables(const Request& request, const Family& family, bool is_neutral, Neutral& neutral) {
  Record record = liu_parr::family_record(family);
  std::vector<StandIns> choices{{"lp97"}};
  for (StandIns borrowed : neutral.polynomials) {
    borrowed.name = "neutral_" + borrowed.name;
    // Outside its range of Z a polynomial of high degree means nothing.
    if (covers(borrowed, family.z.minCoeff()) && covers(borrowed, family.z.maxCoeff()))
      choices.push_back(borrowed);
    else
      record.warn(fmt::format("{} is left out: the ions reach beyond the neutral atoms' range of Z", borrowed.name));
  }
  for (const int degree : request.degrees) {
    choices.push_back({fmt::format("z{}", degree), functionals::fit_z_polynomials(family.z, family.integrals, degree)});
    record.put("polynomials/" + choices.back().name, liu_parr::polynomial_record(family, *choices.back().polynomials));
    if (is_neutral) neutral.polynomials.push_back(choices.back());
  }
  for (std::size_t i = 1, count = choices.size(); i < count; ++i)
    choices.push_back({choices[i].name + "_replaced", choices[i].polynomials, true});

  std::vector<std::string> columns;
  for (const StandIns& choice : choices) {
    columns.insert(columns.end(), {choice.name, choice.name + "_refit"});
    const Matrix terms = liu_parr::terms(family, choice).leftCols(request.refit_terms);
    const LiuParr refit = functionals::fit_liu_parr(terms, family.kinetic);
    record.put(choice.name, liu_parr::column_record(family, choice, request.given));
    record.put(choice.name + "_refit", liu_parr::column_record(family, choice, refit));
    if (is_neutral && !choice.polynomials) neutral.refit = refit;
  }
  record.group("polynomials").display = Display::hidden;
  record.put("statistics", liu_parr::statistics_record(record, columns));
  return record;
}

Record enhancement_curves(const Request& request, const Neutral& neutral, const Results& results) {
  Record curves{.display = Display::hidden};
  for (const std::string& species : request.enhancement.species) {
    const Record* atom = results.of(hartree_fock_task(species));
    if (atom == nullptr) continue;
    std::vector<StandIns> choices{{"lp97"}};
    for (const StandIns& choice : neutral.polynomials)
      if (covers(choice, atom->number("Z"))) choices.push_back(choice);
    curves.put(species, liu_parr::enhancement_record(*atom, request.given, request.lambda, choices));
  }
  return curves;
}

/// The tables again for each family that has a species in another configuration.
void add_other_configurations(Record& output, const Request& request, Neutral neutral, const Results& results) {
  const Configured& others = request.other_configurations;
  for (const List& list : request.families) {
    if (std::ranges::none_of(list.species, [&](const std::string& species) { return others.contains(species); }))
      continue;
    if (list.neutral) neutral = {};
    Record& variant = output.group("other_configurations");
    const Family family = solved(list, request.terms(), results, variant, others);
    variant.put(list.name, family_tables(request, family, list.neutral, neutral));
  }
}

void finish(const std::vector<Settings>& tables, Results& results) {
  if (tables.empty()) return;
  const Request request = liu_parr::read_request(tables.front());
  Record& output = results.root.group("liu_parr");
  Neutral neutral;
  for (const List& list : request.families) {
    const Family family = solved(list, request.terms(), results, output);
    output.put(list.name, family_tables(request, family, list.neutral, neutral));
  }
  add_other_configurations(output, request, neutral, results);
  output.put("enhancement", enhancement_curves(request, neutral, results));

  const Family noble = solved(request.noble, request.terms(), results, output);
  if (noble.species.empty()) return;
  Record series = liu_parr::family_record(noble);
  series.put("lp97", liu_parr::column_record(noble, {}, request.given));
  if (neutral.refit) series.put("lp97_refit", liu_parr::column_record(noble, {}, *neutral.refit));
  Record& errors = series.group("errors");
  errors.display = Display::table;
  errors.axis("Z", noble.z, "1", "nuclear charge");
  for (const std::string name : {"lp97", "lp97_refit"})
    if (series.has(name)) errors.add(name, series.array(name + "/error"), {"Z"}, "percent", "error of the energy");
  output.put("noble", series);
}

Option species_list(const std::string& name, const std::string& plural, const std::string& help) {
  return {.name = name, .type = Type::text, .help = help, .plural = plural};
}

Record headline(const Record& root) {
  std::vector<std::string> names;
  std::vector<double> means, spreads;
  for (const Record& family : root.at("liu_parr").groups) {
    if (!family.has("statistics")) continue;
    const auto& columns = family.strings("statistics/column");
    for (Index i = 0; i < std::ssize(columns); ++i) {
      if (columns[i] != "lp97" && columns[i] != "lp97_refit") continue;
      names.push_back(family.name + (columns[i] == "lp97" ? "" : ", refitted"));
      means.push_back(family.array("statistics/mean_absolute_error")[i]);
      spreads.push_back(family.array("statistics/mad")[i]);
    }
  }
  Record table{.display = Display::table};
  return table.set("title", "size of the error of the kinetic energy in percent, without H")
      .axis("species", names, "1", "list of species, and whether the coefficients are fitted to it")
      .add("mean", means, {"species"}, "percent", "mean absolute error")
      .add("spread (the paper's MAD)", spreads, {"species"}, "percent", "scaled median absolute deviation");
}

}  // namespace

Section liu_parr_section() {
  return {.name = "liu_parr",
          .help = "The Liu-Parr expansion on Hartree-Fock densities: Z polynomials, refits and enhancement factors",
          .options = {species_list("atom", "atoms", "neutral atoms to fit (default: with no list at all, the paper's)"),
                      species_list("cation", "cations", "positive ions to fit"),
                      species_list("anion", "anions", "negative ions to fit"),
                      species_list("enhancement", "enhancement", "species whose enhancement factors are stored"),
                      species_list(
                          "other_configuration", "other_configurations",
                          "repeat the tables with these species in other configurations, such as \"Sc+ [Ar] 4s2\""),
                      {.name = "coefficient",
                       .type = Type::real,
                       .help = "C_1, C_2, ... (default: those of Liu and Parr)",
                       .plural = "coefficients",
                       .min = -1e6,
                       .max = 1e6},
                      {.name = "terms",
                       .type = Type::integer,
                       .help = "terms of the refits (default: as many as there are coefficients)",
                       .min = 1,
                       .max = liu_parr::max_terms},
                      {.name = "degree",
                       .type = Type::integer,
                       .help = "degrees of the Z polynomials (default: 3 and 9)",
                       .plural = "degrees",
                       .min = 0,
                       .max = liu_parr::max_degree},
                      {.name = "lambda",
                       .type = Type::real,
                       .help = "the factor of the Laplacian in the enhancement factor (default: 7/19)",
                       .min = -1e3,
                       .max = 1e3},
                      {.name = "noble_max_z",
                       .type = Type::integer,
                       .help = "apply the functional to the noble series up to this Z (default: 0, not at all)",
                       .min = 0,
                       .max = atom::max_z}},
          .plan = plan,
          .finish = finish,
          .headline = headline};
}

}  // namespace highz::papers
