#include <fmt/format.h>
#include <fmt/ranges.h>

#include "highz/observables/describe.hpp"

namespace highz::observables {

std::string Analysis::key() const {
  std::string text = fmt::format("functionals={}", fmt::join(functionals, ","));
  if (nonlocal) text += fmt::format(" y_w={},{},{} x_u={},{},{}", y_w.a, y_w.b, y_w.beta, x_u.a, x_u.b, x_u.beta);
  return text;
}

}  // namespace highz::observables
