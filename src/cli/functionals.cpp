#include "functionals.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "functionals/catalogue.hpp"
#include "functionals/common_names.hpp"
#include "functionals/libxc_handle.hpp"
#include "functionals/notation.hpp"
#include "highz/core/text.hpp"

namespace highz::cli {
namespace {

using functionals::CatalogueEntry;

std::string catalogue_as_json(const std::vector<CatalogueEntry>& entries) {
  auto list = nlohmann::ordered_json::array();
  for (const CatalogueEntry& entry : entries)
    list.push_back({{"name", entry.name},
                    {"kind", functionals::kind_name(entry.kind)},
                    {"family", entry.family},
                    {"self_consistent", entry.self_consistent},
                    {"description", entry.description},
                    {"parameters", entry.parameters},
                    {"references", entry.references}});
  return list.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + '\n';
}

std::string entry_as_text(const CatalogueEntry& entry) {
  std::string out = fmt::format("{:24} {} {}{}\n    {}\n", entry.name, functionals::kind_name(entry.kind), entry.family,
                                entry.self_consistent ? ", also for --method" : "", entry.description);
  if (!entry.parameters.empty()) out += fmt::format("    parameters: {}\n", fmt::join(entry.parameters, ", "));
  for (const std::string& reference : entry.references) out += fmt::format("    {}\n", reference);
  return out + '\n';
}

/// Why a functional of libxc that goes by this very word, such as "wb97x-v", is not in the list.
std::string unsupported(std::string_view word) {
  const std::string name = functionals::plain_name(word);
  std::vector<std::string> names = functionals::in_libxc(name);
  if (names.empty()) names = functionals::libxc_names_ending_in(name);
  std::string out;
  for (const std::string& full : names)
    if (const std::string_view reason = functionals::libxc_obstacle(full); !reason.empty())
      out += fmt::format("libxc's {} {}, and is not supported.\n", full, reason);
  return out;
}

}  // namespace

std::string list_functionals(std::string_view word, bool json) {
  const std::vector<CatalogueEntry> entries = functionals::search_catalogue(word);
  if (json) return catalogue_as_json(entries);
  std::string out;
  for (const CatalogueEntry& entry : entries) out += entry_as_text(entry);
  out += unsupported(word);
  if (entries.empty()) {
    if (!out.empty()) return out;
    const std::string suggestion = functionals::suggest_functionals(word);
    return out + fmt::format("No supported functional matches {}{}\n", text::quote(word),
                             suggestion.empty() ? "." : suggestion);
  }
  return out + fmt::format(
                   "{} {}. --functional takes every name. Add names with +, as in gga_x_b88+gga_c_lyp, and give\n"
                   "parameters after colons, as in pc07:a=0.6:b=2.\n",
                   entries.size(), entries.size() == 1 ? "functional" : "functionals");
}

}  // namespace highz::cli
