// Records as bytes.
#pragma once

#include <string>
#include <string_view>

#include "highz/record/record.hpp"

namespace highz::record {

/// A record as bytes, for another process of the same program.
std::string pack(const Record& record);
Record unpack(std::string_view bytes);
/// Tells records apart as text::fingerprint does texts, without a copy.
std::string fingerprint(const Record& record);

}  // namespace highz::record
