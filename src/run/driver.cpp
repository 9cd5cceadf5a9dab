#include "run/driver.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <mutex>

#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/parallel/pool.hpp"
#include "highz/record/pack.hpp"
#include "highz/run/output.hpp"
#include "highz/store/files.hpp"
#include "run/workload.hpp"

namespace highz::run {
namespace {

using Kind = parallel::Result::Kind;

/// Between two reports of a task's progress to rank 0.
constexpr auto report_interval = std::chrono::milliseconds(250);

study::Study plan_on_every_rank(const parallel::World& world, const std::function<study::Study()>& plan) {
  study::Study study;
  world.together([&] { study = plan(); });
  std::string identity = this_build().name();
  for (const auto& task : study.tasks) identity += stored_key(task);
  identity = text::fingerprint(identity);
  const bool same = world.broadcast(identity) == identity;
  world.together([&] {
    if (!same)
      throw InputError("the tasks differ from those of rank 0; all ranks need the same program and input files");
  });
  return study;
}

/// Runs a task on one member of its team. With parts, it goes on from a saved state and stores its result there.
parallel::Result compute(const study::Task& task, const std::optional<Parts>& parts, const Team& team,
                         const parallel::Report& report, Observer& observer) {
  study::Context context{team};
  std::optional<Checkpoint> checkpoint;
  if (parts) context.restart = checkpoint.emplace(*parts, task, team).restore();
  const auto circumstances = fmt::format("{}{}", team.size > 1 ? fmt::format(" on {} ranks", team.size) : "",
                                         context.restart.empty() ? "" : ", resumed from a saved state");
  auto last_report = std::chrono::steady_clock::now();
  context.tick = [&](std::string_view status, const std::function<std::vector<double>()>& state) {
    if (checkpoint && state) checkpoint->offer(state);
    if (std::chrono::steady_clock::now() - last_report < report_interval) return;
    last_report = std::chrono::steady_clock::now();
    report(std::string(status) + circumstances);
  };
  if (team.rank == 0 && !context.restart.empty()) observer.resumed(task);
  try {
    study::Outcome outcome{task.run(context)};
    if (team.rank != 0) return {};
    if (parts) parts->save(task, outcome);
    if (checkpoint) checkpoint->remove();
    return {Kind::done, record::pack(*outcome.record)};
  } catch (const store::WriteError& error) {
    return {Kind::fatal, error.what()};
  } catch (const ConvergenceError&) {
    // The next attempt starts afresh, and so fails as an unbroken one does.
    if (checkpoint) checkpoint->remove();
    throw;
  }
}

class Run {
 public:
  Run(const parallel::World& world, const study::Study& study, const Options& options, Observer& observer)
      : world_(world),
        study_(study),
        options_(options),
        observer_(observer),
        outcomes_(study.tasks.size()),
        merge_order_(longest_first(study)) {}

  /// On rank 0: claims the output and finds what is left to do.
  std::vector<std::size_t> open() {
    if (stores()) {
      auto destination = options_.destination;
      destination.file = resolved(destination.file);
      output_.emplace(destination, study_, options_.shard, world_.launched() ? ::getppid() : 0);
      for (const auto& warning : output_->earlier().warnings) observer_.warning(warning);
      outcomes_ = std::move(output_->earlier().outcomes);
    }
    auto pending = pending_tasks(study_, outcomes_, options_.shard);
    Workload workload{.to_compute = pending.size()};
    for (const auto index : pending) workload.seconds += study_.tasks[index].seconds;
    for (auto& outcome : outcomes_) {
      workload.already_done += outcome.record ? 1 : 0;
      outcome.error.clear();
    }
    observer_.started(workload);
    return pending;
  }

  /// On every rank, and only after open(): a network file system would remember an earlier look at the missing folder.
  void find_parts() {
    if (!stores()) return;
    if (!store::becomes_visible(parts_.emplace(resolved(options_.destination.file)).plan_file()))
      throw InputError("the output folder is not there; it must be on a file system that all ranks share");
  }

  /// On every rank.
  void work(const std::vector<std::size_t>& pending) {
    const auto task = [&](std::size_t job) -> const study::Task& { return study_.tasks[pending[job]]; };
    const parallel::Work work{
        .compute = [&](std::size_t job, const Team& team,
                       const parallel::Report& report) { return compute(task(job), parts_, team, report, observer_); },
        .on_status = [&](std::size_t job, std::string_view status) { observer_.progressed(task(job), status); },
        .on_result =
            [&](std::size_t job, parallel::Result result) {
              observer_.finished(task(job), result.kind != Kind::done);
              accept(pending[job], std::move(result));
            },
        .between_jobs =
            [&] {
              if (options_.shard.count == 1) merge_ahead();
            }};
    parallel::run(world_, parallel::schedule(jobs_of(study_, pending), world_.size(), options_.share_above), work);
  }

