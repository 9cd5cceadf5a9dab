// The headers of highz::parallel in version 0.1, each with its types, constants and free functions.

#include <highz/parallel/schedule.hpp>
namespace released::parallel_schedule {
using highz::parallel::Job, highz::parallel::SharedJob, highz::parallel::Schedule, highz::parallel::default_share_above;
}
namespace highz::parallel {
inline void keep_schedule() {
  CALL(parallel::schedule, Schedule(const std::vector<Job>&, int, double));
  CALL(parallel::useful_ranks, int(const std::vector<Job>&, double));
}
}  // namespace highz::parallel

#include <highz/parallel/world.hpp>
namespace released::parallel_world {
using highz::parallel::Link, highz::parallel::World;
}

#include <highz/parallel/pool.hpp>
namespace released::parallel_pool {
using highz::parallel::Result, highz::parallel::Report, highz::parallel::Work;
}
namespace highz::parallel {
inline void keep_pool() { CALL(parallel::run, void(const World&, const Schedule&, const Work&)); }
}  // namespace highz::parallel

extern "C" int link_parallel() {
  highz::parallel::keep_schedule();
  highz::parallel::keep_pool();
  return link_core();
}
