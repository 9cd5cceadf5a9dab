#include "study/rpa_tasks.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <memory>

#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/functionals/functional.hpp"
#include "highz/functionals/libxc.hpp"
#include "highz/study/atom_task.hpp"
#include "rpa/lapack.hpp"
#include "scf/methods.hpp"
#include "study/rpa_records.hpp"

namespace highz::study {
namespace {

constexpr std::string_view rpa_input = "rpa_input";
/// A larger relative error gets a warning.
constexpr double usual_rpa_error = 1e-4;

/// Identifies the blocks. Tasks that solve the same system share them, whatever else they store.
std::string problem_key(const rpa::Problem& problem) {
  std::string numbers = fmt::format("{} {} {} {} {}", problem.z, problem.l_max, problem.frequencies.scale,
                                    problem.frequencies.step, problem.frequencies.count);
  for (const auto& [n, l] : problem.shells) numbers += fmt::format(" {},{}", n, l);
  for (const auto* mesh : {&problem.fine, &problem.coarse})
    numbers += fmt::format(" {} {}", fmt::join(mesh->edges, ","), fmt::join(mesh->v.begin(), mesh->v.end(), ","));
  return text::fingerprint(numbers);
}

/// Without their work.
std::vector<Task> planned_blocks(const std::string& label, const std::string& key, const rpa::Size& size) {
  std::vector<Task> tasks;
  for (int index = 0, count = rpa::block_count(size); index < count; ++index) {
    const scf::Cost cost = rpa::estimate_cost(size, {index, count});
    tasks.push_back({.group = "rpa_blocks",
                     .label = fmt::format("{}_{}of{}", label, index + 1, count),
                     .key = fmt::format("{} block={}/{}", key, index, count),
                     .seconds = cost.seconds,
                     .bytes = cost.bytes,
                     .piece = true});
  }
  return tasks;
}

rpa::Samples sample_block(const rpa::Problem& problem, rpa::Block block, const Context& context) {
  return rpa::sample(problem, block,
                     [&](int done, int of) { context.tick(fmt::format("frequency {} of {}", done + 1, of), {}); });
}

std::vector<Task> block_tasks(const std::string& label, const Record& input) {
  const auto problem = std::make_shared<const rpa::Problem>(stored_problem(input));
  std::vector<Task> tasks = planned_blocks(label, input.text("key"), rpa::size_of(*problem));
  for (int index = 0, count = static_cast<int>(tasks.size()); index < count; ++index)
    tasks[index].run = [problem, block = rpa::Block{index, count}](const Context& context) {
      return to_record(sample_block(*problem, block, context));
    };
  return tasks;
}

void plan_blocks(Task& task, const RpaRequest& request, const scf::Options& method, const rpa::Size& expected) {
  if (scf::traits_of(method).nonlocal)
    throw InputError(fmt::format(
        "the RPA needs the orbitals of a local potential, which the method {} does not have; use oep, kli, an LDA or a "
        "GGA",
        method_name(method)));
  rpa::lapack_library();
  task.key += request.truncate_at ? fmt::format(" rpa={}", *request.truncate_at) : " rpa";
  task.uses_libxc = true;
  // A team would change the last digits of the potential, and the blocks take far longer than the system anyway.
  task.shareable = false;
  task.expected = planned_blocks(task.label, task.key, expected);
  task.sequels = [label = task.label](const Record& system) { return block_tasks(label, system.at(rpa_input)); };
}

void add_rpa_result(Record& system, const std::vector<rpa::Samples>& blocks) {
  const Record& input = system.at(rpa_input);
  const rpa::Problem problem = stored_problem(input);
  const rpa::Correlation correlation = rpa::correlation(problem, blocks);
  Record result = to_record(correlation, input.number("local_correction"));
  if (input.has("truncate_at")) {
    const auto last = static_cast<int>(input.integer("truncate_at"));
    result.set("truncated", correlation.truncated(last), "hartree", fmt::format("sum over L = 0 to {}", last));
  }
  if (!correlation.unstable.empty())
    result.warn(fmt::format(
        "these occupations are unstable in the RPA for L = {}, since an empty level lies below an occupied one; the "
        "correlation energy is complex, and its real part is given",
        fmt::join(correlation.unstable, ", ")));
  else if (problem.inversion > 0)
    result.note("an empty level lies below an occupied one, so the RPA is that of an excited state");
  if (const double error = correlation.energy.error / std::abs(correlation.energy.value); error > usual_rpa_error)
    result.warn(fmt::format("the RPA correlation energy is only good to {:.0e} of its value", error));
  system.put("rpa", std::move(result));
}

}  // namespace

std::vector<Option> rpa_options() {
  return {{.name = "rpa",
           .type = Type::flag,
           .help = "the RPA correlation energy and the polarizability, for closed subshells in a local potential"},
          {.name = "rpa_l_max",
           .type = Type::integer,
           .help = "as rpa, and also the sum over the multipoles 0 to this L alone",
           .min = 0,
           .max = 1000}};
}

std::optional<RpaRequest> rpa_from(const Settings& settings) {
  if (!settings.has("rpa_l_max")) return settings.flag("rpa") ? std::optional(RpaRequest()) : std::nullopt;
  if (!settings.flag("rpa", true)) throw InputError("rpa_l_max asks for the RPA, but rpa is false");
  return RpaRequest{settings.integer("rpa_l_max")};
}

void plan_rpa(Task& task, const RpaRequest& request, const scf::Options& method, const atom::Atom& atom) {
  for (const atom::Shell& shell : atom.shells)
    if (!shell.closed() && !method.aufbau)
      throw InputError(fmt::format("the RPA needs closed subshells, but the {} of {} holds {:.6g} of {} electrons",
                                   atom::shell_name(shell.n, shell.l), atom::label(atom), shell.occupation,
                                   shell.capacity()));
  plan_blocks(task, request, method, rpa::expected_size(atom.shells));
}

void plan_cluster_rpa(Task& task, const RpaRequest& request, const scf::Options& method, double electrons) {
  plan_blocks(task, request, method, rpa::expected_cluster_size(electrons));
}

bool is_rpa_input(const Record& group) { return group.name == rpa_input; }

void add_rpa_input(Record& system, const RpaRequest& request, const scf::Solution& solution,
                   const density::Profile& profile) {
  const rpa::Problem problem = rpa::problem_of(solution);
  const auto gas = [&](const char* name) { return functionals::energy(functionals::Libxc{name}, profile); };
  Record input = to_record(problem);
  input.set("key", problem_key(problem));
  input.set("local_correction", gas("lda_c_pw") - gas("lda_c_pw_rpa"), "hartree", "what RPA+ adds to the RPA");
  if (request.truncate_at) input.set("truncate_at", *request.truncate_at);
  system.put(rpa_input, std::move(input));
}

void finish_rpa(Results& results, const std::string& group) {
  if (!results.root.has(group)) return;
  for (Record& system : results.root.group(group).groups) {
    const Record* input = system.find_group(rpa_input);
    if (input == nullptr) continue;
    const std::vector<Task> tasks = block_tasks(system.name, *input);
    std::vector<rpa::Samples> blocks;
    for (const Task& task : tasks)
      if (const Record* done = results.of(task)) blocks.push_back(stored_samples(*done));
    if (blocks.size() == tasks.size()) add_rpa_result(system, blocks);
  }
}

void complete_rpa(Record& system, const Context& context) {
  if (const Record* input = system.find_group(rpa_input))
    add_rpa_result(system, {sample_block(stored_problem(*input), {}, context)});
}

}  // namespace highz::study