  /// On rank 0: merges and stores.
  Result close(const Sections& sections) {
    observer_.merging();
    if (!write_error_.empty()) throw store::WriteError(write_error_);
    if (options_.rethrow_bad_input && refusals_ == study_.tasks.size()) throw InputError(outcomes_.front().error);
    const bool own_failure = report_failures();
    if (options_.shard.count > 1 && !gather_shards()) return {.failed = own_failure};
    merge_ahead();
    store::Contents contents{.study = study_.text, .build = this_build()};
    for (std::size_t i = 0; i < outcomes_.size(); ++i)
      contents.tasks.push_back(entry_of(study_.tasks[i], outcomes_[i]));
    auto assembly = study::assemble(study_, std::move(outcomes_), sections);
    contents.results = std::move(assembly.results.root);
    for (const auto& error : assembly.errors) {
      observer_.failure(error);
      contents.tasks.push_back({error.substr(0, error.find(':')), "", store::Status::failed, error, contents.build});
    }
    if (output_) {
      output_->commit(contents);
      for (const auto& warning : output_->warnings()) observer_.warning(warning);
    }
    const bool failed =
        std::ranges::any_of(contents.tasks, [](const auto& task) { return task.status != store::Status::done; });
    return {std::move(contents), failed};
  }

 private:
  bool stores() const { return !options_.destination.file.empty(); }

  void accept(std::size_t index, parallel::Result result) {
    const std::lock_guard lock(outcomes_mutex_);
    if (result.kind == Kind::done) {
      auto& record = outcomes_[index].record.emplace(record::unpack(result.bytes));
      if (output_) output_->defer_arrays(study_.tasks[index], record);
      return;
    }
    if (result.kind == Kind::fatal) write_error_ = result.bytes;
    if (result.kind == Kind::refused) ++refusals_;
    outcomes_[index].error = result.bytes.empty() ? "no reason is given" : std::move(result.bytes);
  }

  /// Drafts the results that have come in. A fixed order, about that of their arrival, keeps the file's bytes the same
  /// for any number of ranks.
  void merge_ahead() {
    for (; output_ && merged_ < merge_order_.size(); ++merged_) {
      const auto index = merge_order_[merged_];
      const auto& outcome = outcomes_[index];
      if (const std::lock_guard lock(outcomes_mutex_); !outcome.record && outcome.error.empty()) return;
      if (outcome.record) output_->prepare(study_.tasks[index], *outcome.record);
    }
  }

  bool report_failures() const {
    bool any = false;
    for (std::size_t i = 0; i < outcomes_.size(); ++i) {
      if (outcomes_[i].error.empty()) continue;
      observer_.failure(fmt::format("{} failed: {}", study_.tasks[i].path(), outcomes_[i].error));
      any = true;
    }
    return any;
  }

  /// Whether this shard is the last, and then has the outcomes of all.
  bool gather_shards() {
    for (std::size_t i = 0; i < outcomes_.size(); ++i) {
      if (!outcomes_[i].error.empty()) parts_->save(study_.tasks[i], outcomes_[i]);
    }
    outcomes_.clear();
    if (!output_->take_over()) return false;
    outcomes_ = std::move(output_->earlier().outcomes);
    return true;
  }

  const parallel::World& world_;
  const study::Study& study_;
  const Options& options_;
  Observer& observer_;
  std::optional<Parts> parts_;
  // The rest is used on rank 0 alone.
  std::optional<Output> output_;
  std::vector<study::Outcome> outcomes_;
  std::mutex outcomes_mutex_;
  std::vector<std::size_t> merge_order_;
  std::size_t merged_ = 0;
  std::size_t refusals_ = 0;
  std::string write_error_;
};

}  // namespace

study::Study plan_file(const parallel::World& world, const std::filesystem::path& file, const Sections& sections) {
  std::string source;
  world.together([&] {
    if (world.root()) source = text::read_file(file, study::max_study_bytes);
  });
  source = world.broadcast(source);
  return plan_on_every_rank(world, [&] { return study::plan(source, study::parse_tables(source, file, sections)); });
}

study::Study plan_tables(const parallel::World& world, const std::string& text,
                         const std::vector<study::Table>& tables) {
  return plan_on_every_rank(world, [&] { return study::plan(text, tables); });
}

Result execute(const parallel::World& world, const study::Study& study, const Sections& sections,
               const Options& options, Observer&& observer) {
  Run run(world, study, options, observer);
  std::string listed;
  world.together([&] {
    if (world.root()) listed = fmt::format("{}", fmt::join(run.open(), " "));
  });
  listed = world.broadcast(listed);
  std::vector<std::size_t> pending;
  for (const auto index : text::words(listed)) pending.push_back(*text::to_integer(index));
  world.together([&] { run.find_parts(); });
  run.work(pending);
  Result result;
  world.together([&] {
    try {
      if (world.root()) result = run.close(sections);
    } catch (const store::WriteError& error) {
      throw store::WriteError(
          fmt::format("{}. What was stored is whole, and the same command goes on from it", error.what()));
    }
  });
  return result;
}

}  // namespace highz::run
