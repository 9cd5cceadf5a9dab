#pragma once

#include <string>
#include <string_view>

#include "testing.hpp"

namespace highz::testing {

/// With every `from` replaced, of which there must be one.
inline std::string replaced(std::string content, std::string_view from, std::string_view to) {
  REQUIRE(content.find(from) != std::string::npos);
  for (std::size_t at = 0; (at = content.find(from, at)) != std::string::npos; at += to.size())
    content.replace(at, from.size(), to);
  return content;
}

}  // namespace highz::testing
