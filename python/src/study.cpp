// A study from Python, through the driver of the program.
#include <fmt/format.h>

#include "highz/papers/sections.hpp"
#include "run/driver.hpp"
#include "system.hpp"

namespace highz::python {
namespace {

class Listener : public run::Observer {
 public:
  Listener(const StudyRequest& request, const Poll& poll, StudyReport& report)
      : request_(request), poll_(poll), report_(report) {}

  void started(const run::Workload& workload) override {
    done_ = workload.already_done;
    tasks_ = done_ + workload.to_compute + workload.expected;
  }
  void continued(const run::Workload& workload) override { started(workload); }
  void progressed(const study::Task& /*task*/, std::string_view /*status*/) override { poll_(); }
  void finished(const study::Task& task, bool failed) override {
    request_.progress(fmt::format("{}/{} {}{}", ++done_, tasks_, task.path(), failed ? " failed" : ""));
    poll_();
  }
  void warning(std::string_view message) override { report_.warnings.emplace_back(message); }
  void failure(std::string_view message) override { report_.failures.emplace_back(message); }

 private:
  const StudyRequest& request_;
  const Poll& poll_;
  StudyReport& report_;
  std::size_t done_ = 0, tasks_ = 0;
};

void collect_warnings(const record::Record& group, const std::string& path, std::vector<std::string>& warnings) {
  if (group.has("warning")) warnings.push_back((path.empty() ? "" : path + ": ") + group.text("warning"));
  for (const record::Record& child : group.groups)
    collect_warnings(child, path.empty() ? child.name : path + '/' + child.name, warnings);
}

}  // namespace

StudyReport run_study(const StudyRequest& request, const Poll& poll) {
  static const run::Sections sections = papers::sections();
  const parallel::World world;
  const std::filesystem::path& file = request.destination.study_file;
  const study::Study study =
      file.empty() ? run::plan_tables(world, request.text, study::parse_tables(request.text, "the study", sections))
                   : run::plan_file(world, file, sections);
  StudyReport report;
  const run::Result result =
      run::execute(world, study, sections, {.destination = request.destination, .shard = request.shard},
                   Listener(request, poll, report));
  report.written = result.contents.has_value();
  if (!result.contents) return report;
  collect_warnings(result.contents->results, "", report.warnings);
  if (store::builds(*result.contents).size() > 1)
    report.warnings.emplace_back("the results mix builds of highz; overwrite=True starts the file afresh");
  if (result.failed && report.failures.empty()) report.failures.emplace_back("a task of another shard failed");
  return report;
}

}  // namespace highz::python
