#include "highz/core/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstring>
#include <fstream>
#include <limits>

#include "core/suggestion.hpp"
#include "highz/core/error.hpp"

namespace highz::text {
namespace {

using namespace std::string_view_literals;

constexpr auto spaces = " \t\n\r\f\v"sv;
constexpr auto no_break_space = "\xC2\xA0"sv;
constexpr auto utf8_mark = "\xEF\xBB\xBF"sv;

void append_utf8(std::string& out, char32_t code) {
  if (code < 0x80) {
    out += static_cast<char>(code);
    return;
  }
  const int tail = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  out += static_cast<char>((0xFF80U >> tail) | (code >> (6 * tail)));
  for (int i = tail - 1; i >= 0; --i) out += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
}

bool is_character(char32_t code) { return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF); }

/// The length of the UTF-8 sequence at the start, or 0 if there is none.
std::size_t sequence_length(std::string_view bytes) {
  const auto lead = static_cast<unsigned char>(bytes[0]);
  if (lead < 0x80) return 1;
  const std::size_t length = lead >= 0xF8 ? 0 : lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : lead >= 0xC0 ? 2 : 0;
  if (length == 0 || length > bytes.size()) return 0;
  char32_t code = lead & (0x7FU >> length);
  for (const unsigned char byte : bytes.substr(1, length - 1)) {
    if ((byte & 0xC0U) != 0x80) return 0;
    code = code << 6U | (byte & 0x3FU);
  }
  constexpr std::array<char32_t, 5> smallest{0, 0, 0x80, 0x800, 0x10000};
  return code >= smallest[length] && is_character(code) ? length : 0;
}

/// Bytes that are not UTF-8 are taken as Windows-1252, the superset of Latin-1 that editors write.
std::string from_bytes(std::string_view bytes) {
  constexpr auto from_0x80 = U"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ"sv;
  std::string out;
  out.reserve(bytes.size());
  while (!bytes.empty()) {
    const auto length = sequence_length(bytes);
    const auto byte = static_cast<unsigned char>(bytes[0]);
    if (length > 0) {
      out += bytes.substr(0, length);
    } else {
      append_utf8(out, byte < 0xA0 ? from_0x80[byte - 0x80] : byte);
    }
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return out;
}

struct Encoding {
  std::size_t width = 1;
  bool big_endian = false;

  char32_t unit(std::string_view bytes, std::size_t at) const {
    char32_t code = 0;
    for (std::size_t i = 0; i < width; ++i) {
      code = code << 8U | static_cast<unsigned char>(bytes[at + (big_endian ? i : width - 1 - i)]);
    }
    return code;
  }
};

/// By the byte-order mark, or else by most of the first code units being ASCII.
Encoding detect(std::string_view bytes) {
  for (const Encoding wide : {Encoding{4, false}, {4, true}, {2, false}, {2, true}}) {
    const auto units = std::min<std::size_t>(bytes.size() / wide.width, 4096);
    if (units > 0 && wide.unit(bytes, 0) == 0xFEFF) return wide;
    std::size_t ascii = 0;
    for (std::size_t i = 0; i < units; ++i) {
      const auto code = wide.unit(bytes, i * wide.width);
      ascii += code > 0 && code < 0x80 ? 1 : 0;
    }
    if (3 * ascii > units) return wide;
  }
  return {};
}

std::string from_wide(std::string_view bytes, Encoding encoding) {
  const auto broken = [&] { return InputError(fmt::format("not text, or damaged UTF-{}", 8 * encoding.width)); };
  if (bytes.size() % encoding.width != 0) throw broken();
  std::string out;
  for (std::size_t at = 0; at < bytes.size(); at += encoding.width) {
    char32_t code = encoding.unit(bytes, at);
    if (encoding.width == 2 && code >> 10U == 0x36 && at + 2 < bytes.size()) {
      at += 2;
      const char32_t low = encoding.unit(bytes, at);
      if (low >> 10U != 0x37) throw broken();
      code = 0x10000 + ((code & 0x3FFU) << 10U) + (low & 0x3FFU);
    }
    if (!is_character(code)) throw broken();
    append_utf8(out, code);
  }
  return out;
}

template <class Number>
std::optional<Number> to_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return value;
}

/// Insertions, deletions, substitutions and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector d(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        d[i][j] = i + j;
        continue;
      }
      d[i][j] = std::min({d[i - 1][j] + 1, d[i][j - 1] + 1, d[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        d[i][j] = std::min(d[i][j], d[i - 2][j - 2] + 1);
      }
    }
  }
  return d.back().back();
}

}  // namespace

std::string decode(std::string_view bytes) {
  const auto encoding = detect(bytes);
  const auto utf8 = encoding.width == 1 ? from_bytes(bytes) : from_wide(bytes, encoding);
  if (utf8.find('\0') != std::string::npos) throw InputError("binary data, not text");
  std::string out;
  out.reserve(utf8.size());
  for (std::size_t i = utf8.starts_with(utf8_mark) ? utf8_mark.size() : 0; i < utf8.size(); ++i) {
    if (utf8[i] != '\r') {
      out += utf8[i];
    } else if (utf8[i + 1] != '\n') {
      out += '\n';
    }
  }
  return out;
}

