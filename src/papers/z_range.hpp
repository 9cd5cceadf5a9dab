// The keys min_z and max_z, with which a table limits the atoms that enter its fits.
#pragma once

#include <vector>

#include "highz/atom/atom.hpp"
#include "highz/core/error.hpp"
#include "highz/study/section.hpp"

namespace highz::papers {

struct ZRange {
  int min_z, max_z;

  /// Throws InputError.
  explicit ZRange(const study::Settings& settings)
      : min_z(settings.integer("min_z", 1)), max_z(settings.integer("max_z", atom::max_z)) {
    if (min_z > max_z) throw InputError("min_z is above max_z");
  }

  bool contains(int z) const { return min_z <= z && z <= max_z; }
};

/// The plan of a table that has only these keys, and so no tasks.
inline std::vector<study::Task> plan_z_range(const study::Settings& settings) {
  const ZRange checked(settings);
  return {};
}

/// min_z and max_z, and then the others.
inline std::vector<study::Option> with_z_range(std::vector<study::Option> others = {}) {
  const auto end = [](const char* name, const char* help) {
    return study::Option{.name = name, .type = study::Type::integer, .help = help, .min = 1, .max = atom::max_z};
  };
  others.insert(others.begin(), {end("min_z", "leave out lighter atoms"), end("max_z", "leave out heavier atoms")});
  return others;
}

}  // namespace highz::papers
