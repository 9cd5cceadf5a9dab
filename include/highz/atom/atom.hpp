#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace highz::atom {

/// Limits on input. At the largest Z, Madelung order reaches n = 187, and the ground state l = 96.
inline constexpr int max_z = 1100000;
inline constexpr int max_n = 200;
inline constexpr int max_l = 120;
/// The most electrons that an anion may have beyond Z.
inline constexpr int max_extra_electrons = 10;

/// A subshell nl with 0 < occupation ≤ 2(2l + 1), which may be fractional.
struct Shell {
  int n = 1;
  int l = 0;
  double occupation = 0;

  int capacity() const { return 2 * (2 * l + 1); }
  bool closed() const { return occupation == capacity(); }
  /// Electrons of each spin by Hund's first rule.
  double up() const { return occupation < 2 * l + 1 ? occupation : 2 * l + 1; }
  double down() const { return occupation - up(); }
  bool operator==(const Shell&) const = default;
};

/// Occupied shells, ordered by n and then l.
using Configuration = std::vector<Shell>;

struct Atom {
  int z = 1;
  Configuration shells;

  double electrons() const;
  double charge() const;
  bool closed() const;
  bool operator==(const Atom&) const = default;
};

/// "Ne", "neon", "10", "Z=2022", "Fe2+", "Fe+2", "Fe++" or "Cl-", in its ground configuration. Throws InputError.
Atom parse(std::string_view species);

/// What a user may say about an atom beside its species.
struct Choices {
  std::optional<double> charge;
  /// As for parse_configuration. Where no charge is given, it sets the charge.
  std::optional<std::string> configuration;
  /// Madelung order in place of the known ground configuration.
  bool madelung = false;
};

/// Throws InputError also if the species, the charge and the configuration contradict each other.
Atom parse(std::string_view species, const Choices& choices);

/// Z for the symbol or name of an element, in any letter case.
std::optional<int> atomic_number(std::string_view element);

/// "Ne"; "Z2022" beyond the periodic table.
std::string symbol(int z);

/// "Ne", "Fe2+", "Cl-", "Ne0.5+", "Z2022" or "Z2022+2": safe in a path, and parse() reads it.
std::string label(const Atom& atom);

/// The known ground configuration up to Z = 118, and Madelung order beyond. A fractional charge gives the weighted
/// mean of the two neighbouring ions. Throws InputError outside the limits.
Atom ground_state(int z, double charge = 0);

/// The first `electrons` electrons in Madelung order: by n + l, then by n.
Configuration madelung(double electrons);

/// The Z up to `last_z` that end on a full p shell in Madelung order, and helium: 2, 10, 18, 36, 54, 86, 118, 168, …
std::vector<int> noble_series(int last_z);

/// "[Ar] 3d6 4s2", "1s2 2s2 2p5.5", "[Z2022] 22s" or "22[l=21]4", in any letter case. A core is that of a noble atom.
/// Throws InputError.
Configuration parse_configuration(std::string_view text);

/// "2p"; "22[l=21]" where the letters run out.
std::string shell_name(int n, int l);

/// "1s2 2s2 2p6". parse_configuration() reads it back exactly.
std::string to_string(const Configuration& shells);

/// "[Ar] 3d6 4s2": the same, with the largest noble core that leaves a shell to write.
std::string abbreviate(const Configuration& shells);

/// The letters of l = 0, 1, 2, …
inline constexpr std::string_view shell_letters = "spdfghiklmnoqrtuvwxyz";

}  // namespace highz::atom
