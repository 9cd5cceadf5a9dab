// The TOML study file.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <toml++/toml.h>

#include <algorithm>
#include <set>

#include "core/suggestion.hpp"
#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/study/plan.hpp"

namespace highz::study {
namespace {

/// The position of the last character of the comment or string that starts at `at`.
std::size_t skip_quoted(std::string_view text, std::size_t at) {
  const char mark = text[at];
  if (mark == '#') return std::min(text.find('\n', at), text.size()) - 1;
  const std::string triple(3, mark);
  const bool multiline = text.substr(at).starts_with(triple);
  for (at += multiline ? 3 : 1; at < text.size(); ++at) {
    if (text[at] == '\\' && mark == '"') {
      ++at;
    } else if (multiline && text.substr(at).starts_with(triple)) {
      return std::min(text.find_first_not_of(mark, at), text.size()) - 1;
    } else if (!multiline && (text[at] == mark || text[at] == '\n')) {
      break;
    }
  }
  return at;
}

/// Outside strings and comments, mends two things that TOML forbids and that can mean nothing else: True or FALSE, and
/// the no-break spaces of text copied from a web page.
std::string mended(std::string_view text) {
  std::string out(text);
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '#' || text[at] == '"' || text[at] == '\'') {
      at = skip_quoted(text, at);
    } else if (text.substr(at).starts_with("\xC2\xA0")) {
      out.replace(at, 2, "  ");
    } else {
      for (const std::string_view word : {"true", "false"}) {
        if (text::lower(text.substr(at, word.size())) == word) out.replace(at, word.size(), word);
      }
    }
  }
  return out;
}

/// toml++ takes a word without quotes for a number or a flag, and complains of that.
std::string explained(const toml::parse_error& error) {
  auto cause = text::printable(error.description());
  for (const auto* scope : {"value:", "boolean:", "floating-point:"}) {
    if (cause.starts_with(fmt::format("Error while parsing {}", scope)))
      cause += R"(. Text needs straight quotes, as in "hf")";
  }
  return cause;
}

std::string normal_key(std::string_view key) {
  auto name = text::lower(text::trim(key));
  std::replace(name.begin(), name.end(), '-', '_');
  return name;
}

const std::string& key_of(const Option& option) { return option.plural.empty() ? option.name : option.plural; }

std::string describe(const toml::node& node) {
  if (node.is_string()) return "the string " + text::quote(node.as_string()->get());
  if (node.is_boolean()) return "true or false";
  if (node.is_number()) return "a number";
  return node.is_array() ? "a list" : node.is_table() ? "a table" : "a date or time";
}

Value single_value(const Option& option, const toml::node& node) {
  const bool flag = option.type == Type::flag;
  const bool numeric = option.type == Type::integer || option.type == Type::real;
  if (flag && node.is_boolean()) return node.as_boolean()->get();
  if (!flag && node.is_integer()) return checked(option, node.as_integer()->get());
  if (!flag && node.is_floating_point()) return checked(option, node.as_floating_point()->get());
  if (!flag && !numeric && node.is_string()) return checked(option, node.as_string()->get());
  const auto* wanted = flag ? "true or false" : option.type == Type::integer ? "an integer" : "a number";
  throw InputError(
      fmt::format("wrong type: expected {}, not {}", flag || numeric ? wanted : "a string", describe(node)));
}

class Reader {
 public:
  Reader(std::filesystem::path file, const std::vector<Section>& known) : file_(std::move(file)), known_(known) {}

  std::vector<Table> read(std::string_view text) const {
    check_shape(text);
    toml::table root;
    try {
      root = toml::parse(mended(text));
    } catch (const toml::parse_error& error) {
      refuse(error.source().begin.line, explained(error));
    }
    std::vector<std::pair<const toml::table*, const Section*>> found;
    for (const auto& [key, node] : root) {
      const auto& section = find_section(key);
      for (const auto* table : tables_of(section, node)) found.emplace_back(table, &section);
    }
    std::stable_sort(found.begin(), found.end(),
                     [](const auto& a, const auto& b) { return a.first->source().begin < b.first->source().begin; });
    std::vector<Table> tables;
    std::set<const Section*> seen;
    for (const auto& [table, section] : found) {
      if (!seen.insert(section).second && !section->repeated) {
        refuse(line(*table), fmt::format("[{}] may appear only once", section->name));
      }
      tables.push_back({section, settings(*section, *table), origin(line(*table))});
    }
    if (tables.empty()) {
      throw InputError(fmt::format("{}: the study is empty; it needs one of the tables {}",
                                   text::printable(file_.string()), fmt::join(table_names(), ", ")));
    }
    return tables;
  }

