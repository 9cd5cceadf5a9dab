#include "remarks.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "console.hpp"
#include "highz/core/text.hpp"
#include "highz/core/version.hpp"

namespace highz::cli {

void tell_remarks(const record::Record& group, const std::string& path) {
  for (const auto& [kind, value] : group.attributes) {
    if (kind != "warning" && kind != "note") continue;
    const auto lines = record::to_string(value);
    for (const auto line : text::split(lines, '\n'))
      tell(text::printable(fmt::format("{}: {}{}{}", kind, path, path.empty() ? "" : ": ", line)));
  }
  for (const auto& child : group.groups) tell_remarks(child, path.empty() ? child.name : path + '/' + child.name);
}

void tell_of_builds(const store::Contents& contents) {
  const auto builds = store::builds(contents);
  if (builds.size() > 1) {
    std::vector<std::string> shares;
    shares.reserve(builds.size());
    for (const auto& [build, tasks] : builds) {
      shares.push_back(tasks == 0 ? "the fits and the file by " + build.name()
                                  : fmt::format("{} task{} by {}", tasks, tasks == 1 ? "" : "s", build.name()));
    }
    tell(fmt::format("warning: the results mix builds: {}. A run with --overwrite starts the file afresh",
                     fmt::join(shares, "; ")));
  } else if (contents.build.version != version()) {
    tell(fmt::format("note: these results come from {}; a run with this highz {} computes them anew",
                     contents.build.name(), version()));
  }
}

void tell_of_damage(const store::Contents& contents) {
  for (const auto& group : contents.damaged) {
    tell(fmt::format("warning: {} is damaged or was changed, and is left out; the next run computes it again",
                     text::printable(group)));
  }
}

}  // namespace highz::cli
