#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

#include "functionals/notation.hpp"
#include "highz/functionals/registry.hpp"
#include "highz/study/describe.hpp"

namespace highz::study {

Option functional_option() {
  return {.name = "functional",
          .help =
              "evaluate on the density: tf, vw, ge2, ge4, pc07, lp97, tpss, ll-tpss, pbe, a libxc name, or a formula "
              "such as 'mine=kinetic(1 + 5*p/27)'",
          .plural = "functionals"};
}

std::vector<Option> nonlocal_options() {
  std::vector<Option> options{
      {.name = "nonlocal", .type = Type::flag, .help = "add the non-local ingredients y_w and x_u near the nucleus"}};
  for (const auto& [name, printed] : {std::pair{"y_w", functionals::printed_y_w}, {"x_u", functionals::printed_x_u}}) {
    const auto parameter = [&, ingredient = name](const char* symbol, double fallback, double min, double max) {
      options.push_back(
          {.name = fmt::format("{}_{}", ingredient, symbol),
           .type = Type::real,
           .help = fmt::format("parameter {} of {}; implies nonlocal (default {})", symbol, ingredient, fallback),
           .min = min,
           .max = max});
    };
    parameter("a", printed.a, 0, 1e6);
    parameter("b", printed.b, 0, 1e6);
    parameter("beta", printed.beta, 0.01, 100);
  }
  return options;
}

Analysis analysis_from(const Settings& settings) {
  Analysis analysis;
  for (const std::string& text : settings.texts("functional"))
    functionals::add_once(analysis.functionals, functionals::parse(text).text);
  bool has_parameter = false;
  const auto screening = [&](const std::string& name, const functionals::Screening& printed) {
    const auto read = [&](const char* symbol, double fallback) {
      has_parameter |= settings.has(name + symbol);
      return settings.real(name + symbol, fallback);
    };
    return functionals::Screening{read("_a", printed.a), read("_b", printed.b), read("_beta", printed.beta)};
  };
  analysis.y_w = screening("y_w", functionals::printed_y_w);
  analysis.x_u = screening("x_u", functionals::printed_x_u);
  analysis.nonlocal = settings.flag("nonlocal", has_parameter);
  return analysis;
}

}  // namespace highz::study
