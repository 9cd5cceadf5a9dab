#include <fmt/format.h>

#include <array>

#include "console.hpp"
#include "execute.hpp"
#include "highz/cli/render.hpp"
#include "run/workload.hpp"

namespace highz::cli {
namespace {

std::string format_bytes(double bytes) {
  return bytes < 1e9 ? fmt::format("{:.0f} MB", bytes / 1e6) : fmt::format("{:.1f} GB", bytes / 1e9);
}

}  // namespace

std::string dry_run(const Request& request, const study::Study& study) {
  constexpr std::array state_names{"done", "to do", "other shard", "expected"};
  const auto forecast = run::forecast(study, request.options);
  for (const auto& warning : forecast.warnings) tell("warning: " + warning);
  std::vector<std::vector<std::string>> rows{{"task", "time", "memory", "state"}};
  for (const auto& [path, seconds, bytes, state] : forecast.rows)
    rows.push_back({path, format_seconds(seconds), format_bytes(bytes), state_names.at(static_cast<int>(state))});
  const auto &jobs = forecast.jobs, &later = forecast.later_jobs;
  const double share_above = request.options.share_above;
  const auto seconds_on = [&](int ranks) {
    return parallel::schedule(jobs, ranks, share_above).seconds + parallel::schedule(later, ranks, share_above).seconds;
  };
  auto out =
      fmt::format("{}\n{} of {} tasks to do{}.\n", aligned(rows), jobs.size(), forecast.rows.size() - later.size(),
                  later.empty() ? "" : fmt::format(", and up to {} expected to follow from them", later.size()));
  if (jobs.empty()) return out;
  std::vector<std::vector<std::string>> scaling{{"ranks", "time", "speed-up"}};
  for (const int ranks : {1, 2, 4, 16, 64, 256, 1024}) {
    const double seconds = seconds_on(ranks);
    scaling.push_back({std::to_string(ranks), format_seconds(seconds), fmt::format("{:.1f}", seconds_on(1) / seconds)});
  }
  auto all = jobs;
  all.insert(all.end(), later.begin(), later.end());
  const int ranks = parallel::useful_ranks(all, share_above);
  return fmt::format("{}\n{}\nRanks worth asking for: {}, which take about {} and up to {} of memory each.\n", out,
                     aligned(scaling), ranks, format_seconds(seconds_on(ranks)), format_bytes(forecast.bytes));
}

}  // namespace highz::cli
