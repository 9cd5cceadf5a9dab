// Records that are computed once and kept in the user's cache folder.
#pragma once

#include <functional>
#include <string>

#include "benchmark.hpp"
#include "highz/record/record.hpp"

namespace highz::ranking {

struct CacheItem {
  /// For the file, such as "densities".
  std::string name;
  /// For people, such as "the benchmark's densities".
  std::string description;
  /// Whatever it depends on besides the versions of highz and libxc.
  std::string definition;
};

/// The kept record if its file is whole; otherwise what `compute` gives, which is then kept if possible.
record::Record cached(const CacheItem& item, const Options& options, const std::function<record::Record()>& compute);

}  // namespace highz::ranking
