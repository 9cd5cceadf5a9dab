// The headers of highz::parallel in version 0.1, each with its types, constants and free functions.

#include <highz/parallel/schedule.hpp>
namespace released::parallel_schedule {
using highz::parallel::Job, highz::parallel::SharedJob, highz::parallel::Schedule, highz::parallel::default_share_above;
}
namespace highz::parallel {
inline void keep_schedule() {
  keep<Schedule(const std::vector<Job>&, int, double)>(parallel::schedule);
  keep<int(const std::vector<Job>&, double)>(parallel::useful_ranks);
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
inline void keep_pool() { keep<void(const World&, const Schedule&, const Work&)>(parallel::run); }
}  // namespace highz::parallel

extern "C" int link_parallel() {
  highz::parallel::keep_schedule();
  highz::parallel::keep_pool();
  return link_core();
}
