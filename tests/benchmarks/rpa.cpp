// benchmark_rpa [--finer] [SPECIES...]: the floating-point rate of the RPA, beside this core's peak. With --finer, also
// how much the energy changes with 1.4 times the elements and frequencies, beside its stated error.
#include <fmt/format.h>

#include <ctime>

#include "peak.hpp"
#include "rpa/correlation.hpp"
#include "rpa/lapack.hpp"

using namespace highz;

int main(int count, char** arguments) try {
  std::vector<std::string> species(arguments + 1, arguments + count);
  const bool finer = std::erase(species, "--finer") > 0;
  if (species.empty()) species = {"86", "2310"};
  const double peak = benchmarks::peak_rate();
  fmt::print("Library: {}. Peak: {:.1f} GFLOP/s.\n\n", rpa::lapack_library(), peak / 1e9);
  fmt::print("| Z | Nodes | Multipoles | Frequencies | Seconds | GFLOP/s | Share of peak | E_c | Error |{}\n",
             finer ? " Change |" : "");
  fmt::print("|--:|--:|--:|--:|--:|--:|--:|--:|--:|{}\n", finer ? "--:|" : "");
  for (const std::string& name : species) {
    const scf::Solution solution = scf::solve(atom::parse(name));
    const rpa::Problem problem = rpa::problem_of(solution);
    const std::clock_t start = std::clock();
    const rpa::Samples samples = rpa::sample(problem, {});
    const double time = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC, rate = samples.operations / time;
    const auto [energy, error] = rpa::correlation(problem, {samples}).energy;
    fmt::print("| {} | {} | {} | {} | {:.2g} | {:.1f} | {:.0f} % | {:.8g} | {:.1e} |", name, problem.fine.v.size(),
               problem.l_max + 1, problem.frequencies.count, time, rate / 1e9, 100 * rate / peak, energy, error);
    if (finer) {
      const rpa::Problem refined = rpa::problem_of(solution, 1.4);
      fmt::print(" {:.1e} |", rpa::correlation(refined, {rpa::sample(refined, {})}).energy.value - energy);
    }
    fmt::print("\n");
  }
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
