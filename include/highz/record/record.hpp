// A result: a tree that mirrors an HDF5 group. Files, JSON, CSV and the readable summary are all made from it.
//
//     Record atom;
//     atom.set("Z", 10).set("method", "oep");                            // attributes
//     atom.group("energy").set("total", e, "hartree", "total energy");   // a dataset without axes
//     atom.axis("r", r, "bohr", "radius");                               // a dimension scale
//     atom.add("rho", rho, {"r"}, "bohr^-3", "density");
//
// JSON shows attributes and datasets without axes as keys, and groups as objects; it leaves arrays to the file, unless
// their group is a Display::table. Where a quantity has no value, set a word in its place, such as "divergent".
#pragma once

#include <cstdint>
#include <list>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "highz/core/arrays.hpp"

namespace highz::record {

using Value = std::variant<bool, std::int64_t, double, std::string>;

/// Numbers or strings with their shape, in row-major order.
struct Data {
  /// Numbers that stay in a file until they are needed.
  struct Deferred {
    std::size_t size;
    std::string checksum;

    Deferred(std::size_t count, std::string sum) : size(count), checksum(std::move(sum)) {}
    virtual ~Deferred() = default;
    /// Along one axis.
    virtual Data load() const = 0;
  };

  std::variant<std::vector<double>, std::vector<std::int64_t>, std::vector<std::string>> values;
  std::vector<std::size_t> shape;
  /// Stands in for `values` in the long arrays of a finished task. The getters of Data and Record read through it.
  std::shared_ptr<const Deferred> deferred;

  Data() = default;
  Data(std::vector<double> numbers);
  Data(std::vector<std::int64_t> numbers);
  Data(const std::vector<int>& numbers);
  Data(std::vector<std::string> strings);
  /// A column vector has one axis; anything else has two, rows first, whatever their lengths.
  template <class Derived>
  Data(const Eigen::DenseBase<Derived>& array) {
    std::vector<double> flat(array.size());
    using Rows = Eigen::Array<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
    Eigen::Map<Rows>(flat.data(), array.rows(), array.cols()) = array.derived().array().template cast<double>();
    values = std::move(flat);
    shape.push_back(array.rows());
    if (Derived::ColsAtCompileTime != 1) shape.push_back(array.cols());
  }

  std::size_t size() const;
  Value at(std::size_t index) const;
  /// A copy that has its values in memory.
  Data loaded() const;
  bool operator==(const Data&) const = default;
};

struct Attribute {
  std::string name;
  Value value;

  bool operator==(const Attribute&) const = default;
};

struct Dataset {
  std::string name;
  Data data;
  /// For each axis, the name of its scale in the same group. A scale is its own axis.
  std::vector<std::string> axes;
  std::string units, long_name;

  bool is_scale() const { return axes.size() == 1 && axes[0] == name; }
  bool operator==(const Dataset&) const = default;
};

/// How JSON and the readable summary show a group.
enum class Display {
  object,  ///< its single values and its groups; nothing if it has none
  table,   ///< its one-dimensional arrays as well
  list,    ///< its groups are systems, shown as a list with a "label" each
  hidden,  ///< not at all
  rows,    ///< the arrays that its attribute "columns" names, and nothing else; in JSON, an object for each row
};

/// Everything keeps the order in which it was added. Adding under a name that exists replaces what was there.
struct Record {
  /// The name in the parent group.
  std::string name;
  Display display = Display::object;
  std::vector<Attribute> attributes;
  std::vector<Dataset> datasets;
  /// A list, so that references to groups stay valid.
  std::list<Record> groups;

  /// An attribute: for names, settings, counts and flags.
  Record& set(std::string_view key, Value value);
  /// A dataset without axes: for a physical quantity. Pure numbers and strings have the units "1".
  Record& set(std::string_view key, const Value& value, std::string_view units, std::string_view long_name);
  /// A dimension scale. Add it before the arrays that use it.
  Record& axis(std::string_view key, Data data, std::string_view units, std::string_view long_name);
  /// A dimension scale that only counts: 0 … size − 1.
  Record& index_axis(std::string_view key, std::size_t size, std::string_view long_name);
  /// An array. Throws std::logic_error unless each axis is a scale of this group, of the right length.
  Record& add(std::string_view key, Data data, std::vector<std::string> axes, std::string_view units,
              std::string_view long_name);
  /// The group at a path such as "a/b", made if it is missing.
  Record& group(std::string_view path);
  /// Puts a whole record at a path.
  Record& put(std::string_view path, Record record);
  /// Adds a line to the attribute "warning", which the program also prints on standard error.
  Record& warn(std::string_view message);
  /// The same for the attribute "note": for what is worth knowing, but expected and no cause for concern.
  Record& note(std::string_view message);

  // Getters take paths such as "cusp/F_s". Those that do not return a pointer throw std::out_of_range if the item is
  // missing or of another type.
  const Record* find_group(std::string_view path) const;
  const Dataset* find_dataset(std::string_view path) const;
  /// Whether there is an attribute, a dataset or a group.
  bool has(std::string_view path) const;
  const Record& at(std::string_view path) const;
  /// An attribute, or a dataset without axes.
  Value value(std::string_view path) const;
  /// Whether there is such a value and it is a number, and not a word in its place.
  bool has_number(std::string_view path) const;
  double number(std::string_view path) const;
  std::int64_t integer(std::string_view path) const;
  bool flag(std::string_view path) const;
  std::string text(std::string_view path) const;
  /// Any numeric dataset, flattened.
  Array array(std::string_view path) const;
  Matrix matrix(std::string_view path) const;
  const std::vector<std::string>& strings(std::string_view path) const;

  bool operator==(const Record&) const = default;
};

/// A user's text as the name of a group or dataset: printable, without '/', not "." and not too long.
std::string safe_name(std::string_view text);

/// "true", "10", the shortest decimal that reads back to the same double, or the string.
std::string to_string(const Value& value);

}  // namespace highz::record
