#pragma once

#include <string_view>

namespace highz {

/// Such as "0.2.0".
std::string_view version();

/// The commit that was built, with "-dirty" if files had changed since; "unknown" outside a git checkout.
std::string_view commit();

}  // namespace highz
