#include "help.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>

#include "highz/core/text.hpp"

namespace highz::cli {
namespace {

/// A term, and its meaning wrapped in a column that starts at `indent`.
std::string help_entry(std::string_view term, std::string_view meaning, std::size_t indent) {
  constexpr std::size_t line_length = 100;
  std::string out;
  auto line = fmt::format("  {:{}} ", term, indent - 4);
  for (const auto word : text::words(meaning)) {
    if (line.size() > indent && line.size() + 1 + word.size() > line_length) {
      out += line + '\n';
      line.assign(indent - 1, ' ');
    }
    line += fmt::format(" {}", word);
  }
  return out + line + '\n';
}

std::string_view value_hint(const study::Option& option) {
  using study::Type;
  if (option.positional || option.type == Type::flag) return "";
  if (option.type == Type::integer) return " N";
  if (option.type == Type::real) return " X";
  return option.type == Type::path ? " FILE" : option.type == Type::word ? " NAME" : " TEXT";
}

std::string meaning_of(const study::Option& option) {
  auto meaning = option.help;
  const auto named = [&](const std::string& choice) { return meaning.find(choice) != std::string::npos; };
  if (!std::all_of(option.choices.begin(), option.choices.end(), named)) {
    meaning = fmt::format("{}; {}", fmt::join(option.choices, " | "), meaning);
  }
  return meaning + (option.plural.empty() || option.positional ? "" : "; repeatable");
}

}  // namespace

std::string spelling(const study::Option& option) {
  auto name = option.name;
  if (option.positional) {
    for (char& c : name) c = static_cast<char>(std::toupper(c));
    return name;
  }
  std::replace(name.begin(), name.end(), '_', '-');
  return "--" + name;
}

std::string help(const std::vector<Command>& commands) {
  std::string out =
      "Atoms with exact exchange, from helium to the semiclassical limit\n\n"
      "Usage: highz COMMAND [options]\n"
      "       highz COMMAND --help\n"
      "       highz --version\n\n";
  for (const auto& command : commands) out += help_entry(command.name, command.help, 15);
  return out + "\nExit status: 0 done, 1 a task failed, 2 bad input, 75 stopped by a signal (run it again to go on)\n";
}

std::string help(const Command& command) {
  std::string operands;
  std::string entries;
  for (const auto& option : command.options) {
    if (option.positional)
      operands += option.name == command.optional_operand ? " [" + spelling(option) + ']' : ' ' + spelling(option);
    const auto term =
        fmt::format("{}{}{}", option.name == "output" ? "-o, " : "", spelling(option), value_hint(option));
    entries += help_entry(term, meaning_of(option), 24);
  }
  return fmt::format("{}\n\nUsage: highz {}{} [options]\n\n{}", command.help, command.name, operands, entries);
}

}  // namespace highz::cli
