#include "execute.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "console.hpp"
#include "highz/cli/render.hpp"
#include "highz/core/text.hpp"
#include "overview.hpp"
#include "progress.hpp"
#include "remarks.hpp"

namespace highz::cli {
namespace {

/// A command that ends within this many seconds prints its result and nothing else.
constexpr double quiet_seconds = 2;

/// Tells on standard error how the run is going.
class Commentary : public run::Observer {
 public:
  Commentary(const parallel::World& world, const Request& request) : world_(world), request_(request) {}

  void started(const run::Workload& workload) override {
    if (request_.progress != "none" && (!is_command() || workload.already_done > 0)) {
      tell(fmt::format(
          "{} tasks: {} already done, {} to compute on {} rank{}{}", workload.tasks, workload.already_done,
          workload.to_compute, world_.size(), world_.size() == 1 ? "" : "s",
          workload.expected == 0 ? "" : fmt::format("; up to {} more follow from them", workload.expected)));
    }
    show_progress(workload);
  }

  void continued(const run::Workload& workload) override {
    progress_.reset();
    if (request_.progress != "none" && !is_command())
      tell(fmt::format("{} task{} from these results", workload.to_compute,
                       workload.to_compute == 1 ? " follows" : "s follow"));
    show_progress(workload);
  }

  void resumed(const study::Task& task) override { tell(task.path() + " resumes from its saved state"); }
  void progressed(const study::Task& task, std::string_view status) override { progress_->status(task.path(), status); }
  void finished(const study::Task& task, bool failed) override {
    progress_->finished(task.path(), task.seconds, failed);
  }
  void merging() override { progress_.reset(); }
  void warning(std::string_view message) override { tell(fmt::format("warning: {}", message)); }
  void failure(std::string_view message) override { tell("error: " + text::printable(message)); }

 private:
  bool is_command() const { return request_.action == Request::Action::command; }

  void show_progress(const run::Workload& workload) {
    const double delay = is_command() ? quiet_seconds : 0;
    progress_.emplace(request_.progress, world_.launched(), delay, workload.already_done,
                      Progress::Amount{workload.to_compute + workload.expected, workload.seconds});
  }

  const parallel::World& world_;
  const Request& request_;
  std::optional<Progress> progress_;
};

/// Tasks in other groups, such as the blocks of the RPA, only serve the first one.
bool has_one_system(const std::vector<store::Entry>& tasks) {
  const auto group_of = [](const store::Entry& task) { return task.path.substr(0, task.path.find('/')); };
  return !tasks.empty() && std::ranges::count(tasks, group_of(tasks.front()), group_of) == 1;
}

std::string command_result(const Request& request, const store::Contents& contents, const run::Sections& sections) {
  const auto& section = *request.section;
  const bool json = request.format == Format::json;
  const auto failure = std::ranges::find(contents.tasks, store::Status::failed, &store::Entry::status);
  if (failure != contents.tasks.end())
    return json ? to_json(record::Record().set("converged", false).set("error", failure->message)) : "";
  const bool one_system = section.repeated && has_one_system(contents.tasks);
  const auto& path = one_system ? contents.tasks[0].path : section.name;
  const auto* record = contents.results.find_group(path);
  if (record == nullptr) return json ? to_json(contents) : overview(contents, sections);
  return json ? to_json(*record) : overview(contents.results, path, sections);
}

void present(const Request& request, const run::Result& result, const run::Sections& sections) {
  const auto& options = request.options;
  if (!result.contents) {
    tell(fmt::format("shard {}/{} is finished; the last one to finish writes the output", options.shard.index,
                     options.shard.count));
    return;
  }
  const auto& contents = *result.contents;
  tell_remarks(contents.results, "");
  tell_of_builds(contents);
  const bool command = request.action == Request::Action::command;
  if (!command) print(headlines(contents, sections));
  if (const auto& file = options.destination.file; !file.empty() && request.progress != "none") {
    tell(fmt::format("wrote '{}'{}", text::printable(file.string()),
                     command ? "" : "; 'highz show FILE [WHAT]' prints all of it, or one system or group"));
  }
  if (command) print(command_result(request, contents, sections));
}

}  // namespace

ExitStatus execute(const parallel::World& world, const Request& request, study::Study study,
                   const run::Sections& sections) {
  const auto result = run::execute(world, std::move(study), sections, request.options, Commentary(world, request));
  world.together([&] {
    if (world.root()) present(request, result, sections);
  });
  return result.failed ? exit_failed : exit_done;
}

}  // namespace highz::cli
