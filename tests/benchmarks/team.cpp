// benchmark_team Z SIZE...: what a team of each size would gain on an OEP atom, given a core for every member.
// Threads stand for the ranks. Between two meetings the team takes as much CPU time as its slowest member.
#include <fmt/format.h>

#include <cmath>
#include <ctime>

#include "../thread_team.hpp"
#include "highz/scf/solve.hpp"

using namespace highz;

namespace {

/// The network of the model. A sum takes log₂ n rounds each to agree, to reduce and to gather, and every member
/// sends its bytes twice. A delivery takes the rounds to agree, one more, and the time of the busiest member's parcels.
constexpr double latency = 2e-6;
constexpr double seconds_per_parcel = 5e-7;
constexpr double bytes_per_second = 1e10;

double thread_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

/// One member's way to a meeting, and its part in it.
struct Step {
  double computing = 0;
  double messages = 0;
  double bytes = 0;
};

template <class Parcels>
double bytes_of(const Parcels& parcels) {
  double bytes = 0;
  for (const auto& parcel : parcels) bytes += static_cast<double>(parcel.values.size_bytes());
  return bytes;
}

/// The work of an atom's task, up to its record.
std::vector<Step> steps_of(const atom::Atom& atom, const Team& threads) {
  std::vector<Step> steps;
  double start = thread_seconds();
  const auto meet = [&](double delay, double bytes, const auto& meeting) {
    steps.push_back({thread_seconds() - start, delay + bytes / bytes_per_second, bytes});
    meeting();
    start = thread_seconds();
  };
  const double rounds = std::log2(threads.size);
  Team team = threads;
  team.sum = [&](std::span<double> values) {
    meet(3 * rounds * latency, 2 * static_cast<double>(values.size_bytes()), [&] { threads.sum(values); });
  };
  team.courier = [&](const Team::Mail& mail) {
    const auto parcels = static_cast<double>(mail.outgoing.size() + mail.incoming.size());
    meet((rounds + 1) * latency + parcels * seconds_per_parcel,
         std::max(bytes_of(mail.outgoing), bytes_of(mail.incoming)), [&] { threads.courier(mail); });
  };
  scf::Solution solution = scf::solve(atom, {.team = team, .divided = true});
  scf::profile(solution, {.team = team});
  scf::nucleus(solution, atom.z, {.team = team});
  scf::lowest_empty_levels(solution, team);
  scf::gather_on_first(solution, team);
  steps.push_back({thread_seconds() - start});
  return steps;
}

/// The team's steps, each that of its slowest member. The least of a few runs leaves out what disturbed the machine.
std::vector<Step> measure(const atom::Atom& atom, int size) {
  constexpr int runs = 3;
  std::vector<std::vector<Step>> members(size);
  for (int run = 0; run < runs; ++run) {
    testing::in_team(size, [&](const Team& threads) {
      std::vector<Step> steps = steps_of(atom, threads);
      for (std::size_t i = 0; run > 0 && i < steps.size(); ++i)
        steps[i].computing = std::min(steps[i].computing, members[threads.rank][i].computing);
      members[threads.rank] = std::move(steps);
    });
  }
  std::vector<Step> slowest(members[0].size());
  for (const std::vector<Step>& steps : members)
    std::ranges::transform(steps, slowest, slowest.begin(), [](const Step& a, const Step& b) {
      return Step{std::max(a.computing, b.computing), std::max(a.messages, b.messages), std::max(a.bytes, b.bytes)};
    });
  return slowest;
}

double total(const std::vector<Step>& steps, double Step::* part) {
  double sum = 0;
  for (const Step& step : steps) sum += step.*part;
  return sum;
}

}  // namespace

int main(int count, char** arguments) try {
  if (count < 3) throw std::invalid_argument("usage: benchmark_team Z SIZE...");
  const atom::Atom atom = atom::parse(arguments[1]);
  const double alone = total(measure(atom, 1), &Step::computing);
  fmt::print("Alone: {:.2f} s.\n\n| Ranks | Computing, s | Meetings | MB per member | Messages, s | Speed-up |\n",
             alone);
  fmt::print("|--:|--:|--:|--:|--:|--:|\n");
  for (int i = 2; i < count; ++i) {
    const int size = std::max(std::stoi(arguments[i]), 1);
    const std::vector<Step> steps = measure(atom, size);
    const double computing = total(steps, &Step::computing);
    const double messages = total(steps, &Step::messages);
    fmt::print("| {} | {:.2f} | {} | {:.0f} | {:.2f} | {:.2f} |\n", size, computing, steps.size() - 1,
               total(steps, &Step::bytes) / 1e6, messages, alone / (computing + messages));
  }
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
