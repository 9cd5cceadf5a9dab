#include "highz/cli/program.hpp"

#include <fmt/format.h>

#include <optional>
#include <utility>

#include "console.hpp"
#include "execute.hpp"
#include "functionals.hpp"
#include "highz/core/error.hpp"
#include "rank.hpp"
#include "show.hpp"

namespace highz::cli {
namespace {

using run::Sections;

/// Every exception leaves it on all ranks together.
ExitStatus dispatch(const parallel::World& world, const std::vector<std::string>& arguments, const Sections& sections,
                    store::Arrays arrays) {
  Request request;
  world.together([&] { request = parse_arguments(arguments, sections); });
  const auto print_once = [&](const auto& make_text) {
    world.together([&] {
      if (world.root()) print(make_text());
    });
    return exit_done;
  };
  if (request.action == Request::Action::print) return print_once([&] { return request.text; });
  if (request.action == Request::Action::show) return print_once([&] { return show(request, sections); });
  if (request.action == Request::Action::functionals)
    return print_once([&] { return list_functionals(request.what, request.format == Format::json); });
  if (request.action == Request::Action::rank)
    return print_once([&] { return rank(request.settings.texts("functional"), request.format == Format::json); });
  request.options.destination.arrays = arrays;
  auto study = request.action == Request::Action::run
                   ? run::plan_file(world, request.file, sections)
                   : run::plan_tables(world, request.text, {{request.section, request.settings}});
  if (request.dry_run) return print_once([&] { return dry_run(request, study); });
  return execute(world, request, std::move(study), sections);
}

}  // namespace

ExitStatus run_program(const std::vector<std::string>& arguments, const Sections& sections) {
  return run_program(arguments, sections, store::Arrays::in_memory);
}

ExitStatus run_program(const std::vector<std::string>& arguments, const Sections& sections, store::Arrays arrays) {
  stop_on_signals();
  // Outside the try block: MPI is finalised only after the error is told.
  std::optional<parallel::World> world;
  const auto fail = [&](ExitStatus status, const std::string& message) {
    if (world && !world->root()) return exit_done;
    tell("error: " + message);
    return status;
  };
  try {
    announce_stop(world.emplace().root());
    return dispatch(*world, arguments, sections, arrays);
  } catch (const InputError& error) {
    return fail(exit_bad_input, error.what());
  } catch (const std::bad_alloc&) {
    return fail(exit_failed, "out of memory");
  } catch (const std::exception& error) {
    return fail(exit_failed, error.what());
  }
}

}  // namespace highz::cli
