#include "run/driver.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <iterator>
#include <map>
#include <mutex>
#include <set>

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

/// A copy that has all its arrays in memory.
record::Record loaded(record::Record record) {
  for (auto& dataset : record.datasets) dataset.data = dataset.data.loaded();
  for (auto& group : record.groups) group = loaded(std::move(group));
  return record;
}

/// A run goes in rounds. Each computes the tasks that are known, and the study then gains what follows from them.
class Run {
 public:
  Run(const parallel::World& world, study::Study study, const Options& options, Observer& observer)
      : world_(world),
        study_(std::move(study)),
        planned_(study_.tasks.size()),
        options_(options),
        observer_(observer),
        outcomes_(planned_) {}

  /// On rank 0: claims the output, and takes what it holds.
  void open() {
    if (stores()) {
      auto destination = options_.destination;
      destination.file = resolved(destination.file);
      output_.emplace(destination, study_, options_.shard, world_.launched() ? ::getppid() : 0);
      tell_of_earlier();
    }
    grow(/*with_errors=*/false);
    observer_.started(workload());
  }

  /// On rank 0, after a round: adds the sequels of its tasks, of which the output may hold some already.
  void go_on(const std::vector<std::size_t>& finished) {
    const auto has_sequels = [&](std::size_t task) { return static_cast<bool>(study_.tasks[task].sequels); };
    if (!write_error_.empty() || std::ranges::none_of(finished, has_sequels)) return;
    grow(/*with_errors=*/false);
    if (output_) {
      output_->look_again();
      tell_of_earlier();
      grow(/*with_errors=*/false);
    }
    if (const Workload next = workload(); next.to_compute > 0) observer_.continued(next);
  }

  /// On every rank: the tasks of the next round. The other ranks find the sequels from the same records as rank 0.
  std::vector<std::size_t> next_round() {
    record::Record round;
    world_.together([&] {
      if (!world_.root()) return;
      round.set("tasks", fmt::format("{}", fmt::join(pending(), " ")));
      for (std::size_t i = 0; i < outcomes_.size(); ++i)
        if (const auto& record = outcomes_[i].record; record && study_.tasks[i].sequels)
          round.put(text::fingerprint(study_.tasks[i].id()), loaded(*record));
    });
    round = record::unpack(world_.broadcast(record::pack(round)));
    world_.together([&] {
      if (!world_.root())
        renew_sequels([&](const study::Task& task) { return round.find_group(text::fingerprint(task.id())); });
    });
    std::vector<std::size_t> tasks;
    const std::string listed = round.text("tasks");
    for (const auto index : text::words(listed)) tasks.push_back(*text::to_integer(index));
    return tasks;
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

  std::vector<std::size_t> pending() const {
    return write_error_.empty() ? pending_tasks(study_, outcomes_, options_.shard) : std::vector<std::size_t>();
  }

  Workload workload() const {
    const auto tasks = pending();
    const auto expected = expected_tasks(study_, tasks);
    Workload workload{.tasks = study_.tasks.size(), .to_compute = tasks.size(), .expected = expected.size()};
    for (const auto index : tasks) workload.seconds += study_.tasks[index].seconds;
    for (const study::Task* task : expected) workload.seconds += task->seconds;
    for (const auto& outcome : outcomes_) workload.already_done += outcome.record ? 1 : 0;
    return workload;
  }

  void tell_of_earlier() {
    for (const auto& warning : output_->earlier().warnings)
      if (warned_.insert(warning).second) observer_.warning(warning);
  }

  /// All sequels are found anew, so that their order and labels do not depend on which became known first.
  void renew_sequels(const std::function<const record::Record*(const study::Task&)>& record_of) {
    study_.tasks.resize(planned_);
    std::ranges::move(study::sequels(study_, record_of), std::back_inserter(study_.tasks));
  }

  /// Takes the outcomes that the output has found, and brings the study up to date with all that are known.
  void grow(bool with_errors) {
    std::map<std::string, study::Outcome> known;
    for (std::size_t i = 0; i < outcomes_.size(); ++i) known[study_.tasks[i].id()] = std::move(outcomes_[i]);
    auto found = output_ ? std::exchange(output_->earlier().outcomes, {}) : std::vector<study::Outcome>();
    for (std::size_t i = 0, size = study_.tasks.size(); i < found.size(); ++i) {
      auto& outcome = known[(i < size ? study_.tasks[i] : output_->earlier().sequels[i - size]).id()];
      if (!outcome.record && (found[i].record || with_errors)) outcome = std::move(found[i]);
    }
    renew_sequels([&](const study::Task& task) {
      const auto& record = known[task.id()].record;
      return record ? &*record : nullptr;
    });
    outcomes_.clear();
    for (const auto& task : study_.tasks) outcomes_.push_back(std::move(known[task.id()]));

    // A generation has its order only when that before it is finished.
    merge_order_ = longest_first(study_);
    for (std::size_t i = 0; i < outcomes_.size(); ++i) {
      if (!study_.tasks[i].sequels || outcomes_[i].record || !outcomes_[i].error.empty()) continue;
      std::erase_if(merge_order_, [&](std::size_t task) { return generation(study_, task) > generation(study_, i); });
      break;
    }
  }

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
    grow(/*with_errors=*/true);
    return true;
  }

  const parallel::World& world_;
  study::Study study_;
  /// The tasks after this many are sequels.
  std::size_t planned_;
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
  std::set<std::string> warned_;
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

Result execute(const parallel::World& world, study::Study study, const Sections& sections, const Options& options,
               Observer&& observer) {
  const auto on_root = [&](const std::function<void()>& step) {
    world.together([&] {
      try {
        if (world.root()) step();
      } catch (const store::WriteError& error) {
        throw store::WriteError(
            fmt::format("{}. What was stored is whole, and the same command goes on from it", error.what()));
      }
    });
  };
  Run run(world, std::move(study), options, observer);
  on_root([&] { run.open(); });
  world.together([&] { run.find_parts(); });
  for (auto tasks = run.next_round(); !tasks.empty(); tasks = run.next_round()) {
    run.work(tasks);
    on_root([&] { run.go_on(tasks); });
  }
  Result result;
  on_root([&] { result = run.close(sections); });
  return result;
}

}  // namespace highz::run
