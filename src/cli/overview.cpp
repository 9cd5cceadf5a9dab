#include "overview.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>

#include "highz/cli/render.hpp"
#include "highz/core/text.hpp"
#include "highz/study/sections.hpp"
#include "tables.hpp"

namespace highz::cli {
namespace {

using record::Display;
using record::Record;
using Sections = std::vector<study::Section>;

constexpr std::size_t screen_lines = 38;
/// Tables are not cut below this to fit the screen.
constexpr std::size_t fewest_rows = 8;

std::size_t lines_in(const std::string& text) { return std::ranges::count(text, '\n'); }

const study::Section* section_named(std::string_view name, const Sections& sections) {
  const auto found = std::ranges::find(sections, name, &study::Section::name);
  return found == sections.end() ? nullptr : &*found;
}

/// Nothing if the section has no such function, or the record lacks what it needs, as after a failure.
std::optional<Record> view_of(const std::function<Record(const Record&)>& view, const Record& record) {
  try {
    return view ? std::optional(view(record)) : std::nullopt;
  } catch (const std::out_of_range&) {
    return std::nullopt;
  }
}

/// For a section that states no main result.
std::string beginning_of(const std::string& body) {
  constexpr std::size_t short_enough = 45;
  constexpr std::size_t kept = 14;
  if (lines_in(body) <= short_enough) return body;
  std::size_t end = 0;
  for (std::size_t line = 0; line < kept; ++line) end = body.find('\n', end) + 1;
  return fmt::format("{}  ... {} more lines, which 'highz show' prints\n", body.substr(0, end), lines_in(body) - kept);
}

std::string take_title(Record& headline) {
  auto title = headline.has("title") ? headline.text("title") : "";
  std::erase_if(headline.attributes, [](const record::Attribute& attribute) { return attribute.name == "title"; });
  return title;
}

std::string under(const std::string& name, const std::string& title, const std::string& body) {
  return body.empty() ? "" : fmt::format("{}\n{}\n", text::printable(title.empty() ? name : name + ": " + title), body);
}

/// A group of the root.
std::string group_text(const Record& root, const Record& group, const Sections& sections, int indent) {
  const auto* section = section_named(group.name, sections);
  if (section == nullptr || !section->repeated) return to_text(group, {indent});
  if (auto table = group.groups.size() > 1 ? view_of(section->headline, root) : std::nullopt) {
    take_title(*table);
    table->groups.clear();
    return to_text(*table, {indent});
  }
  Record systems;
  for (const auto& system : group.groups) systems.put(system.name, view_of(section->digest, system).value_or(system));
  return to_text(systems, {indent});
}

std::string task_counts(const store::Contents& contents) {
  std::string out;
  std::map<store::Status, std::size_t> count;
  for (const auto& task : contents.tasks) {
    ++count[task.status];
    if (task.status == store::Status::failed) out += text::printable(task.path + " failed: " + task.message) + '\n';
  }
  out += fmt::format("{} of {} tasks done", count[store::Status::done], contents.tasks.size());
  if (const auto failed = count[store::Status::failed]) out += fmt::format(", {} failed", failed);
  if (const auto pending = count[store::Status::pending]) out += fmt::format(", {} pending", pending);
  return out + '\n';
}

}  // namespace

std::string headlines(const store::Contents& contents, const Sections& sections) {
  struct Block {
    std::string name, title;
    std::optional<Record> headline;
    const Record* group;
  };
  std::vector<Block> blocks;
  for (const auto& group : contents.results.groups) {
    const auto* section = section_named(group.name, sections);
    if (section == nullptr || group.display == Display::hidden) continue;
    auto headline = view_of(section->headline, contents.results);
    auto title = headline ? take_title(*headline) : "";
    blocks.push_back({group.name, std::move(title), std::move(headline), &group});
  }
  std::string out;
  for (std::size_t rows = screen_lines; rows >= fewest_rows; --rows) {
    out.clear();
    for (const auto& [name, title, headline, group] : blocks) {
      out += under(name, title,
                   headline ? to_text(*headline, {.indent = 2, .max_rows = rows, .rounded = true})
                            : beginning_of(to_text(*group, {.indent = 2})));
    }
    if (lines_in(out) <= screen_lines) break;
  }
  return out + task_counts(contents);
}

std::string overview(const store::Contents& contents, const Sections& sections) {
  std::string out;
  for (const auto& group : contents.results.groups) {
    if (group.display != Display::hidden)
      out += under(group.name, "", group_text(contents.results, group, sections, 2));
  }
  return out + task_counts(contents);
}

std::string overview(const Record& root, std::string_view path, const Sections& sections) {
  const auto& group = root.at(path);
  const auto slash = path.rfind('/');
  if (slash == path.npos) return group_text(root, group, sections, 0);
  const auto* section = section_named(path.substr(0, slash), sections);
  const auto digest = section != nullptr && section->repeated ? view_of(section->digest, group) : std::nullopt;
  return to_text(digest ? *digest : group);
}

std::string to_text(const store::Contents& contents, bool brief) {
  // Without their sections, the other groups have no main result.
  Sections sections{study::atoms_section()};
  for (const auto& group : contents.results.groups) sections.push_back({.name = group.name});
  return brief ? headlines(contents, sections) : overview(contents, sections);
}

}  // namespace highz::cli
