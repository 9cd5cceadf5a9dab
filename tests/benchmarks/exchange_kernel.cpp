// benchmark_exchange_kernel [Z...]: the floating-point rate of the exchange operator, beside this core's peak.
#include <fmt/format.h>

#include "highz/scf/solve.hpp"
#include "peak.hpp"
#include "scf/distributed/ensemble_exchange.hpp"
#include "scf/exchange/action.hpp"

using namespace highz;

int main(int count, char** arguments) try {
  const double peak = benchmarks::peak_rate();
  fmt::print("Kernels: {}. Peak: {:.1f} GFLOP/s.\n\n| Z | Seconds | GFLOP/s | Share of peak |\n|--:|--:|--:|--:|\n",
             radial::kernels().name, peak / 1e9);
  std::vector<std::string> species(arguments + 1, arguments + count);
  if (species.empty()) species = {"86", "2022", "10678"};
  for (const std::string& name : species) {
    const scf::Solution solution = scf::solve(atom::parse(name), {.method = scf::Method::lda_x});
    const scf::Channel channel =
        scf::make_channels(solution.orbitals, {}, scf::Spin::restricted, solution.mesh.size())[0];
    const radial::Multipoles coulomb(solution.mesh, 2 * channel.max_l());
    const double time =
        benchmarks::seconds([&] { scf::exchange_action(coulomb, channel, scf::Reach::within_orbitals); });
    const double rate = scf::exchange_operations(coulomb, channel, scf::Reach::within_orbitals) / time;
    fmt::print("| {} | {:.2g} | {:.1f} | {:.0f} % |\n", name, time, rate / 1e9, 100 * rate / peak);
  }
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
