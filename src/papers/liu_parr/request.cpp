#include "request.hpp"

#include <fmt/format.h>

#include <set>

#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "papers/species.hpp"

namespace highz::papers::liu_parr {

using study::Settings;

namespace {

/// The paper's factor of ∇²ρ in Eq. 12 and 17.
constexpr double default_lambda = 7.0 / 19;

/// The rows of Tables I–III: H to Kr, their cations from Li, and the anions that Hartree–Fock binds from Li to Br.
std::vector<List> families_of_paper() {
  const std::set<int> without_anion{4, 10, 12, 18, 20, 30, 36};
  std::vector<List> lists{{.name = "atoms", .neutral = true}, {"cations"}, {"anions"}};
  for (int z = 1; z <= 36; ++z) {
    lists[0].species.push_back(atom::symbol(z));
    if (z >= 3) lists[1].species.push_back(atom::symbol(z) + '+');
    if (z >= 3 && !without_anion.contains(z)) lists[2].species.push_back(atom::symbol(z) + '-');
  }
  return lists;
}

List read_list(const Settings& settings, const std::string& option, const std::string& name) {
  List list{.name = name, .neutral = option == "atom"};
  for (const std::string& species : settings.texts(option)) {
    const atom::Atom atom = atom::parse(species);
    const std::string family = atom.charge() > 0 ? "cation" : atom.charge() < 0 ? "anion" : "atom";
    if (option != name && option != family)
      throw InputError(fmt::format("{} belongs among the {}s, not the {}", text::quote(species), family, name));
    if (std::ranges::count(list.species, atom::label(atom)) > 0)
      throw InputError(fmt::format("{} is listed twice in {}", text::quote(species), name));
    list.species.push_back(atom::label(atom));
  }
  return list;
}

void check_fits(const Request& request, const List& list) {
  std::set<int> charges;
  for (const std::string& species : list.species) charges.insert(atom::parse(species).z);
  const Index needed = std::max<Index>({2, request.refit_terms, std::ranges::max(request.degrees) + 1});
  if (std::ssize(charges) < needed)
    throw InputError(fmt::format("{} has {} elements, but {} terms and polynomials of degree {} need {}", list.name,
                                 charges.size(), request.refit_terms, std::ranges::max(request.degrees), needed));
}

Configured read_configurations(const Settings& settings, const std::vector<List>& families) {
  Configured configured;
  for (const std::string& given : settings.texts("other_configuration")) {
    const atom::Atom atom = parse_configured(given);
    const std::string species = atom::label(atom);
    if (atom == atom::parse(species))
      throw InputError(
          fmt::format("other_configurations has {}, which is the ground configuration; write a species and another "
                      "one, such as \"Sc+ [Ar] 4s2\"",
                      text::quote(given)));
    if (std::ranges::none_of(families, [&](const List& list) { return std::ranges::count(list.species, species) > 0; }))
      throw InputError(
          fmt::format("other_configurations has {}, which is not among the atoms, cations or anions", species));
    if (!configured.emplace(species, atom).second)
      throw InputError(fmt::format("{} is listed twice in other_configurations", species));
  }
  return configured;
}

}  // namespace

Request read_request(const Settings& settings) {
  Request request;
  if (settings.has("coefficient")) request.given.coefficients = settings.reals("coefficient");
  if (request.given.terms() > max_terms) throw InputError(fmt::format("there are over {} coefficients", max_terms));
  request.refit_terms = settings.integer("terms", static_cast<int>(request.given.terms()));
  request.degrees = settings.has("degree") ? settings.integers("degree") : std::vector{3, 9};
  std::ranges::sort(request.degrees);
  request.degrees.erase(std::unique(request.degrees.begin(), request.degrees.end()), request.degrees.end());
  request.lambda = settings.real("lambda", default_lambda);

  for (const std::string option : {"atom", "cation", "anion"})
    if (settings.has(option)) request.families.push_back(read_list(settings, option, option + 's'));
  request.enhancement = read_list(settings, "enhancement", "enhancement");
  if (request.families.empty()) {
    request.families = families_of_paper();
    if (request.enhancement.species.empty()) request.enhancement.species = {"Na", "Al", "Ar", "Fe", "Ni", "Kr"};
  }
  for (const List& list : request.families) check_fits(request, list);
  request.other_configurations = read_configurations(settings, request.families);
  for (const int z : atom::noble_series(settings.integer("noble_max_z", 0)))
    request.noble.species.push_back(atom::symbol(z));
  return request;
}

}  // namespace highz::papers::liu_parr
