#include "highz/parallel/world.hpp"

#include <fmt/format.h>

#include <array>
#include <cstdio>
#include <cstdlib>

#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "link.hpp"

namespace highz::parallel {
namespace {

std::optional<std::int64_t> variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? std::nullopt : text::to_integer(value);
}

/// How many copies the launcher says that it started. A batch script has SLURM_NTASKS too, but is no job step.
std::int64_t copies() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (const auto size = variable(name)) return *size;
  }
  constexpr std::int64_t first_special_step = 0xFFFFFFF0;
  const bool step = variable("SLURM_STEP_ID").value_or(first_special_step) < first_special_step;
  return step ? variable("SLURM_NTASKS").value_or(1) : 1;
}

[[noreturn]] void refuse_copies() {
  throw InputError(fmt::format(
      "started as {} separate copies, each of which takes itself for rank 0 of 1. Launch it with 'srun --mpi=pmix "
      "highz ...', or with the mpirun of the MPI that it was built with. If independent copies are meant, set "
      "HIGHZ_NO_MPI=1",
      copies()));
}

}  // namespace

World::World() {
  if (variable("HIGHZ_NO_MPI").value_or(0) != 0) return;
  if (variable("OMPI_COMM_WORLD_SIZE") || variable("PMIX_RANK") || variable("PMI_RANK")) {
    link_ = std::make_unique<Link>();
    rank_ = link_->world.rank();
    size_ = link_->world.size();
  }
  if (size_ == 1 && copies() > 1) {
    link_.reset();
    refuse_copies();
  }
  if (size_ > 1 && boost::mpi::environment::thread_level() < boost::mpi::threading::serialized) {
    abort("the MPI library does not support MPI_THREAD_SERIALIZED");
  }
}

World::~World() = default;

std::string World::broadcast(std::string bytes) const {
  return size_ == 1 ? std::move(bytes) : link_->broadcast(link_->world, std::move(bytes), 0);
}

void World::together(const std::function<void()>& step) const {
  if (size_ == 1) {
    step();
    return;
  }
  constexpr char bad_input = 'i';
  constexpr char other = 'e';
  std::string error;
  try {
    step();
  } catch (const InputError& cause) {
    error = bad_input + std::string(cause.what());
  } catch (const std::bad_alloc&) {
    error = other + std::string("out of memory");
  } catch (const std::exception& cause) {
    error = other + std::string(cause.what());
  }
  std::array<long, 1> first{error.empty() ? size_ : rank_};
  link_->minimum(link_->world, first);
  if (first[0] == size_) return;
  error = link_->broadcast(link_->world, error, static_cast<int>(first[0]));
  const auto message = (first[0] == 0 ? "" : fmt::format("on rank {}: ", first[0])) + error.substr(1);
  if (error[0] == bad_input) throw InputError(message);
  throw std::runtime_error(message);
}

void World::abort(const std::string& message) const {
  std::fputs(fmt::format("highz: error on rank {}: {}\n", rank_, message).c_str(), stderr);
  if (link_) boost::mpi::environment::abort(EXIT_FAILURE);
  std::_Exit(EXIT_FAILURE);
}

}  // namespace highz::parallel
