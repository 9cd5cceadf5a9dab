// A record as bytes. One description of the layout serves both directions.
#include "highz/record/pack.hpp"

#include <cstring>
#include <stdexcept>
#include <type_traits>

#include "highz/core/text.hpp"

namespace highz::record {
namespace {

struct Packer {
  static constexpr bool reads = false;
  std::string bytes;

  void raw(const void* data, std::size_t size) { bytes.append(static_cast<const char*>(data), size); }
};

struct Counter {
  static constexpr bool reads = false;
  std::size_t bytes = 0;

  void raw(const void* /*data*/, std::size_t size) { bytes += size; }
};

/// As Packer, with a fingerprint in the place of each long array.
struct Digester {
  static constexpr bool reads = false;
  std::string bytes;

  void raw(const void* data, std::size_t size) {
    const std::string_view piece(static_cast<const char*>(data), size);
    bytes += size > 1024 ? text::fingerprint(piece) : std::string(piece);
  }
};

struct Unpacker {
  static constexpr bool reads = true;
  std::string_view bytes;

  void need(std::size_t size) const {
    if (size > bytes.size()) throw std::runtime_error("a packed record is cut short");
  }
  void raw(void* data, std::size_t size) {
    need(size);
    std::memcpy(data, bytes.data(), size);
    bytes.remove_prefix(size);
  }
};

template <std::size_t I = 0, class Variant>
void select(Variant& variant, std::size_t index) {
  if constexpr (I < std::variant_size_v<Variant>) {
    if (index == I) variant.template emplace<I>();
    select<I + 1>(variant, index);
  }
}

template <class Stream, class Item>
void transfer(Stream& stream, Item& item) {
  using Plain = std::remove_const_t<Item>;
  const auto each = [&](auto&... members) { (transfer(stream, members), ...); };
  if constexpr (std::is_scalar_v<Plain>) {
    stream.raw(&item, sizeof item);
  } else if constexpr (std::is_same_v<Plain, Record>) {
    each(item.name, item.display, item.attributes, item.datasets, item.groups);
  } else if constexpr (std::is_same_v<Plain, Attribute>) {
    each(item.name, item.value);
  } else if constexpr (std::is_same_v<Plain, Dataset>) {
    if (item.data.deferred) throw std::logic_error("an array that stays in its file cannot be packed");
    each(item.name, item.data.values, item.data.shape, item.axes, item.units, item.long_name);
  } else if constexpr (requires { item.index(); }) {
    std::size_t index = item.index();
    each(index);
    if constexpr (Stream::reads) select(item, index);
    std::visit(each, item);
  } else {
    std::size_t size = item.size();
    each(size);
    if constexpr (Stream::reads) {
      stream.need(size);
      item.resize(size);
    }
    if constexpr (std::is_scalar_v<typename Plain::value_type>) {
      if (size > 0) stream.raw(item.data(), size * sizeof item[0]);
    } else {
      for (auto& element : item) each(element);
    }
  }
}

}  // namespace

std::string pack(const Record& record) {
  Counter counter;
  transfer(counter, record);
  Packer packer;
  packer.bytes.reserve(counter.bytes);
  transfer(packer, record);
  return std::move(packer.bytes);
}

std::string fingerprint(const Record& record) {
  Digester digester;
  transfer(digester, record);
  return text::fingerprint(digester.bytes);
}

Record unpack(std::string_view bytes) {
  Unpacker unpacker{bytes};
  Record record;
  transfer(unpacker, record);
  return record;
}

}  // namespace highz::record
