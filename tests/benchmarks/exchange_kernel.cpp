// benchmark_exchange_kernel [Z...]: the floating-point rate of the exchange operator, beside this core's peak.
#include <fmt/format.h>

#include <chrono>

#include "highz/scf/solve.hpp"
#include "scf/distributed/ensemble_exchange.hpp"
#include "scf/exchange/action.hpp"

using namespace highz;

namespace {

/// The shortest of the runs that fit into two seconds.
template <class Work>
double seconds(Work work) {
  using Clock = std::chrono::steady_clock;
  std::chrono::duration<double> best = std::chrono::hours(1);
  for (const auto end = Clock::now() + std::chrono::seconds(2); Clock::now() < end;) {
    const auto start = Clock::now();
    work();
    best = std::min<std::chrono::duration<double>>(best, Clock::now() - start);
  }
  return best.count();
}

using Pack2 [[gnu::vector_size(16)]] = double;
using Pack4 [[gnu::vector_size(32)]] = double;
using Pack8 [[gnu::vector_size(64)]] = double;

constexpr int rounds = 1000000;
constexpr int chains = 12;

/// Independent chains of multiply-adds that never leave the registers. Returns the number of operations.
template <class Pack>
[[gnu::always_inline]] inline double multiply_adds() {
  constexpr int width = sizeof(Pack) / sizeof(double);
  static volatile double unknown = 0.5;
  const Pack factor = Pack{} + unknown;
  Pack sums[chains];
  for (Pack& sum : sums) sum = Pack{} + unknown;
  for (int round = 0; round < rounds; ++round) {
#pragma GCC unroll 12
    for (Pack& sum : sums) sum = sum * factor + factor;
  }
  for (const Pack& sum : sums) unknown = sum[0] * sum[width - 1] / 2;
  return 2.0 * rounds * chains * width;
}

#ifdef __x86_64__
[[gnu::target("avx2,fma")]] double peak_avx2() { return multiply_adds<Pack4>(); }
[[gnu::target("avx512f")]] double peak_avx512() { return multiply_adds<Pack8>(); }
#endif

double peak_operations() {
#ifdef __x86_64__
  const std::string_view name = radial::kernels().name;
  if (name == "avx512") return peak_avx512();
  if (name == "avx2") return peak_avx2();
#endif
  return multiply_adds<Pack2>();
}

}  // namespace

int main(int count, char** arguments) try {
  const double peak = peak_operations() / seconds(peak_operations);
  fmt::print("Kernels: {}. Peak: {:.1f} GFLOP/s.\n\n| Z | Seconds | GFLOP/s | Share of peak |\n|--:|--:|--:|--:|\n",
             radial::kernels().name, peak / 1e9);
  std::vector<std::string> species(arguments + 1, arguments + count);
  if (species.empty()) species = {"86", "2022", "10678"};
  for (const std::string& name : species) {
    const scf::Solution solution = scf::solve(atom::parse(name), {.method = scf::Method::lda_x});
    const scf::Channel channel =
        scf::make_channels(solution.orbitals, {}, scf::Spin::restricted, solution.mesh.size())[0];
    const radial::Multipoles coulomb(solution.mesh, 2 * channel.max_l());
    const double time = seconds([&] { scf::exchange_action(coulomb, channel, scf::Reach::within_orbitals); });
    const double rate = scf::exchange_operations(coulomb, channel, scf::Reach::within_orbitals) / time;
    fmt::print("| {} | {:.2g} | {:.1f} | {:.0f} % |\n", name, time, rate / 1e9, 100 * rate / peak);
  }
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