std::string read_file(const std::filesystem::path& path, std::size_t max_bytes) {
  const auto refuse = [&](std::string_view cause) {
    return InputError(fmt::format("cannot read '{}': {}", printable(path.string()), cause));
  };
  const auto too_large = fmt::format("it is larger than the limit of {} bytes", max_bytes);
  std::error_code error;
  if (std::filesystem::is_directory(path, error)) throw refuse("it is a folder, not a file");
  if (const auto size = std::filesystem::file_size(path, error); !error && size > max_bytes) throw refuse(too_large);
  std::ifstream file(path, std::ios::binary);
  if (!file) throw refuse(std::strerror(errno));
  std::string bytes;
  std::vector<char> block(1U << 16U);
  while (file) {
    file.read(block.data(), static_cast<std::streamsize>(block.size()));
    bytes.append(block.data(), file.gcount());
    if (bytes.size() > max_bytes) throw refuse(too_large);
  }
  if (file.bad()) throw refuse(std::strerror(errno));
  try {
    return decode(bytes);
  } catch (const InputError& cause) {
    throw refuse(cause.what());
  }
}

std::string_view trim(std::string_view text) {
  for (auto before = text.size() + 1; text.size() < before;) {
    before = text.size();
    text.remove_prefix(std::min(text.find_first_not_of(spaces), text.size()));
    text = text.substr(0, text.find_last_not_of(spaces) + 1);
    if (text.starts_with(no_break_space)) text.remove_prefix(no_break_space.size());
    if (text.ends_with(no_break_space)) text.remove_suffix(no_break_space.size());
  }
  return text;
}

std::string lower(std::string_view text) {
  std::string out(text);
  for (char& c : out) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return out;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (std::size_t start = 0; start <= text.size();) {
    const auto end = std::min(text.find(separator, start), text.size());
    pieces.push_back(trim(text.substr(start, end - start)));
    start = end + 1;
  }
  return pieces;
}

std::vector<std::string_view> words(std::string_view text) {
  std::vector<std::string_view> pieces;
  for (text = trim(text); !text.empty(); text = trim(text.substr(pieces.back().size()))) {
    const auto word = text.substr(0, text.find_first_of(spaces));
    pieces.push_back(word.substr(0, word.find(no_break_space)));
  }
  return pieces;
}

std::optional<std::int64_t> to_integer(std::string_view text) { return to_number<std::int64_t>(trim(text)); }

std::optional<double> to_real(std::string_view text) {
  auto digits = lower(trim(text));
  std::replace(digits.begin(), digits.end(), 'd', 'e');
  const auto value = to_number<double>(digits);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

std::string nearest(std::string_view name, const std::vector<std::string>& candidates) {
  const auto wanted = lower(name.substr(0, 80));
  std::string best;
  auto least = std::numeric_limits<std::size_t>::max();
  for (const auto& candidate : candidates) {
    if (const auto distance = edit_distance(wanted, lower(candidate)); distance < least) {
      least = distance;
      best = candidate;
    }
  }
  return best;
}

std::string did_you_mean(std::string_view name, const std::vector<std::string>& candidates) {
  // Any two letters are a slip away from many names, and only a long word is still recognised after two slips.
  constexpr std::size_t shortest_with_one_slip = 3;
  constexpr std::size_t shortest_with_two_slips = 8;
  constexpr std::size_t longest = 80;
  const auto bare = [](std::string_view word) {
    return lower(word.substr(std::min(word.find_first_not_of('-'), word.size()), longest));
  };
  const auto wanted = bare(name);
  const std::size_t slips = wanted.size() < shortest_with_one_slip    ? 0
                            : wanted.size() < shortest_with_two_slips ? 1
                                                                      : 2;
  std::vector<std::string> closest, completions;
  std::size_t least = slips;
  for (const auto& candidate : candidates) {
    const auto distance = edit_distance(wanted, bare(candidate));
    if (distance < least) closest.clear();
    if (distance <= least) closest.push_back(candidate);
    least = std::min(least, distance);
    if (slips > 0 && bare(candidate).starts_with(wanted)) completions.push_back(candidate);
  }
  const auto& likely = closest.empty() ? completions : closest;
  return likely.size() == 1 ? fmt::format("; did you mean {}?", quote(likely[0])) : "";
}

std::string printable(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const auto length = sequence_length(text);
    const auto lead = static_cast<unsigned char>(text[0]);
    const bool control =
        lead < 0x20 || lead == 0x7F || (length == 2 && lead == 0xC2 && static_cast<unsigned char>(text[1]) < 0xA0);
    out += length == 0 || control ? "?"sv : text.substr(0, length);
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return out;
}

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 80;
  return fmt::format("'{}{}'", printable(text.substr(0, longest)), text.size() > longest ? "..." : "");
}

std::string fingerprint(std::string_view bytes) {
  // Every step is a bijection of the state, so a change within one word always shows.
  std::uint64_t state = bytes.size();
  const auto mix = [&](std::uint64_t word) {
    state = (state ^ word) * 0x9E3779B97F4A7C15ULL;
    state ^= state >> 29U;
  };
  const auto word = [&](std::size_t size) {
    std::uint64_t value = 0;
    std::memcpy(&value, bytes.data(), size);
    bytes.remove_prefix(size);
    return value;
  };
  while (bytes.size() >= 8) mix(word(8));
  if (!bytes.empty()) mix(word(bytes.size()));
  mix(1);
  mix(2);
  return fmt::format("{:016x}", state);
}

}  // namespace highz::text
