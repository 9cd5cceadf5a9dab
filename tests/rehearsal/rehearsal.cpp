// The program with one section, [[steps]], whose tasks sleep where real ones compute, and go wrong on request. Each
// appends "name member/members first-step" to calls.log when it starts.
#include <fmt/format.h>

#include <chrono>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <thread>

#include "highz/cli/program.hpp"
#include "highz/core/error.hpp"

namespace {

using namespace highz;
using study::Type;

void misbehave(const std::string& fault, const Team& team) {
  if (fault == "throw") throw std::runtime_error("thrown on request");
  if (fault == "diverge") throw ConvergenceError("diverged on request");
  if (fault == "memory") throw std::bad_alloc();
  if (fault == "crash") std::raise(SIGKILL);
  if (fault == "extra-sum") team.sum({});
}

/// Step k adds `value` × k to each of `size` numbers, every member of the team doing its own.
study::Record run(const std::string& name, const study::Settings& settings, const study::Context& context) {
  const Team& team = context.team;
  const int steps = settings.integer("count", 1);
  const int size = settings.integer("size", 8);
  std::vector<double> total = context.restart.empty() ? std::vector<double>(size + 1) : context.restart;
  std::ofstream("calls.log", std::ios::app) << fmt::format("{} {}/{} {}\n", name, team.rank, team.size, total.back());
  for (int step = static_cast<int>(total.back()) + 1; step <= steps; ++step) {
    do {
      std::this_thread::sleep_for(std::chrono::duration<double>(settings.real("pause", 0.005)));
    } while (step == steps && settings.has("gate") && !std::filesystem::exists(settings.text("gate")));
    if (step == settings.integer("fault_step", 1) && team.rank == settings.integer("fault_member")) {
      misbehave(settings.text("fault"), team);
    }
    std::vector<double> share(size);
    for (int i = team.rank; i < size; i += team.size) share[i] = settings.real("value", 1) * step;
    team.sum(share);
    for (int i = 0; i < size; ++i) total[i] += share[i];
    total.back() = step;
    context.tick(fmt::format("step {}", step), [&] { return total; });
  }
  total.pop_back();
  study::Record record;
  record.set("name", name).set("last", total.back(), "1", "the last of the numbers");
  return record.index_axis("i", size, "position").add("total", total, {"i"}, "1", "the numbers");
}

std::vector<study::Task> plan(const study::Settings& settings);

/// The sequel is named by `next` and the result of its parent, whose result plus one is its own.
void add_sequel(study::Task& task, const study::Settings& settings) {
  task.sequels = [settings](const study::Record& parent) {
    study::Settings sequel;
    sequel.set("name", fmt::format("{}{}", settings.text("next"), parent.number("last")));
    if (settings.has("next_gate")) sequel.set("gate", settings.text("next_gate"));
    return plan(sequel.set("value", parent.number("last") + 1).set("cost", settings.real("cost", 1)));
  };
  task.expected = plan(study::Settings().set("name", settings.text("next") + "_after_" + task.label));
}

std::vector<study::Task> plan(const study::Settings& settings) {
  std::vector<study::Task> tasks;
  for (const auto& name : settings.texts("name")) {
    tasks.push_back({.group = "steps",
                     .label = name,
                     .key = fmt::format("{} {} {}", name, settings.real("value", 1), settings.integer("count", 1)),
                     .seconds = settings.real("cost", 1),
                     .shareable = true,
                     .run = [=](const study::Context& context) { return run(name, settings, context); }});
    if (settings.has("next")) add_sequel(tasks.back(), settings);
  }
  return tasks;
}

}  // namespace

int main(int argc, char** argv) {
  const study::Section steps{.name = "steps",
                             .repeated = true,
                             .options = {{.name = "name", .type = Type::text, .plural = "names", .positional = true},
                                         {"value", Type::real},
                                         {"count", Type::integer},
                                         {"size", Type::integer},
                                         {"pause", Type::real, "seconds for each step"},
                                         {"cost", Type::real, "the estimate for the scheduler"},
                                         {"gate", Type::path, "the last step waits for this file"},
                                         {"next", Type::text, "each task has a sequel, whose name starts so"},
                                         {"next_gate", Type::path},
                                         {"fault"},
                                         {"fault_step", Type::integer},
                                         {"fault_member", Type::integer}},
                             .plan = plan};
  return cli::run_program({argv + 1, argv + argc}, {steps}, store::Arrays::on_disk);
}
