#include "cache.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <mutex>

#include "functionals/libxc_use.hpp"
#include "highz/core/text.hpp"
#include "highz/core/version.hpp"
#include "highz/record/pack.hpp"
#include "highz/store/files.hpp"

namespace highz::ranking {
namespace {

namespace fs = std::filesystem;

fs::path path_from_environment(const char* variable) {
  const char* value = std::getenv(variable);  // NOLINT(concurrency-mt-unsafe): highz never changes its environment
  return value == nullptr ? "" : value;
}

/// A file begins with its own name, so that one that was copied from another version is not taken for this one's.
std::optional<record::Record> read_kept(const fs::path& file) {
  const std::string name = file.filename();
  const std::optional<std::string> bytes = store::read_sealed(file);
  if (!bytes || !bytes->starts_with(name)) return std::nullopt;
  return record::unpack(std::string_view(*bytes).substr(name.size()));
}

void keep(const fs::path& file, const record::Record& record) {
  // The threads of one process share the name of the temporary file.
  static std::mutex writing;
  const std::scoped_lock lock(writing);
  std::error_code error;
  fs::create_directories(file.parent_path(), error);
  if (error) throw store::cannot_write(file, error.message());
  store::write_sealed(file, file.filename().string() + record::pack(record));
}

}  // namespace

fs::path default_cache_folder() {
  if (fs::path own = path_from_environment("HIGHZ_CACHE"); !own.empty()) return own;
  // By the XDG specification, a relative path counts as none.
  if (const fs::path xdg = path_from_environment("XDG_CACHE_HOME"); xdg.is_absolute()) return xdg / "highz";
  const fs::path home = path_from_environment("HOME");
  return home.empty() ? home : home / ".cache" / "highz";
}

record::Record cached(const CacheItem& item, const Options& options, const std::function<record::Record()>& compute) {
  const auto cannot_keep = [&](std::string_view cause) {
    options.warn(fmt::format("{}, so every run computes {} again; set HIGHZ_CACHE to a folder that you can write to",
                             cause, item.description));
  };
  if (options.cache_folder.empty()) {
    cannot_keep("there is no home folder for the cache");
    return compute();
  }
  const fs::path file =
      options.cache_folder / fmt::format("rank-{}-{}-libxc-{}-{}", item.name, version(), functionals::libxc_version(),
                                         text::fingerprint(item.definition));
  // Asked first, since another process may write the file at any moment.
  std::error_code ignored;
  if (fs::exists(file, ignored)) {
    if (auto kept = read_kept(file)) return std::move(*kept);
    options.warn(fmt::format("'{}' is damaged or unreadable, and is not used", text::printable(file.string())));
  }
  options.note(fmt::format("computing {}, to be kept in '{}'", item.description,
                           text::printable(options.cache_folder.string())));
  record::Record computed = compute();
  try {
    keep(file, computed);
  } catch (const store::WriteError& error) {
    cannot_keep(error.what());
  }
  return computed;
}

}  // namespace highz::ranking
