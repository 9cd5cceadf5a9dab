#include "highz/record/record.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <optional>
#include <stdexcept>

#include "highz/core/text.hpp"

namespace highz::record {
namespace {

template <class Items>
auto* named(Items& items, std::string_view name) {
  const auto found = std::find_if(items.begin(), items.end(), [&](const auto& item) { return item.name == name; });
  return found == items.end() ? nullptr : &*found;
}

template <class Item>
void replace_or_append(std::vector<Item>& items, Item item) {
  if (item.name.empty() || item.name.find('/') != std::string::npos) {
    throw std::logic_error(fmt::format("'{}' cannot be a name in a record", item.name));
  }
  if (auto* old = named(items, item.name)) {
    *old = std::move(item);
  } else {
    items.push_back(std::move(item));
  }
}

/// The group that holds the last part of the path, if there is one, and that part.
std::pair<const Record*, std::string_view> parent(const Record& root, std::string_view path) {
  const auto slash = path.rfind('/');
  if (slash == std::string_view::npos) return {&root, path};
  return {root.find_group(path.substr(0, slash)), path.substr(slash + 1)};
}

std::optional<Value> find_value(const Record& root, std::string_view path) {
  const auto [group, key] = parent(root, path);
  if (group == nullptr) return std::nullopt;
  if (const auto* attribute = named(group->attributes, key)) return attribute->value;
  const auto* dataset = named(group->datasets, key);
  if (dataset != nullptr && dataset->data.shape.empty()) return dataset->data.at(0);
  return std::nullopt;
}

[[noreturn]] void missing(std::string_view kind, std::string_view path) {
  throw std::out_of_range(fmt::format("the result has no {} '{}'", kind, path));
}

template <class Type>
Type typed(const Record& record, std::string_view path, std::string_view kind) {
  const auto value = find_value(record, path);
  if (!value || !std::holds_alternative<Type>(*value)) missing(kind, path);
  return std::get<Type>(*value);
}

Record& add_line(Record& record, std::string_view key, std::string_view line) {
  return record.set(key, record.has(key) ? fmt::format("{}\n{}", record.text(key), line) : std::string(line));
}

}  // namespace

Data::Data(std::vector<double> numbers) : values(std::move(numbers)) { shape = {size()}; }
Data::Data(std::vector<std::int64_t> numbers) : values(std::move(numbers)) { shape = {size()}; }
Data::Data(const std::vector<int>& numbers) : Data(std::vector<std::int64_t>(numbers.begin(), numbers.end())) {}
Data::Data(std::vector<std::string> strings) : values(std::move(strings)) { shape = {size()}; }

std::size_t Data::size() const {
  if (deferred) return deferred->size;
  return std::visit([](const auto& flat) { return flat.size(); }, values);
}

Data Data::loaded() const {
  if (!deferred) return *this;
  Data data = deferred->load();
  data.shape = shape;
  return data;
}

Value Data::at(std::size_t index) const {
  if (deferred) return deferred->load().at(index);
  return std::visit([&](const auto& flat) { return Value(flat.at(index)); }, values);
}

Record& Record::set(std::string_view key, Value value) {
  replace_or_append(attributes, {std::string(key), std::move(value)});
  return *this;
}

Record& Record::set(std::string_view key, const Value& value, std::string_view units, std::string_view long_name) {
  auto data = std::visit(
      []<class Type>(const Type& one) {
        return Data(std::vector<std::conditional_t<std::is_same_v<Type, bool>, std::int64_t, Type>>{one});
      },
      value);
  data.shape.clear();
  return add(key, std::move(data), {}, units, long_name);
}

Record& Record::axis(std::string_view key, Data data, std::string_view units, std::string_view long_name) {
  if (data.shape.size() != 1) throw std::logic_error(fmt::format("the scale '{}' needs one axis", key));
  replace_or_append(
      datasets, {std::string(key), std::move(data), {std::string(key)}, std::string(units), std::string(long_name)});
  return *this;
}

Record& Record::index_axis(std::string_view key, std::size_t size, std::string_view long_name) {
  std::vector<std::int64_t> indices(size);
  std::iota(indices.begin(), indices.end(), 0);
  return axis(key, std::move(indices), "1", long_name);
}

Record& Record::add(std::string_view key, Data data, std::vector<std::string> axes, std::string_view units,
                    std::string_view long_name) {
  bool fits = axes.size() == data.shape.size();
  std::size_t size = 1;
  for (std::size_t i = 0; fits && i < axes.size(); ++i) {
    const auto* scale = named(datasets, axes[i]);
    fits = scale != nullptr && scale->is_scale() && scale->data.size() == data.shape[i];
    size *= data.shape[i];
  }
  if (!fits || size != data.size()) throw std::logic_error(fmt::format("'{}' does not fit its axes", key));
  replace_or_append(datasets,
                    {std::string(key), std::move(data), std::move(axes), std::string(units), std::string(long_name)});
  return *this;
}

Record& Record::group(std::string_view path) {
  if (path.empty()) return *this;
  const auto head = path.substr(0, path.find('/'));
  auto* child = named(groups, head);
  if (child == nullptr) child = &groups.emplace_back(Record{.name = std::string(head)});
  return head.size() == path.size() ? *child : child->group(path.substr(head.size() + 1));
}

Record& Record::put(std::string_view path, Record record) {
  auto& place = group(path);
  record.name = place.name;
  place = std::move(record);
  return *this;
}

Record& Record::warn(std::string_view message) { return add_line(*this, "warning", message); }
Record& Record::note(std::string_view message) { return add_line(*this, "note", message); }

const Record* Record::find_group(std::string_view path) const {
  if (path.empty()) return this;
  const auto head = path.substr(0, path.find('/'));
  const auto* child = named(groups, head);
  return child == nullptr || head.size() == path.size() ? child : child->find_group(path.substr(head.size() + 1));
}

const Dataset* Record::find_dataset(std::string_view path) const {
  const auto [holder, key] = parent(*this, path);
  return holder == nullptr ? nullptr : named(holder->datasets, key);
}

bool Record::has(std::string_view path) const {
  return find_value(*this, path) || find_dataset(path) != nullptr || find_group(path) != nullptr;
}

const Record& Record::at(std::string_view path) const {
  const auto* found = find_group(path);
  if (found == nullptr) missing("group", path);
  return *found;
}

Value Record::value(std::string_view path) const {
  auto found = find_value(*this, path);
  if (!found) missing("value", path);
  return std::move(*found);
}

bool Record::has_number(std::string_view path) const {
  const auto found = find_value(*this, path);
  return found && (std::holds_alternative<double>(*found) || std::holds_alternative<std::int64_t>(*found));
}

double Record::number(std::string_view path) const {
  if (std::holds_alternative<std::int64_t>(value(path))) return static_cast<double>(integer(path));
  return typed<double>(*this, path, "number");
}

std::int64_t Record::integer(std::string_view path) const { return typed<std::int64_t>(*this, path, "integer"); }
bool Record::flag(std::string_view path) const { return typed<bool>(*this, path, "flag"); }
std::string Record::text(std::string_view path) const { return typed<std::string>(*this, path, "text"); }

Array Record::array(std::string_view path) const {
  const auto* dataset = find_dataset(path);
  if (dataset == nullptr) missing("array", path);
  Array out(dataset->data.size());
  std::optional<Data> loaded;
  const auto& values = (dataset->data.deferred ? loaded.emplace(dataset->data.loaded()) : dataset->data).values;
  if (const auto* reals = std::get_if<std::vector<double>>(&values)) {
    std::copy(reals->begin(), reals->end(), out.data());
  } else if (const auto* integers = std::get_if<std::vector<std::int64_t>>(&values)) {
    std::copy(integers->begin(), integers->end(), out.data());
  } else {
    missing("array of numbers", path);
  }
  return out;
}

Matrix Record::matrix(std::string_view path) const {
  const Array flat = array(path);
  const auto& shape = find_dataset(path)->data.shape;
  if (shape.size() != 2) missing("matrix", path);
  return Eigen::Map<const Matrix>(flat.data(), static_cast<Index>(shape[1]), static_cast<Index>(shape[0])).transpose();
}

const std::vector<std::string>& Record::strings(std::string_view path) const {
  const auto* dataset = find_dataset(path);
  const auto* found = dataset == nullptr ? nullptr : std::get_if<std::vector<std::string>>(&dataset->data.values);
  if (found == nullptr) missing("strings", path);
  return *found;
}

std::string safe_name(std::string_view text) {
  auto name = text::printable(text::trim(text.substr(0, 120)));
  std::replace(name.begin(), name.end(), '/', '_');
  return name.find_first_not_of('.') == std::string::npos ? "_" + name : name;
}

std::string to_string(const Value& value) {
  return std::visit([](const auto& one) { return fmt::format("{}", one); }, value);
}

}  // namespace highz::record
