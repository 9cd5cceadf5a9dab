#include "highz/parallel/pool.hpp"

#include <algorithm>
#include <array>
#include <atomic>

#include "highz/core/error.hpp"
#include "link.hpp"

namespace highz::parallel {
namespace {

enum Tag { claim_tag, job_tag, status_tag, result_tag };

/// Thrown on the members of a team that another has left. No handler for std::exception in the job catches it.
struct Abandoned {};

Result attempt(const Work& work, std::size_t job, const Team& team, const Report& report) {
  try {
    return work.compute(job, team, report);
  } catch (const Abandoned&) {
    throw;
  } catch (const InputError& error) {
    return {Result::Kind::refused, error.what()};
  } catch (const std::bad_alloc&) {
    return {Result::Kind::failed, "out of memory"};
  } catch (const std::exception& error) {
    return {Result::Kind::failed, error.what()};
  } catch (...) {
    return {Result::Kind::failed, "unknown exception"};
  }
}

std::string encode(const Result& result) { return static_cast<char>(result.kind) + result.bytes; }
Result decode(std::string_view bytes) { return {static_cast<Result::Kind>(bytes[0]), std::string(bytes.substr(1))}; }

/// Before each collective call, and once when it leaves the job, a member tells the others what it is about to do. So
/// a member that fails is always noticed, and the waiting is done asleep.
Result attempt_in_team(const Work& work, std::size_t job, Link& link, const Link::Communicator& group, Team team,
                       const Report& report) {
  constexpr long leaving = -1;
  constexpr long point_to_point = -2;
  const auto agree = [&](long intent) {
    std::array bounds{intent, -intent};
    link.minimum(group, bounds);
    return bounds[0] == -bounds[1];
  };
  team.sum = [&](std::span<double> values) {
    if (!agree(static_cast<long>(values.size()))) throw Abandoned{};
    link.sum(group, values);
  };
  team.courier = [&](const Team::Mail& mail) {
    if (!agree(point_to_point)) throw Abandoned{};
    link.deliver(group, mail);
  };
  Result result;
  // The team reports the first member's own failure, or else that it fell apart, or else the first member's result.
  std::array<long, 1> precedence{team.rank};
  try {
    result = attempt(work, job, team, report);
    agree(leaving);
    if (result.kind == Result::Kind::done) precedence[0] += 2L * team.size;
  } catch (const Abandoned&) {
    result = {Result::Kind::failed, "the ranks that share it fell out of step"};
    precedence[0] += team.size;
  }
  link.minimum(group, precedence);
  if (precedence[0] == 2L * team.size) return result;
  return decode(link.broadcast(group, encode(result), static_cast<int>(precedence[0] % team.size)));
}

/// The queue of jobs, which rank 0 holds. On the other ranks its calls are messages to rank 0.
class JobQueue {
 public:
  JobQueue(const World& world, const Schedule& schedule, const Work& work)
      : world_(world), schedule_(schedule), work_(work) {}

  std::optional<std::size_t> claim() {
    if (world_.root()) {
      const auto place = stopped_ ? schedule_.queue.size() : counter_++;
      return place < schedule_.queue.size() ? std::optional(schedule_.queue[place]) : std::nullopt;
    }
    send(claim_tag, "");
    const auto answer = world_.link().receive(world_.link().world, 0, job_tag).bytes;
    return answer.empty() ? std::nullopt : std::optional(std::stoul(answer));
  }

  void status(std::size_t job, std::string_view text) {
    if (!world_.root()) return send(status_tag, std::to_string(job) + ' ' + std::string(text));
    const std::lock_guard lock(callbacks_);
    work_.on_status(job, text);
  }

  void hand_in(std::size_t job, Result result) {
    if (!world_.root()) return send(result_tag, std::to_string(job) + ' ' + encode(result));
    if (result.kind == Result::Kind::fatal) stopped_ = true;
    const std::lock_guard lock(callbacks_);
    work_.on_result(job, std::move(result));
  }

  /// Answers the other ranks until each has been told that no job is left.
  void serve() {
    auto& link = world_.link();
    for (int active = world_.size() - 1; active > 0;) {
      std::optional<Link::Message> message;
      wait_until([&] { return (message = link.poll(link.world, MPI_ANY_SOURCE, MPI_ANY_TAG)).has_value(); },
                 std::chrono::milliseconds(2));
      if (message->tag == claim_tag) {
        const auto job = claim();
        link.send(link.world, message->source, job_tag, job ? std::to_string(*job) : "");
        active -= job ? 0 : 1;
        continue;
      }
      std::size_t digits = 0;
      const auto job = std::stoul(message->bytes, &digits);
      const auto rest = std::string_view(message->bytes).substr(digits + 1);
      if (message->tag == status_tag) {
        status(job, rest);
      } else {
        hand_in(job, decode(rest));
      }
    }
  }

 private:
  void send(Tag tag, const std::string& bytes) const { world_.link().send(world_.link().world, 0, tag, bytes); }

  const World& world_;
  const Schedule& schedule_;
  const Work& work_;
  std::atomic<std::size_t> counter_ = 0;
  std::atomic<bool> stopped_ = false;
  std::mutex callbacks_;
};

struct Membership {
  std::size_t job;
  Link::Communicator group;
  Team team;
};

std::vector<Membership> form_teams(const World& world, const Schedule& schedule) {
  std::vector<Membership> mine;
  for (const auto& [job, ranks] : schedule.shared) {
    const bool member = std::binary_search(ranks.begin(), ranks.end(), world.rank());
    const auto group = world.link().world.split(member ? 1 : 0);
    if (member) mine.push_back({job, group, {group.rank(), group.size()}});
  }
  return mine;
}

}  // namespace

void run(const World& world, const Schedule& schedule, const Work& work) {
  // An error outside a job leaves the ranks in no known state, so it ends them all.
  const auto or_abort = [&](const auto& step) {
    try {
      step();
    } catch (const std::bad_alloc&) {
      world.abort("out of memory");
    } catch (const std::exception& error) {
      world.abort(error.what());
    }
  };
  JobQueue queue(world, schedule, work);
  std::vector<Membership> teams;
  or_abort([&] { teams = form_teams(world, schedule); });
  std::jthread server;
  or_abort([&] {
    // No rank has anything to ask while all are in one team, and the server would only take time from the first.
    const auto whole = [&](const auto& shared) { return std::ssize(shared.ranks) == world.size(); };
    const auto quiet = std::ranges::find_if_not(schedule.shared, whole) - schedule.shared.begin();
    const auto work_in = [&](const Membership& membership) {
      const bool first = membership.team.rank == 0;
      const Report report = [&](std::string_view text) {
        if (first) queue.status(membership.job, text);
      };
      auto result = attempt_in_team(work, membership.job, world.link(), membership.group, membership.team, report);
      if (first) queue.hand_in(membership.job, std::move(result));
    };
    std::for_each(teams.begin(), teams.begin() + quiet, work_in);
    if (world.root() && world.size() > 1) server = std::jthread([&] { or_abort([&] { queue.serve(); }); });
    std::for_each(teams.begin() + quiet, teams.end(), work_in);
    while (const auto job = queue.claim()) {
      queue.hand_in(*job, attempt(work, *job, {}, [&](std::string_view text) { queue.status(*job, text); }));
      if (world.root()) work.between_jobs();
    }
  });
}

}  // namespace highz::parallel
