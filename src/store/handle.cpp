#include "store/handle.hpp"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <cstring>

namespace highz::store::h5 {
namespace {

/// Names with their places in the order of creation. The library could sort them, but then it crashes on a damaged
/// group.
struct Listing {
  std::vector<std::pair<std::int64_t, std::string>> entries;

  template <class Info>
  static herr_t add(hid_t /*owner*/, const char* name, const Info* info, void* listing) {
    static_cast<Listing*>(listing)->entries.emplace_back(info->corder_valid ? info->corder : 0, name);
    return 0;
  }

  std::vector<std::string> sorted() {
    std::ranges::sort(entries);
    std::vector<std::string> names;
    names.reserve(entries.size());
    for (auto& [place, name] : entries) names.push_back(std::move(name));
    return names;
  }
};

}  // namespace

Handle disk_access() {
  Handle access(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 10, 7) && !(H5_VERS_MINOR == 12 && H5_VERS_RELEASE == 0)
  check(H5Pset_file_locking(access, false, true));
#endif
  // The cache of metadata counts the bytes in the file, and takes about ten times as many. This holds several atoms.
  constexpr std::size_t cache_bytes = 1U << 20U;
  H5AC_cache_config_t cache{.version = H5AC__CURR_CACHE_CONFIG_VERSION};
  check(H5Pget_mdc_config(access, &cache));
  cache.set_initial_size = true;
  cache.initial_size = cache.min_size = cache.max_size = cache_bytes;
  check(H5Pset_mdc_config(access, &cache));
  // Without buffers for arrays, a write fails in H5Dwrite and not in closing a dataset, which cannot be undone.
  check(H5Pset_cache(access, 0, 0, 0, 1));
  check(H5Pset_sieve_buf_size(access, 0));
  return access;
}

std::string write_failure(const Error& error) {
  const std::string marker = "errno = ";
  const char* found = std::strstr(error.what(), marker.c_str());
  if (found == nullptr) return error.what();
  return std::strerror(static_cast<int>(std::strtol(found + marker.size(), nullptr, 10)));
}

std::vector<std::string> attribute_names(hid_t object) {
  Listing listing;
  check(H5Aiterate2(object, H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, Listing::add<H5A_info_t>, &listing));
  return listing.sorted();
}

std::vector<std::string> link_names(hid_t group) {
  Listing listing;
  check(H5Literate(group, H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, Listing::add<H5L_info_t>, &listing));
  return listing.sorted();
}

bool is_hard_link(hid_t group, const std::string& name) {
  H5L_info_t link{};
  check(H5Lget_info(group, name.c_str(), &link, H5P_DEFAULT));
  return link.type == H5L_TYPE_HARD;
}

}  // namespace highz::store::h5
