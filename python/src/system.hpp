// The work behind the Python package, in plain C++. It runs without the GIL.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "highz/functionals/registry.hpp"
#include "highz/run/earlier.hpp"
#include "highz/scf/wavefunction.hpp"
#include "highz/store/claim.hpp"
#include "highz/study/settings.hpp"

namespace highz::python {

/// The options of a command by name, with their values as they would be typed.
using Keywords = std::map<std::string, std::vector<std::string>>;

/// Called now and then during long work. It throws to stop that work.
using Poll = std::function<void()>;

/// A profile, with what else the energy of a functional on it takes.
struct Density {
  density::Profile profile;
  /// For a molecule, the same on a coarser grid, which checks every energy.
  std::optional<density::Profile> coarse = {};
  /// For a jellium surface, whose energies are those beyond the bulk's.
  std::optional<double> surface_rs = {};
  /// For an atom, what range-separated hybrids need.
  std::optional<scf::Wavefunction> orbitals = {};
};

struct System {
  record::Record record;
  Density density;
};

/// A method that was put together in Python, and so has no text that the keyword "method" could take.
struct OwnMethod {
  /// The terms that have names; may be empty.
  std::string xc;
  std::vector<functionals::EnhancementFactor> factors;

  /// Adds names and formulas, as a user types them. Throws InputError.
  void add(double weight, const std::string& text);
};

System solve_atom(const Keywords& keywords, const std::optional<OwnMethod>& method, const Poll& poll);
System solve_orbital_free(const Keywords& keywords, const std::optional<OwnMethod>& method,
                          const functionals::NamedFunctional& kinetic, const Poll& poll);
System solve_model(const Keywords& keywords, const std::optional<OwnMethod>& method, const Poll& poll);
System load_file(const Keywords& keywords);

/// The potential −z/r + v(r), with v on the nodes of the mesh that has these edges.
struct Potential {
  int z;
  std::vector<double> edges;
  Array v;
};

/// The keywords are those of an atom, with a configuration and without a species.
System solve_in_potential(const Potential& potential, const Keywords& keywords, const std::optional<OwnMethod>& method,
                          const Poll& poll);

struct Energy {
  /// Infinity if it diverges.
  double value;
  /// What falls short of the usual accuracy, if anything.
  std::string remark = {};
};

/// Throws ConvergenceError if there is no value.
Energy energy(const functionals::NamedFunctional& functional, const Density& density);

/// The fields and their ingredients by the names of the result file, on the profile's own points or on others.
std::map<std::string, Array> named_arrays(const density::Profile& profile, const std::optional<Array>& points);

struct StudyRequest {
  /// The study in TOML, unless the destination has a study file.
  std::string text;
  run::Destination destination;
  store::Shard shard;
  /// Gets a line whenever a task ends.
  std::function<void(const std::string&)> progress;
};

struct StudyReport {
  /// False if other shards are yet to finish.
  bool written = false;
  std::vector<std::string> warnings, failures;
};

StudyReport run_study(const StudyRequest& request, const Poll& poll);

}  // namespace highz::python
