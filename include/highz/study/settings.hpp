// Options, declared once for the command line and the study file, and the values that a user gave them.
#pragma once

#include <limits>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "highz/record/record.hpp"

namespace highz::study {

// Settings hold the values of a record, and sections write records.
using record::Attribute;
using record::Data;
using record::Dataset;
using record::Display;
using record::Record;
using record::safe_name;
using record::to_string;
using record::Value;

enum class Type {
  flag,
  integer,
  real,
  word,  ///< trimmed and in lower case; a number counts too
  text,  ///< trimmed; a number counts too
  path,  ///< in a study file, relative to the file's folder
};

struct Option {
  /// "n_max": the key in a study file, and --n-max on the command line.
  std::string name;
  Type type = Type::word;
  /// One line, with the default.
  std::string help;
  /// Makes the option repeatable: the key that takes a list in a study file. It may equal `name`.
  std::string plural;
  /// Given without its name on the command line, and required there. It takes one value, even if it has a plural.
  bool positional = false;
  bool study_only = false;
  /// The allowed words, if they are few.
  std::vector<std::string> choices;
  /// The limits of a number, both allowed.
  double min = -std::numeric_limits<double>::infinity();
  double max = std::numeric_limits<double>::infinity();
};

/// The value as the option's type. Throws InputError for another type, or for one outside the choices or limits.
Value checked(const Option& option, const Value& value);

/// One table of a study file, or one command line. Values are checked, and looked up by Option::name.
class Settings {
 public:
  Settings& set(const std::string& name, Value value);
  Settings& set_list(const std::string& name, std::vector<Value> values);

  bool has(std::string_view name) const;
  bool flag(std::string_view name, bool fallback = false) const;
  int integer(std::string_view name, int fallback = 0) const;
  double real(std::string_view name, double fallback = 0) const;
  /// A word, a text or a path.
  std::string text(std::string_view name, std::string_view fallback = {}) const;
  /// The values of a repeatable option; empty if it was not given.
  std::vector<int> integers(std::string_view name) const;
  std::vector<double> reals(std::string_view name) const;
  std::vector<std::string> texts(std::string_view name) const;

 private:
  const std::vector<Value>& list(std::string_view name) const;

  std::map<std::string, std::vector<Value>, std::less<>> values_;
};

}  // namespace highz::study
