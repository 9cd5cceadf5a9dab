// The floating-point peak of one core.
#pragma once

#include <algorithm>
#include <chrono>
#include <string_view>

#include "highz/radial/kernels.hpp"

namespace highz::benchmarks {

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

inline constexpr int rounds = 1000000;
inline constexpr int chains = 12;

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
[[gnu::target("avx2,fma")]] inline double peak_avx2() { return multiply_adds<Pack4>(); }
[[gnu::target("avx512f")]] inline double peak_avx512() { return multiply_adds<Pack8>(); }
#endif

inline double peak_operations() {
#ifdef __x86_64__
  const std::string_view name = radial::kernels().name;
  if (name == "avx512") return peak_avx512();
  if (name == "avx2") return peak_avx2();
#endif
  return multiply_adds<Pack2>();
}

/// Operations per second.
inline double peak_rate() { return peak_operations() / seconds(peak_operations); }

}  // namespace highz::benchmarks
