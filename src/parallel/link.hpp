// MPI calls that sleep while they wait: the library's own blocking calls spin.
#pragma once

#include <boost/mpi/communicator.hpp>
#include <boost/mpi/environment.hpp>
#include <chrono>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <thread>

#include "highz/core/team.hpp"

namespace highz::parallel {

/// Polls without a pause for the time `awake`, and then at intervals of a sixteenth of the time waited so far, up to
/// `longest`, so a wait ends at most 6 % late.
template <class Ready>
void wait_until(const Ready& ready, std::chrono::microseconds longest = std::chrono::milliseconds(5),
                std::chrono::microseconds awake = std::chrono::microseconds(50)) {
  using Clock = std::chrono::steady_clock;
  for (const auto start = Clock::now(); !ready();) {
    const auto waited = Clock::now() - start;
    if (waited > awake) std::this_thread::sleep_for(std::min<Clock::duration>(waited / 16, longest));
  }
}

struct Link {
  using Communicator = boost::mpi::communicator;

  struct Message {
    int source, tag;
    std::string bytes;
  };

  boost::mpi::environment environment{boost::mpi::threading::serialized};
  Communicator world;
  /// Rank 0 answers the others from a second thread; one thread at a time may call MPI.
  std::mutex mutex;

  void send(const Communicator& group, int target, int tag, const std::string& bytes);
  std::optional<Message> poll(const Communicator& group, int source, int tag);
  Message receive(const Communicator& group, int source, int tag);
  /// Replaces the values by the smallest over the group. It is also a barrier after which blocking calls are brief.
  void minimum(const Communicator& group, std::span<long> values);
  std::string broadcast(const Communicator& group, std::string bytes, int from);
  /// Blocking. Each member adds up a slice and tells the others, since an all-reduce need not give all the same bits.
  void sum(const Communicator& group, std::span<double> values);
  /// Blocking.
  void deliver(const Communicator& group, const Team::Mail& mail);
};

}  // namespace highz::parallel
