#include "arguments.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "core/suggestion.hpp"
#include "help.hpp"
#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/core/version.hpp"

namespace highz::cli {
namespace {

using study::Option;
using study::Type;

std::vector<Command> commands(const std::vector<study::Section>& sections) {
  const Option json{"json", Type::flag, "print JSON"};
  const std::vector<Option> computing{
      {"overwrite", Type::flag, "replace the output whatever it holds, and take nothing from it"},
      {"dry_run", Type::flag, "list the tasks, their cost and a useful number of ranks; compute nothing"},
      {.name = "progress",
       .help = "auto (default: a bar on a terminal, else lines), bar, lines or none",
       .choices = {"auto", "bar", "lines", "none"}},
      {.name = "share_above",
       .type = Type::real,
       .help = fmt::format("ranks may share a task estimated at more seconds than this (default {})",
                           parallel::default_share_above),
       .min = 0}};
  std::vector<Command> all{
      {"run",
       "Run or resume a whole study, alone or under mpirun or srun",
       {{.name = "study", .type = Type::path, .help = "the study file, in TOML", .positional = true},
        {"output", Type::path, "the result file (default results/<study>.h5)"},
        {"shard", Type::text, "I/N: do share I, from 0, of N, as in a job array; the last to end merges them"}}}};
  for (const auto& section : sections) {
    if (section.command.empty()) continue;
    auto& options = all.emplace_back(Command{section.command, section.help, section.options, &section}).options;
    std::erase_if(options, [](const Option& option) { return option.study_only; });
    options.push_back(json);
    options.push_back({"output", Type::path, "also write everything to this HDF5 file"});
  }
  for (auto& command : all) command.options.insert(command.options.end(), computing.begin(), computing.end());
  all.push_back({.name = "show",
                 .help = "Print what a result file holds, or what a running study has finished",
                 .options = {{.name = "file", .type = Type::path, .help = "the result file", .positional = true},
                             {.name = "what",
                              .type = Type::text,
                              .help = "one system (Kr, Kr_oep) or one group (pc07/ranking); by default, all",
                              .positional = true},
                             json,
                             {"csv", Type::flag, "print CSV: a row for each system, or the rows of one table"},
                             {"profile", Type::flag, "print the system's radial arrays as CSV"}},
                 .optional_operand = "what"});
  all.push_back(
      {.name = "functionals",
       .help = "List or search the names that --functional and --method take",
       .options =
           {{.name = "word", .type = Type::text, .help = "part of a name, a kind or an author", .positional = true},
            json},
       .optional_operand = "word"});
  all.push_back({.name = "rank",
                 .help = "Score functionals, and place yours among the known ones",
                 .options = {{.name = "functional",
                              .help = "a kinetic, exchange or correlation functional; without any, all known "
                                      "ones are listed",
                              .plural = "functionals"},
                             json}});
  return all;
}

void declare(CLI::App& app, const Option& option) {
  const auto name = (option.name == "output" ? "-o," : "") + spelling(option);
  if (option.type == Type::flag) {
    app.add_flag(name)->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
    return;
  }
  auto* added = app.add_option(name);
  if (!option.positional) added->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

study::Settings settings_from(const CLI::App& app, const Command& command) {
  std::vector<std::string> names{"--help"};
  for (const auto& option : command.options) {
    if (!option.positional) names.push_back(spelling(option));
  }
  for (const auto& extra : app.remaining()) {
    if (extra == "--") continue;
    if (!extra.starts_with('-')) throw InputError(fmt::format("unexpected argument {}", text::quote(extra)));
    const auto suggestion = text::did_you_mean(extra.substr(0, extra.find('=')), names);
    throw InputError(
        fmt::format("unknown option {}{}", text::quote(extra),
                    suggestion.empty() ? fmt::format("; see 'highz {} --help'", command.name) : suggestion));
  }
  study::Settings settings;
  for (const auto& option : command.options) {
    const auto name = spelling(option);
    auto given = app.get_option(name)->results();
    if (given.empty() && option.positional && option.name != command.optional_operand) {
      throw InputError(fmt::format("{} is missing; see 'highz {} --help'", name, command.name));
    }
    if (option.type == Type::flag && given.size() > 1) given.erase(given.begin(), given.end() - 1);
    if (given.size() > 1 && option.plural.empty()) throw InputError(fmt::format("{} is given more than once", name));
    std::vector<study::Value> values;
    try {
      for (const auto& value : given) values.push_back(study::checked(option, value));
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", name, error.what()));
    }
    settings.set_list(option.name, std::move(values));
  }
  return settings;
}

store::Shard parse_shard(const std::string& given) {
  const auto pieces = text::split(given, '/');
  const auto index = text::to_integer(pieces.front()).value_or(-1);
  const auto count = text::to_integer(pieces.back()).value_or(0);
  if (pieces.size() != 2 || index < 0 || index >= count || count > static_cast<std::int64_t>(study::max_tasks)) {
    throw InputError(
        fmt::format("--shard: expected I/N with 0 <= I < N <= {}, not {}", study::max_tasks, text::quote(given)));
  }
  return {static_cast<int>(index), static_cast<int>(count)};
}

Request request_from(const Command& command, const study::Settings& settings) {
  Request request{.action = Request::Action::command, .section = command.section, .settings = settings};
  if (settings.flag("json") && settings.flag("csv")) throw InputError("--json and --csv exclude each other");
  if (settings.flag("json") && settings.flag("profile")) throw InputError("--json and --profile exclude each other");
  request.format = settings.flag("json") ? Format::json : settings.flag("csv") ? Format::csv : Format::text;
  if (settings.flag("profile")) request.format = Format::profile;
  auto& options = request.options;
  auto& destination = options.destination;
  destination.file = settings.text("output");
  destination.overwrite = settings.flag("overwrite");
  options.rethrow_bad_input = command.section != nullptr;
  request.dry_run = settings.flag("dry_run");
  options.share_above = settings.real("share_above", options.share_above);
  request.progress = settings.text("progress", request.progress);
  if (command.name == "show") {
    request.action = Request::Action::show;
    request.file = settings.text("file");
    request.what = settings.text("what");
  } else if (command.name == "functionals") {
    request.action = Request::Action::functionals;
    request.what = settings.text("word");
  } else if (command.name == "rank") {
    request.action = Request::Action::rank;
  } else if (command.name == "run") {
    request.action = Request::Action::run;
    request.file = destination.study_file = settings.text("study");
    if (destination.file.empty()) destination.file = "results" / request.file.filename().replace_extension(".h5");
    options.shard = parse_shard(settings.text("shard", "0/1"));
  }
  return request;
}

}  // namespace

Request parse_arguments(const std::vector<std::string>& arguments, const std::vector<study::Section>& sections) {
  CLI::App app;
  app.set_version_flag("--version", fmt::format("highz {} (commit {})", version(), commit()));
  app.allow_extras()->require_subcommand(0, 1);
  const auto all = commands(sections);
  std::vector<std::string> names;
  for (const auto& command : all) {
    names.push_back(command.name);
    auto* sub = app.add_subcommand(command.name);
    for (const auto& option : command.options) declare(*sub, option);
  }
  if (!arguments.empty() && std::find(names.begin(), names.end(), arguments[0]) == names.end() &&
      arguments[0] != "-h" && arguments[0] != "--help" && arguments[0] != "--version") {
    const bool option = arguments[0].starts_with('-');
    const auto suggestion =
        text::did_you_mean(arguments[0], option ? std::vector<std::string>{"--help", "--version"} : names);
    throw InputError(fmt::format("unknown {} {}{} The commands are {}", option ? "option" : "command",
                                 text::quote(arguments[0]), suggestion.empty() ? "." : suggestion,
                                 fmt::join(names, ", ")));
  }
  try {
    app.parse(std::vector(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::CallForHelp&) {
    const auto chosen =
        std::find_if(all.begin(), all.end(), [&](const Command& command) { return app.got_subcommand(command.name); });
    return {.text = chosen == all.end() ? help(all) : help(*chosen)};
  } catch (const CLI::CallForVersion& call) {
    return {.text = std::string(call.what()) + '\n'};
  } catch (const CLI::ParseError& error) {
    throw InputError(text::printable(error.what()));
  }
  for (const auto& command : all) {
    if (!app.got_subcommand(command.name)) continue;
    if (!app.remaining().empty())
      throw InputError(fmt::format("unexpected argument {}", text::quote(app.remaining()[0])));
    auto request = request_from(command, settings_from(*app.get_subcommand(command.name), command));
    request.text = text::printable(fmt::format("highz {}", fmt::join(arguments, " ")));
    return request;
  }
  throw InputError(fmt::format("a command is missing: one of {}; see 'highz --help'", fmt::join(names, ", ")));
}

}  // namespace highz::cli
