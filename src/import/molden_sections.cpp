#include "molden_sections.hpp"

#include <map>
#include <set>

#include "elements.hpp"

namespace highz::import {
namespace {

/// CODATA 2018.
constexpr double bohr_per_angstrom = 1 / 0.529177210903;
constexpr int max_contraction = 100;

/// Of "-0.125" or "1.250E-01", as written.
int decimals(std::string_view number) {
  const std::size_t point = number.find('.');
  if (point == std::string_view::npos) return 0;
  return static_cast<int>(std::min(number.find_first_not_of("0123456789", point + 1), number.size()) - point - 1);
}

class Reader {
 public:
  explicit Reader(Lines& lines) : lines_(lines) {}

  MoldenSections read() {
    skip_section();
    while (!lines_.done()) {
      const std::string head = text::lower(lines_.line());
      const std::size_t end = head.find(']');
      if (end == std::string::npos && head.size() < 12) lines_.fail("the name of the section lacks its ']'");
      const std::string name(text::trim(std::string_view(head).substr(1, end - 1)));
      if (name == "sto") lines_.fail("Slater-type functions in a Molden file are not supported");
      const bool repeated = (name == "atoms" && !centres_.empty()) || (name == "gto" && !file_.shells.empty());
      if (repeated && !lengths_.empty()) break;
      if (name == "atoms")
        read_atoms(head.substr(end + 1));
      else if (name == "gto")
        read_basis();
      else if (name == "pseudo" || name == "core")
        read_pseudopotentials(name == "core");
      else {
        const bool flag = read_flag(name);
        lines_.advance();
        // Orbitals that are appended to a header may follow its flags without an [MO] of their own.
        if (name == "mo" || (flag && at_keyword())) read_orbitals();
        skip_section();
      }
    }
    if (centres_.empty()) truncated("it has no [Atoms] section");
    if (file_.shells.empty()) truncated("it has no [GTO] section");
    if (lengths_.empty()) truncated("it has no orbitals in an [MO] section");
    place_atoms();
    settle_layout();
    return std::move(file_);
  }

 private:
  bool in_section() const { return !lines_.done() && !lines_.line().starts_with('['); }
  bool next_in_section() {
    lines_.advance();
    return in_section();
  }
  void skip_section() {
    for (; in_section(); lines_.advance()) {
      const std::string line = text::lower(lines_.line().substr(0, 200));
      if (line.find("orca_2mkl") != std::string::npos) file_.from_orca = true;
      if (line.starts_with("_nelec=")) file_.stated_electrons = text::to_real(text::split(line, '=').back());
    }
  }

  std::vector<std::string_view> words(std::size_t least, std::string_view expected) const {
    if (!in_section() || lines_.line().size() > 1000) lines_.fail(fmt::format("expected {}", expected));
    auto result = text::words(lines_.line());
    if (result.size() < least) lines_.fail(fmt::format("expected {}", expected));
    return result;
  }

  /// Whether the name is that of a flag for spherical or Cartesian shells.
  bool read_flag(std::string_view name) {
    auto& spherical = file_.spherical;
    if (name == "5d" || name == "5d7f" || name == "5d10f") spherical[2] = true;
    if (name == "7f" || name == "5d7f" || (name == "5d" && !cartesian_f_)) spherical[3] = true;
    if (name == "10f" || name == "5d10f") {
      spherical[3] = false;
      cartesian_f_ = true;
    }
    if (name == "9g") spherical[4] = true;
    return name.find_first_of("15679") == 0;
  }

  void read_atoms(std::string_view units) {
    const bool angstrom = units.find("ang") != std::string_view::npos || units.find("ngs") != std::string_view::npos;
    if (!angstrom && units.find("au") == std::string_view::npos && units.find("a.u") == std::string_view::npos &&
        units.find("bohr") == std::string_view::npos)
      lines_.fail("the unit must be AU or Angs");
    while (next_in_section()) {
      const auto word = words(6, "a name, a number, an atomic number and three coordinates");
      if (std::ssize(centres_) == max_nuclei) lines_.fail(fmt::format("the limit is {} atoms", max_nuclei));
      Point position;
      for (int axis = 0; axis < 3; ++axis)
        position[axis] = lines_.real(word[3 + axis], "a coordinate", -1e5, 1e5) * (angstrom ? bohr_per_angstrom : 1);
      const int number = lines_.integer(word[1], "the atom's number", 0, 1000000);
      if (centres_.contains(number)) lines_.fail("the atom's number is used twice");
      const int z = lines_.integer(word[2], "the atomic number", 0, 200);
      centres_[number] = position;
      if (z == 0) continue;
      // A label such as CA or HE1 may name a carbon or a hydrogen atom.
      if (const auto element = element_of(word[0]); element > z && element_of(word[0].substr(0, 1)) != z)
        pseudopotentials(fmt::format("{} has the nuclear charge {}", atom::symbol(*element), z));
      for (const auto& [_, other] : nuclei_)
        if ((other.position - position).norm() < 0.01) lines_.fail("two nuclei are in the same place");
      nuclei_.emplace_back(number, Nucleus{z, position});
    }
  }

