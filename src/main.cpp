#if __has_include(<malloc.h>)
#include <malloc.h>
#endif

#include "highz/cli/program.hpp"
#include "highz/papers/sections.hpp"

int main(int argc, char** argv) {
#ifdef M_TRIM_THRESHOLD
  // Each iteration frees its arrays and asks for them again. Keeping the memory saves most page faults.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
#endif
  return highz::cli::run_program({argv + 1, argv + argc}, highz::papers::sections(), highz::store::Arrays::on_disk);
}
