// The headers of highz::core in version 0.1, each with its types, constants and free functions.

#include <highz/core/arrays.hpp>
namespace released::core_arrays {
using highz::Index, highz::Array, highz::Vector, highz::Matrix, highz::pi;
}

#include <highz/core/error.hpp>
namespace released::core_error {
using highz::InputError, highz::ConvergenceError;
}

#include <highz/core/linear_algebra.hpp>
namespace released::core_linear_algebra {
using highz::LinearSolver, highz::Eigensystem;
}
namespace highz {
inline void keep_linear_algebra() {
  keep<Matrix(const Matrix&, const Matrix&)>(highz::least_squares);
  keep<Matrix(const Matrix&, const Matrix&)>(highz::solve_linear);
  keep<LinearSolver(const Matrix&)>(highz::linear_solver);
  keep<Eigensystem(const Matrix&)>(highz::symmetric_eigensystem);
}
}  // namespace highz

#include <highz/core/minimize.hpp>
namespace released::core_minimize {
using highz::Minimum;
}
namespace highz {
inline void keep_minimize() {
  keep<Minimum(const std::function<double(const Array&)>&, const Array&, double, double)>(highz::minimize);
}
}  // namespace highz

#include <highz/core/team.hpp>
namespace released::core_team {
using highz::Team;
}

#include <highz/core/pulay.hpp>
namespace released::core_pulay {
using highz::Trial;
}
namespace highz {
inline void keep_pulay() { keep<Trial(std::vector<Trial>&, Trial, const Vector&, const Team&)>(highz::pulay_mix); }
}  // namespace highz

#include <highz/core/text.hpp>
namespace highz::text {
inline void keep_text() {
  keep<std::string(std::string_view)>(text::decode);
  keep<std::string(const std::filesystem::path&, std::size_t)>(text::read_file);
  keep<std::string_view(std::string_view)>(text::trim);
  keep<std::string(std::string_view)>(text::lower);
  keep<std::vector<std::string_view>(std::string_view, char)>(text::split);
  keep<std::vector<std::string_view>(std::string_view)>(text::words);
  keep<std::optional<std::int64_t>(std::string_view)>(text::to_integer);
  keep<std::optional<double>(std::string_view)>(text::to_real);
  keep<std::string(std::string_view, const std::vector<std::string>&)>(text::nearest);
  keep<std::string(std::string_view)>(text::printable);
  keep<std::string(std::string_view)>(text::quote);
  keep<std::string(std::string_view)>(text::fingerprint);
}
}  // namespace highz::text

#include <highz/core/version.hpp>
namespace highz {
inline void keep_version() {
  keep<std::string_view()>(highz::version);
  keep<std::string_view()>(highz::commit);
}
}  // namespace highz

extern "C" int link_core() {
  highz::keep_linear_algebra();
  highz::keep_minimize();
  highz::keep_pulay();
  highz::text::keep_text();
  highz::keep_version();
  return 0;
}
