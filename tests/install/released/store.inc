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
  CALL(store::read_hdf5, study::Record(const std::filesystem::path&));
  CALL(store::from_hdf5, study::Record(const std::string&));
}
}  // namespace highz::store

#include <highz/store/contents.hpp>
namespace released::store_contents {
using highz::store::Status, highz::store::Entry, highz::store::Contents, highz::store::format_major,
    highz::store::format_minor;
}
namespace highz::store {
inline void keep_contents() {
  CALL(store::stored_key, std::string(const study::Task&));
  CALL(store::entry_of, Entry(const study::Task&, const study::Outcome&));
  CALL(store::to_file, std::string(Contents&, Draft));
  CALL(store::from_file, Contents(study::Record, const std::filesystem::path&));
}
}  // namespace highz::store

#include <highz/store/files.hpp>
namespace released::store_files {
using highz::store::WriteError;
}
namespace highz::store {
inline void keep_files() {
  CALL(store::write_whole, void(const std::filesystem::path&, std::string_view, const std::filesystem::path&));
  CALL(store::write_sealed, void(const std::filesystem::path&, std::string_view));
  CALL(store::read_sealed, std::optional<std::string>(const std::filesystem::path&));
  CALL(store::host_name, std::string());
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
  CALL(store::resolved, std::filesystem::path(const std::filesystem::path&));
  CALL(store::find_earlier, Earlier(const Destination&, const study::Study&));
  CALL(store::read_results, Contents(const std::filesystem::path&));
}
}  // namespace highz::store

extern "C" int link_store() {
  highz::store::keep_hdf5();
  highz::store::keep_contents();
  highz::store::keep_files();
  highz::store::keep_output();
  return link_study();
}