 private:
  template <class Item>
  static std::size_t line(const Item& item) {
    return item.source().begin.line;
  }

  std::string origin(std::size_t line) const {
    return fmt::format("{}, line {}: ", text::printable(file_.string()), line);
  }

  [[noreturn]] void refuse(std::size_t line, std::string_view cause) const {
    throw InputError(origin(line) + std::string(cause));
  }

  /// toml++ recurses once for every level, and does not limit dotted keys.
  void check_shape(std::string_view text) const {
    int brackets = 0;
    int dots = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
      const char c = text[at];
      if (c == '#' || c == '"' || c == '\'') at = skip_quoted(text, at);
      if (c == '[' || c == '{') ++brackets;
      if (c == ']' || c == '}') brackets = std::max(brackets - 1, 0);
      if (c == '.') ++dots;
      if (c == ',' || c == '=' || c == '\n') dots = 0;
      if (brackets + dots > max_nesting) {
        refuse(1 + std::count(text.begin(), text.begin() + at, '\n'),
               fmt::format("nested more deeply than the limit of {} levels", max_nesting));
      }
    }
  }

  std::vector<std::string> table_names() const {
    std::vector<std::string> names;
    names.reserve(known_.size());
    for (const auto& section : known_) names.push_back(section.name);
    return names;
  }

  const Section& find_section(const toml::key& key) const {
    const auto name = normal_key(key.str());
    for (const auto& section : known_) {
      if (section.name == name) return section;
    }
    for (const auto& section : known_) {
      for (const auto& option : section.options) {
        if (key_of(option) != name) continue;
        refuse(line(key), fmt::format("the key '{}' belongs under a table, such as {}", name,
                                      section.repeated ? "[[" + section.name + "]]" : "[" + section.name + "]"));
      }
    }
    const auto suggestion = text::did_you_mean(name, table_names());
    refuse(line(key), fmt::format("unknown table or key {}{} The tables are {}", text::quote(key.str()),
                                  suggestion.empty() ? "." : suggestion, fmt::join(table_names(), ", ")));
  }

  std::vector<const toml::table*> tables_of(const Section& section, const toml::node& node) const {
    if (node.is_table()) return {node.as_table()};
    if (!node.is_array_of_tables()) {
      refuse(line(node), fmt::format("wrong type: '{}' must be a table, not {}", section.name, describe(node)));
    }
    std::vector<const toml::table*> tables;
    for (const auto& element : *node.as_array()) tables.push_back(element.as_table());
    return tables;
  }

  const Option& find_option(const Section& section, const toml::key& key) const {
    const auto name = normal_key(key.str());
    std::vector<std::string> keys;
    for (const auto& option : section.options) {
      if (key_of(option) == name) return option;
      keys.push_back(key_of(option));
    }
    auto advice = text::did_you_mean(name, keys);
    if (advice.empty())
      advice = keys.empty() ? ", which has no keys" : fmt::format(". Its keys are {}", fmt::join(keys, ", "));
    refuse(line(key), fmt::format("unknown key {} in [{}]{}", text::quote(key.str()), section.name, advice));
  }

  std::vector<Value> values(const Option& option, const toml::node& node) const {
    std::vector<const toml::node*> nodes{&node};
    if (node.is_array() && !option.plural.empty()) {
      nodes.clear();
      for (const auto& element : *node.as_array()) nodes.push_back(&element);
    }
    std::vector<Value> out;
    for (const auto* element : nodes) {
      try {
        auto value = single_value(option, *element);
        if (option.type == Type::path) value = (file_.parent_path() / to_string(value)).string();
        out.push_back(std::move(value));
      } catch (const InputError& error) {
        refuse(line(*element), fmt::format("{}: {}", key_of(option), error.what()));
      }
    }
    return out;
  }

  Settings settings(const Section& section, const toml::table& table) const {
    Settings out;
    for (const auto& [key, node] : table) {
      const auto& option = find_option(section, key);
      if (out.has(option.name)) refuse(line(key), fmt::format("'{}' is given twice", key_of(option)));
      out.set_list(option.name, values(option, node));
    }
    return out;
  }

  std::filesystem::path file_;
  const std::vector<Section>& known_;
};

}  // namespace

std::vector<Table> parse_tables(std::string_view text, const std::filesystem::path& file,
                                const std::vector<Section>& known) {
  return Reader(file, known).read(text);
}

}  // namespace highz::study
