#include "highz/import/file.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <initializer_list>

#include "lines.hpp"

namespace highz::import {
namespace {

/// Whether one of the first lines has a mark: a title, or the header of a job's output, may come before the data.
/// Letter case and the length of a run of spaces do not matter.
bool opens_with(std::string_view content, std::initializer_list<std::string_view> marks) {
  Lines lines(content);
  for (int count = 0; count < 100 && !lines.done(); ++count, lines.advance()) {
    const std::string line = text::lower(fmt::format("{}", fmt::join(text::words(lines.line().substr(0, 200)), " ")));
    for (const std::string_view mark : marks)
      if (line.find(mark) != std::string::npos) return true;
  }
  return false;
}

/// A format that IOData converts to Molden.
struct OtherFormat {
  std::string_view name, name_in_iodata, mark;
};

constexpr std::array<OtherFormat, 6> other_formats{{
    {"a formatted checkpoint file (fchk)", "fchk", "number of atoms i "},
    {"a formatted checkpoint file (fchk)", "fchk", "number of electrons i "},
    {"an AIM wave function (wfn)", "wfn", " mol orbitals "},
    {"an extended AIM wave function (wfx)", "wfx", "<number of nuclei>"},
    {"a Molekel file (mkl)", "molekel", "$mkl"},
    {"a Multiwfn file (mwfn)", "mwfn", "wfntype="},
}};

/// The path as one word of a shell command, which no program takes for an option.
std::string shell_word(std::string_view path) {
  std::string word = (path.starts_with('-') ? "./" : "") + text::printable(path);
  const auto plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '/' || c == '.' || c == '_' || c == '-';
  };
  if (std::ranges::all_of(word, plain)) return word;
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? std::string(R"('\'')") : std::string(1, c);
  return quoted + "'";
}

[[noreturn]] void ask_to_convert(const OtherFormat& format, std::string_view path) {
  throw InputError(fmt::format(
      "the file is {}. Convert it to a Molden file with IOData (pip install qc-iodata), and evaluate that:\n"
      "    iodata-convert --allow-changes --infmt {} {} {}",
      format.name, format.name_in_iodata, shell_word(path), shell_word(fmt::format("{}.molden", path))));
}

}  // namespace

File parse(std::string_view content, std::optional<double> charge, std::string_view path) {
  if (Lines(content).done()) throw InputError("the file is empty");
  if (opens_with(content, {"[molden", "[atoms]", "[gto]", "[title]"})) return parse_molden(content, charge);
  for (const OtherFormat& format : other_formats)
    if (opens_with(content, {format.mark})) ask_to_convert(format, path);
  if (!opens_with(content, {"s(", "k(2)", "basis/orb"}))
    throw InputError("the file is neither a Molden file nor a table of Slater-type orbitals");
  SlaterTable table = parse_slater_table(content);
  if (charge && std::abs(*charge - table.atom.charge()) > 1e-6)
    throw InputError(fmt::format("the table is of {}, but the charge is given as {}", label(table.atom), *charge));
  return table;
}

}  // namespace highz::import