  /// [Pseudo] lists a name, a number and the charge that is left; [core] a number and the electrons that are taken.
  /// No charge at all is left on a ghost atom.
  void read_pseudopotentials(bool core) {
    while (next_in_section()) {
      const auto word = words(1, "an atom with a pseudopotential");
      const auto count = text::to_real(word.back());
      if (!core && count == 0.0 && word.size() == 3)
        ghosts_.insert(lines_.integer(word[1], "the atom's number", 0, 1000000));
      else if (!count || *count != (core ? 0 : element_of(word.front()).value_or(0)))
        pseudopotentials(fmt::format("it has a [{}] section", core ? "core" : "Pseudo"));
    }
  }

  void read_basis() {
    std::optional<int> centre;
    while (next_in_section()) {
      const auto word = words(1, "an atom's number or a shell");
      if (text::to_real(word[0]))
        centre = lines_.integer(word[0], "the atom's number", 0, 1000000);
      else if (centre)
        read_shell(*centre);
      else
        lines_.fail("expected the number of the atom that the shells belong to");
    }
  }

  void read_shell(int centre) {
    const auto head = words(2, "a shell's letter and its number of primitives");
    const std::string letters = text::lower(head[0]);
    const int count = lines_.integer(head[1], "the number of primitives", 1, max_contraction);
    const double scale = head.size() > 2 ? lines_.real(head[2], "the scale factor", 0, 100) : 1;
    std::vector<GaussianShell> shells;
    for (const char letter : letters) {
      const std::size_t l = atom::shell_letters.find(letter);
      if (l > max_gaussian_l || (letters.size() > 1 && letters != "sp"))
        lines_.fail("the shell is not supported: it must be s, p, sp, d, f, g or h");
      shells.push_back({Point::Zero(), static_cast<int>(l), {}, {}});
      functions_ += cartesian_count(shells.back().l);
      primitives_ += count;
    }
    if (functions_ > max_basis_functions || primitives_ > max_primitives)
      lines_.fail(fmt::format("the limit is {} Cartesian basis functions with {} primitives", max_basis_functions,
                              max_primitives));
    for (int p = 0; p < count; ++p) {
      lines_.advance();
      const auto word = words(1 + shells.size(), "an exponent and its contraction coefficient");
      for (std::size_t i = 0; i < shells.size(); ++i) {
        // Some programs write 0 for no scaling.
        shells[i].exponents.push_back(lines_.real(word[0], "the exponent", 1e-7, 1e12) *
                                      (scale < 0.01 ? 1 : scale * scale));
        shells[i].coefficients.push_back(lines_.real(word[1 + i], "the contraction coefficient"));
        if (count > 1) file_.contraction_decimals = std::max(file_.contraction_decimals, decimals(word[1 + i]));
      }
    }
    file_.shells.insert(file_.shells.end(), shells.begin(), shells.end());
    owners_.resize(file_.shells.size(), centre);
  }

  bool at_keyword() const { return in_section() && lines_.line().find('=') != std::string_view::npos; }

  WrittenOrbital read_keywords() {
    WrittenOrbital orbital;
    bool has_occupation = false;
    for (; at_keyword(); lines_.advance()) {
      const std::size_t equals = lines_.line().find('=');
      const std::string key = text::lower(text::trim(lines_.line().substr(0, equals)));
      const std::string value = text::lower(text::trim(lines_.line().substr(equals + 1)));
      if (key == "spin") {
        if (value != "alpha" && value != "beta") lines_.fail("the spin must be Alpha or Beta");
        orbital.beta = value == "beta";
      } else if (key.starts_with("occ")) {
        if (has_occupation) lines_.fail("the orbital before this one has no coefficients");
        orbital.occupation = lines_.real(value, "the occupation");
        // Natural occupations from a relaxed density may lie slightly outside.
        if (orbital.occupation < -0.1 || orbital.occupation > 2.1)
          lines_.fail("an occupation must lie between 0 and 2; these may be transition or difference orbitals");
        has_occupation = true;
      } else if (const auto energy = text::to_real(value); energy && key == "ene") {
        file_.energies.push_back(*energy);
      }
    }
    if (!has_occupation) lines_.fail("expected an orbital's Occup=");
    return orbital;
  }

