// The names of atoms and ions.
#include <fmt/format.h>

#include <array>
#include <cmath>
#include <vector>

#include "core/suggestion.hpp"
#include "highz/atom/atom.hpp"
#include "highz/core/error.hpp"
#include "scanner.hpp"

namespace highz::atom {
namespace {

// clang-format off
constexpr std::array<std::string_view, 118> symbols{
    "H", "He", "Li", "Be", "B", "C", "N", "O", "F", "Ne", "Na", "Mg", "Al", "Si", "P", "S", "Cl", "Ar", "K", "Ca",
    "Sc", "Ti", "V", "Cr", "Mn", "Fe", "Co", "Ni", "Cu", "Zn", "Ga", "Ge", "As", "Se", "Br", "Kr", "Rb", "Sr", "Y",
    "Zr", "Nb", "Mo", "Tc", "Ru", "Rh", "Pd", "Ag", "Cd", "In", "Sn", "Sb", "Te", "I", "Xe", "Cs", "Ba", "La", "Ce",
    "Pr", "Nd", "Pm", "Sm", "Eu", "Gd", "Tb", "Dy", "Ho", "Er", "Tm", "Yb", "Lu", "Hf", "Ta", "W", "Re", "Os", "Ir",
    "Pt", "Au", "Hg", "Tl", "Pb", "Bi", "Po", "At", "Rn", "Fr", "Ra", "Ac", "Th", "Pa", "U", "Np", "Pu", "Am", "Cm",
    "Bk", "Cf", "Es", "Fm", "Md", "No", "Lr", "Rf", "Db", "Sg", "Bh", "Hs", "Mt", "Ds", "Rg", "Cn", "Nh", "Fl", "Mc",
    "Lv", "Ts", "Og"};

constexpr std::array<std::string_view, 118> names{
    "hydrogen", "helium", "lithium", "beryllium", "boron", "carbon", "nitrogen", "oxygen", "fluorine", "neon",
    "sodium", "magnesium", "aluminium", "silicon", "phosphorus", "sulfur", "chlorine", "argon", "potassium",
    "calcium", "scandium", "titanium", "vanadium", "chromium", "manganese", "iron", "cobalt", "nickel", "copper",
    "zinc", "gallium", "germanium", "arsenic", "selenium", "bromine", "krypton", "rubidium", "strontium", "yttrium",
    "zirconium", "niobium", "molybdenum", "technetium", "ruthenium", "rhodium", "palladium", "silver", "cadmium",
    "indium", "tin", "antimony", "tellurium", "iodine", "xenon", "caesium", "barium", "lanthanum", "cerium",
    "praseodymium", "neodymium", "promethium", "samarium", "europium", "gadolinium", "terbium", "dysprosium",
    "holmium", "erbium", "thulium", "ytterbium", "lutetium", "hafnium", "tantalum", "tungsten", "rhenium", "osmium",
    "iridium", "platinum", "gold", "mercury", "thallium", "lead", "bismuth", "polonium", "astatine", "radon",
    "francium", "radium", "actinium", "thorium", "protactinium", "uranium", "neptunium", "plutonium", "americium",
    "curium", "berkelium", "californium", "einsteinium", "fermium", "mendelevium", "nobelium", "lawrencium",
    "rutherfordium", "dubnium", "seaborgium", "bohrium", "hassium", "meitnerium", "darmstadtium", "roentgenium",
    "copernicium", "nihonium", "flerovium", "moscovium", "livermorium", "tennessine", "oganesson"};
// clang-format on

constexpr auto other_spellings =
    std::to_array<std::pair<std::string_view, int>>({{"aluminum", 13}, {"sulphur", 16}, {"cesium", 55}});

struct Species {
  int z;
  std::optional<double> charge;
};

[[noreturn]] void refuse_species(std::string_view species, std::string_view suggestion = "") {
  throw InputError(fmt::format("unknown species {}{} it as Ne, neon, 10, Z=2022, Fe2+ or Cl-", text::quote(species),
                               suggestion.empty() ? "; write" : std::string(suggestion) + " Write"));
}

int element_number(std::string_view word, std::string_view species) {
  if (const auto z = atomic_number(word)) return *z;
  refuse_species(species, text::did_you_mean(word, {names.begin(), names.end()}));
}

int read_z(Scanner& scanner, std::string_view species) {
  const std::string_view word = scanner.take(Scanner::letters);
  if (!word.empty() && word != "z") return element_number(word, species);
  scanner.take(" ");
  if (word == "z" && scanner.accept("=")) scanner.take(" ");
  const bool negative = scanner.accept("-");
  const auto z = text::to_real(scanner.take(Scanner::decimals));
  if (!z) refuse_species(species);
  if (negative || *z < 1 || *z > max_z || *z != std::floor(*z))
    throw InputError(fmt::format("Z must be a whole number between 1 and {}, not {}", max_z, text::quote(species)));
  return static_cast<int>(*z);
}

/// "2+", "+2" or "++".
double read_charge(Scanner& scanner, std::string_view species) {
  std::string_view size = scanner.take(Scanner::decimals);
  scanner.take(" ");
  const int sign = scanner.rest.starts_with('-') ? -1 : 1;
  const auto signs = static_cast<double>(scanner.take(sign < 0 ? "-" : "+").size());
  scanner.take(" ");
  if (size.empty()) size = scanner.take(Scanner::decimals);
  scanner.take(" ");
  if (signs == 0 || !scanner.rest.empty()) refuse_species(species);
  if (size.empty()) return sign * signs;
  const auto value = text::to_real(size);
  if (!value || signs > 1) refuse_species(species);
  return sign * *value;
}

Species read_species(std::string_view species) {
  const std::string ascii = plain(species);
  Scanner scanner{ascii};
  scanner.take(" ");
  const int z = read_z(scanner, species);
  scanner.take(" ^");
  if (scanner.rest.empty()) return {z, std::nullopt};
  return {z, read_charge(scanner, species)};
}

}  // namespace

Atom parse(std::string_view species) { return parse(species, {}); }

Atom parse(std::string_view species, const Choices& choices) {
  auto [z, charge] = read_species(species);
  if (charge && choices.charge && *charge != *choices.charge)
    throw InputError(fmt::format("the species {} has charge {}, but the charge is given as {}", text::quote(species),
                                 *charge, *choices.charge));
  if (choices.charge) charge = choices.charge;

  if (!choices.configuration) {
    const Atom ground = ground_state(z, charge.value_or(0));
    return choices.madelung ? Atom{z, madelung(z - charge.value_or(0))} : ground;
  }
  if (choices.madelung) throw InputError("give either a configuration or Madelung filling, not both");
  Atom atom{z, parse_configuration(*choices.configuration)};
  if (charge && !(std::abs(atom.charge() - *charge) < 1e-8))
    throw InputError(fmt::format("the configuration has {:.12g} electrons, but {} with charge {} has {:.12g}",
                                 atom.electrons(), symbol(z), *charge, z - *charge));
  if (atom.charge() < -max_extra_electrons)
    throw InputError(fmt::format("the configuration has {:.12g} electrons; the limit for {} is {}", atom.electrons(),
                                 symbol(z), z + max_extra_electrons));
  return atom;
}

std::optional<int> atomic_number(std::string_view element) {
  const std::string word = text::lower(element);
  for (std::size_t i = 0; i < symbols.size(); ++i)
    if (word == names[i] || word == text::lower(symbols[i])) return static_cast<int>(i) + 1;
  for (const auto& [name, z] : other_spellings)
    if (word == name) return z;
  return std::nullopt;
}

std::string symbol(int z) {
  return z >= 1 && z <= std::ssize(symbols) ? std::string(symbols[z - 1]) : fmt::format("Z{}", z);
}

std::string label(const Atom& atom) {
  const double charge = atom.charge();
  if (charge == 0) return symbol(atom.z);
  const char sign = charge > 0 ? '+' : '-';
  std::string size = fmt::format("{:.9f}", std::abs(charge));
  size.erase(size.find_last_not_of('0') + 1);
  if (size.ends_with('.')) size.pop_back();
  if (size == "1") size.clear();
  return symbol(atom.z) + (atom.z <= std::ssize(symbols) ? size + sign : sign + size);
}

}  // namespace highz::atom
