// The headers of highz::cli in version 0.1, each with its types, constants and free functions.

#include <highz/cli/formats.hpp>
namespace highz::cli {
inline void keep_formats() {
  CALL(cli::to_json, std::string(const study::Record&));
  CALL(cli::to_json, std::string(const store::Contents&));
  CALL(cli::to_text, std::string(const study::Record&));
  CALL(cli::to_text, std::string(const store::Contents&, bool));
  CALL(cli::to_csv, std::string(const store::Contents&));
  CALL(cli::aligned, std::string(const std::vector<std::vector<std::string>>&, int));
}
}  // namespace highz::cli

#include <highz/cli/program.hpp>
namespace highz::cli {
inline void keep_program() {
  CALL(cli::run_program, ExitStatus(const std::vector<std::string>&, const std::vector<study::Section>&));
}
}  // namespace highz::cli

extern "C" int link_cli() {
  highz::cli::keep_formats();
  highz::cli::keep_program();
  return link_store() + link_parallel();
}