  void read_orbitals() {
    while (in_section()) {
      WrittenOrbital orbital = read_keywords();
      do {
        const auto word = words(2, "the number of a basis function and its coefficient");
        if (word.size() > 2) lines_.fail("expected one coefficient on the line");
        const int number = lines_.integer(word[0], "the number of the basis function", 1, max_basis_functions);
        if (!orbital.coefficients.empty() && number <= orbital.coefficients.back().first + 1)
          lines_.fail("the numbers of an orbital's basis functions must ascend");
        orbital.coefficients.emplace_back(number - 1, lines_.real(word[1], "the coefficient"));
        highest_function_ = std::max(highest_function_, number);
        file_.orbital_decimals = std::max(file_.orbital_decimals, decimals(word[1]));
      } while (next_in_section() && !at_keyword());
      lengths_.push_back(static_cast<int>(orbital.coefficients.size()));
      dense_last_ = orbital.coefficients.back().first + 1 == lengths_.back();
      ++file_.listed[orbital.beta ? 1 : 0];
      file_.ends_occupied = orbital.occupation != 0;
      if (file_.ends_occupied) file_.occupied.push_back(std::move(orbital));
      if (std::ssize(file_.occupied) > max_occupied_orbitals || std::ssize(lengths_) > 2 * max_basis_functions)
        too_many_orbitals();
    }
  }

  void place_atoms() {
    for (std::size_t i = 0; i < owners_.size(); ++i) {
      if (!centres_.contains(owners_[i]))
        throw InputError(fmt::format("[GTO] has functions on atom {}, which is not in [Atoms]", owners_[i]));
      file_.shells[i].centre = centres_.at(owners_[i]);
    }
    for (const auto& [number, nucleus] : nuclei_)
      if (!ghosts_.contains(number)) file_.nuclei.push_back(nucleus);
    if (file_.nuclei.empty()) throw InputError("the file has no nuclei: every atomic number is 0");
  }

  /// The flags for spherical shells are often missing, but orbitals that list every function show how many there are.
  void settle_layout() {
    auto& spherical = file_.spherical;
    spherical[max_gaussian_l] = true;
    const bool complete =
        std::all_of(lengths_.begin(), lengths_.end() - 1, [&](int n) { return n == highest_function_; });
    const bool several = lengths_.size() > 1;
    if (complete && dense_last_ && lengths_.back() < highest_function_ && highest_function_ == file_.functions())
      truncated(fmt::format("its last orbital has {} of {} coefficients", lengths_.back(), highest_function_));
    if (highest_function_ == file_.functions() || (highest_function_ < file_.functions() && !(complete && several)))
      return;
    const auto declared = spherical;
    for (const unsigned choice : {7U, 0U, 3U, 1U, 6U, 4U, 5U, 2U}) {
      for (unsigned l = 2; l <= 4; ++l) spherical[l] = (choice >> (l - 2) & 1U) != 0;
      if (highest_function_ == file_.functions()) return;
    }
    spherical = declared;
    if (highest_function_ > file_.functions())
      throw InputError(
          fmt::format("the orbitals use {} basis functions, but [GTO] has {}", highest_function_, file_.functions()));
  }

  Lines& lines_;
  MoldenSections file_;
  /// These three are by the atom's number.
  std::map<int, Point> centres_;
  std::vector<std::pair<int, Nucleus>> nuclei_;
  std::set<int> ghosts_;
  /// The atom's number for each shell.
  std::vector<int> owners_;
  /// The number of coefficients of each orbital.
  std::vector<int> lengths_;
  int functions_ = 0, primitives_ = 0, highest_function_ = 0;
  /// Whether the last orbital leaves no coefficient out before its last.
  bool dense_last_ = false;
  bool cartesian_f_ = false;
};

}  // namespace

int MoldenSections::functions() const {
  int count = 0;
  for (const GaussianShell& shell : shells) count += functions(shell.l);
  return count;
}

void pseudopotentials(std::string_view sign) {
  throw InputError(
      fmt::format("the file uses pseudopotentials ({}); the functionals need an all-electron density", sign));
}

void too_many_orbitals() {
  throw InputError(fmt::format("the limit is {} orbitals, of which {} are occupied", 2 * max_basis_functions,
                               max_occupied_orbitals));
}

MoldenSections read_sections(Lines& lines) { return Reader(lines).read(); }

}  // namespace highz::import
