#pragma once

#include <optional>

namespace highz::study {

/// Asks for the RPA correlation energy of a system. Its task then has sequels, and the finishing step of the section
/// adds the result to its record.
struct RpaRequest {
  /// Store the sum over the multipoles 0 … truncate_at too.
  std::optional<int> truncate_at;
};

}  // namespace highz::study
