#include "run/driver.hpp"

#include <unistd.h>

#include "testing.hpp"

using namespace highz;
namespace fs = std::filesystem;

namespace {

constexpr int count = 1000;

/// One task stores 1 … count, another fails, and the finishing step adds the numbers up.
study::Section counting_section() {
  const study::Task numbers{.group = "counts", .label = "numbers", .key = "numbers", .run = [](const study::Context&) {
                              return record::Record().axis("n", Array::LinSpaced(count, 1, count), "1", "number");
                            }};
  const study::Task failing{
      .group = "counts", .label = "failing", .key = "failing", .run = [](const study::Context&) -> record::Record {
        throw ConvergenceError("no result");
      }};
  return {.name = "counts",
          .plan = [=](const study::Settings&) { return std::vector{numbers, failing}; },
          .finish =
              [=](const std::vector<study::Settings>&, study::Results& results) {
                results.root.group("sum").set("value", results.of(numbers)->array("n").sum(), "1",
                                              "sum of the numbers");
              }};
}

struct Log : run::Observer {
  std::vector<std::string>& lines;

  explicit Log(std::vector<std::string>& target) : lines(target) {}
  void started(const run::Workload& workload) override { lines.push_back(std::to_string(workload.to_compute)); }
  void failure(std::string_view message) override { lines.emplace_back(message); }
};

}  // namespace

TEST_CASE("A study runs without the command line, wherever its arrays are kept") {
  const auto file = fs::temp_directory_path() / ("highz-run-" + std::to_string(::getpid()) + ".h5");
  const parallel::World world;
  const run::Sections sections{counting_section()};
  const auto study = run::plan_tables(world, "counting", {{sections.data()}});
  for (const auto arrays : {store::Arrays::in_memory, store::Arrays::on_disk}) {
    std::vector<std::string> log;
    for (int attempt = 0; attempt < 2; ++attempt) {
      const auto result =
          run::execute(world, study, sections, {.destination = {.file = file, .arrays = arrays}}, Log(log));
      REQUIRE(result.contents);
      CHECK(result.failed);
      const auto& root = result.contents->results;
      CHECK(root.number("sum/value") == count * (count + 1) / 2.0);
      // The parts are gone by now.
      CHECK(root.array("counts/numbers/n")[count - 1] == count);
      CHECK((root.find_dataset("counts/numbers/n")->data.deferred != nullptr) == (arrays == store::Arrays::on_disk));
    }
    const std::string failure = "counts/failing failed: no result";
    CHECK(log == std::vector<std::string>{"2", failure, "1", failure});
    fs::remove(file);
  }
}
