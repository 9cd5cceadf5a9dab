// The C++ side of python_overhead.py: the least processor time, in seconds, of the work of one Python call.
//
//     benchmark_python_overhead REPEATS SPECIES METHOD [FUNCTIONAL]
//
// Without a functional it times the atom with all that highz.solve() returns, and with one its energy on that atom.
#include <fmt/format.h>
#include <malloc.h>

#include <algorithm>
#include <cstdio>
#include <ctime>
#include <limits>
#include <string>
#include <vector>

#include "highz/functionals/registry.hpp"
#include "highz/study/atom_task.hpp"

int main(int argc, char** argv) try {
  using namespace highz;
  // As in the program, which keeps the memory that it frees.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  const auto solve = [&] {
    const scf::Options options = study::method_from(study::Settings().set("method", arguments.at(2)));
    return study::atom_task({atom::parse(arguments.at(1)), options}).run({});
  };
  const density::Profile profile = study::stored_profile(solve());
  double least = std::numeric_limits<double>::infinity();
  for (int left = std::stoi(arguments.at(0)); left > 0; --left) {
    const std::clock_t start = std::clock();
    if (arguments.size() > 3)
      functionals::energy(functionals::parse(arguments[3]).functional, profile);
    else
      solve();
    least = std::min(least, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  fmt::print("{}\n", least);
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
