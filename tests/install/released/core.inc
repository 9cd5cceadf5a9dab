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
  CALL(highz::least_squares, Matrix(const Matrix&, const Matrix&));
  CALL(highz::solve_linear, Matrix(const Matrix&, const Matrix&));
  CALL(highz::linear_solver, LinearSolver(const Matrix&));
  CALL(highz::symmetric_eigensystem, Eigensystem(const Matrix&));
}
}  // namespace highz

#include <highz/core/minimize.hpp>
namespace released::core_minimize {
using highz::Minimum;
}
namespace highz {
inline void keep_minimize() {
  CALL(highz::minimize, Minimum(const std::function<double(const Array&)>&, const Array&, double, double));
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
inline void keep_pulay() { CALL(highz::pulay_mix, Trial(std::vector<Trial>&, Trial, const Vector&, const Team&)); }
}  // namespace highz

#include <highz/core/text.hpp>
namespace highz::text {
inline void keep_text() {
  CALL(text::decode, std::string(std::string_view));
  CALL(text::read_file, std::string(const std::filesystem::path&, std::size_t));
  CALL(text::trim, std::string_view(std::string_view));
  CALL(text::lower, std::string(std::string_view));
  CALL(text::split, std::vector<std::string_view>(std::string_view, char));
  CALL(text::words, std::vector<std::string_view>(std::string_view));
  CALL(text::to_integer, std::optional<std::int64_t>(std::string_view));
  CALL(text::to_real, std::optional<double>(std::string_view));
  CALL(text::nearest, std::string(std::string_view, const std::vector<std::string>&));
  CALL(text::printable, std::string(std::string_view));
  CALL(text::quote, std::string(std::string_view));
  CALL(text::fingerprint, std::string(std::string_view));
}
}  // namespace highz::text

#include <highz/core/version.hpp>
namespace highz {
inline void keep_version() {
  CALL(highz::version, std::string_view());
  CALL(highz::commit, std::string_view());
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
