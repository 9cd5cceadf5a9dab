// The headers of highz::cli in version 0.1, each with its types, constants and free functions.

#include <highz/cli/formats.hpp>
namespace highz::cli {
inline void keep_formats() {
  keep<std::string(const study::Record&)>(cli::to_json);
  keep<std::string(const store::Contents&)>(cli::to_json);
  keep<std::string(const study::Record&)>(cli::to_text);
  keep<std::string(const store::Contents&, bool)>(cli::to_text);
  keep<std::string(const store::Contents&)>(cli::to_csv);
  keep<std::string(const std::vector<std::vector<std::string>>&, int)>(cli::aligned);
}
}  // namespace highz::cli

#include <highz/cli/program.hpp>
namespace highz::cli {
inline void keep_program() {
  keep<ExitStatus(const std::vector<std::string>&, const std::vector<study::Section>&)>(cli::run_program);
}
}  // namespace highz::cli

extern "C" int link_cli() {
  highz::cli::keep_formats();
  highz::cli::keep_program();
  return link_store() + link_parallel();
}
