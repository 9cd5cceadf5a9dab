// The module "parallel" for one process without MPI. The Python module links this in its place, and so leaves MPI to
// mpi4py, whatever launcher started the interpreter.
#include <stdexcept>

#include "highz/core/error.hpp"
#include "highz/parallel/pool.hpp"

namespace highz::parallel {

struct Link {};

World::World() = default;
World::~World() = default;

// NOLINTBEGIN(readability-convert-member-functions-to-static): they are declared for many processes
std::string World::broadcast(std::string bytes) const { return bytes; }
void World::together(const std::function<void()>& step) const { step(); }
// NOLINTEND(readability-convert-member-functions-to-static)

/// What Python raises, such as KeyboardInterrupt, is no std::exception here, and so ends the whole run.
void run(const World& /*world*/, const Schedule& schedule, const Work& work) {
  for (const std::size_t job : schedule.queue) {
    Result result;
    try {
      result = work.compute(job, {}, [&](std::string_view status) { work.on_status(job, status); });
    } catch (const InputError& error) {
      result = {Result::Kind::refused, error.what()};
    } catch (const std::exception& error) {
      result = {Result::Kind::failed, error.what()};
    }
    const bool fatal = result.kind == Result::Kind::fatal;
    work.on_result(job, std::move(result));
    work.between_jobs();
    if (fatal) return;
  }
}

}  // namespace highz::parallel
