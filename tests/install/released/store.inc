// The headers of highz::store in version 0.1, each with its types, constants and free functions.

#include <highz/store/claim.hpp>
namespace released::store_claim {
using highz::store::Shard, highz::store::Claim;
}

#include <highz/store/hdf5.hpp>
namespace released::store_hdf5 {
using highz::store::Draft;
}
namespace highz::store {
inline void keep_hdf5() {
  keep<study::Record(const std::filesystem::path&)>(store::read_hdf5);
  keep<study::Record(const std::string&)>(store::from_hdf5);
}
}  // namespace highz::store

#include <highz/store/contents.hpp>
namespace released::store_contents {
using highz::store::Status, highz::store::Entry, highz::store::Contents, highz::store::format_major,
    highz::store::format_minor;
}
namespace highz::store {
inline void keep_contents() {
  keep<std::string(const study::Task&)>(store::stored_key);
  keep<Entry(const study::Task&, const study::Outcome&)>(store::entry_of);
  keep<std::string(Contents&, Draft)>(store::to_file);
  keep<Contents(study::Record, const std::filesystem::path&)>(store::from_file);
}
}  // namespace highz::store

#include <highz/store/files.hpp>
namespace released::store_files {
using highz::store::WriteError;
}
namespace highz::store {
inline void keep_files() {
  keep<void(const std::filesystem::path&, std::string_view, const std::filesystem::path&)>(store::write_whole);
  keep<void(const std::filesystem::path&, std::string_view)>(store::write_sealed);
  keep<std::optional<std::string>(const std::filesystem::path&)>(store::read_sealed);
  keep<std::string()>(store::host_name);
}
}  // namespace highz::store

#include <highz/store/parts.hpp>
namespace released::store_parts {
using highz::store::Parts, highz::store::Checkpoint;
}

#include <highz/store/output.hpp>
namespace released::store_output {
using highz::store::Destination, highz::store::Earlier, highz::store::Output;
}
namespace highz::store {
inline void keep_output() {
  keep<std::filesystem::path(const std::filesystem::path&)>(store::resolved);
  keep<Earlier(const Destination&, const study::Study&)>(store::find_earlier);
  keep<Contents(const std::filesystem::path&)>(store::read_results);
}
}  // namespace highz::store

extern "C" int link_store() {
  highz::store::keep_hdf5();
  highz::store::keep_contents();
  highz::store::keep_files();
  highz::store::keep_output();
  return link_study();
}
