// A wave function from another program, in whichever format.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <variant>

#include "highz/import/molden.hpp"
#include "highz/import/slater.hpp"

namespace highz::import {

inline constexpr std::size_t max_file_bytes = std::size_t{512} << 20U;
/// The longest table of Koga and Thakkar has 7 kB.
inline constexpr std::size_t max_table_bytes = std::size_t{1} << 20U;

using File = std::variant<SlaterTable, MoldenFile>;

/// Tells the format from the decoded text. Throws InputError, also if the system does not have the given charge.
/// For fchk, wfn, wfx, mkl and mwfn the message gives the command that converts the file at `path`.
File parse(std::string_view content, std::optional<double> charge = {}, std::string_view path = "FILE");

}  // namespace highz::import
