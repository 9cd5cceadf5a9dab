#include "exact_exchange.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "catalogue.hpp"
#include "common_names.hpp"
#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "libxc_handle.hpp"
#include "notation.hpp"

namespace highz::functionals {
namespace {

using Form = radial::ShortRange::Form;

/// In 1/bohr. The range 1/ω then spans all that lies between the size of a nucleus and that of a Rydberg atom.
constexpr double smallest_omega = 1e-6, largest_omega = 1e6;

/// The interaction is coulomb/r + short_range·g(ωr)/r.
struct ExactName {
  std::string_view name, description;
  double coulomb, short_range = 0;
  Form form = Form::erfc;
};

constexpr std::array<ExactName, 4> exact_names{
    {{"hf", "exact exchange, as in 0.25*hf + 0.75*gga_x_pbe + gga_c_pbe", 1},
     {"sr_hf", "exact exchange with the short-range interaction erfc(omega r)/r", 0, 1},
     {"lr_hf", "exact exchange with the long-range interaction erf(omega r)/r", 1, -1},
     {"yukawa_hf", "exact exchange with the short-range interaction exp(-omega r)/r", 0, 1, Form::yukawa}}};

const ExactName* exact_name(const Summand& summand) {
  const std::string wanted = without_separators(summand.name);
  const auto* found =
      std::ranges::find(exact_names, wanted, [](const ExactName& known) { return without_separators(known.name); });
  return found == exact_names.end() ? nullptr : found;
}

ExactExchange named_exchange(const ExactName& known, const Summand& summand) {
  if (summand.part == Kind::correlation)
    throw InputError(fmt::format("{} is exchange, and belongs before the comma", summand.name));
  if (known.short_range == 0) {
    allow_only({}, summand.parameters, summand.name);
    return {known.coulomb};
  }
  allow_only({"omega"}, summand.parameters, summand.name);
  if (summand.parameters.empty())
    throw InputError(fmt::format("{0} needs its range parameter in 1/bohr, as in {0}:omega=0.3", summand.name));
  return {known.coulomb, {{known.short_range, {known.form, summand.parameters.at("omega")}}}};
}

[[noreturn]] void refuse_hybrid(std::string_view name, std::string_view system, bool range_separated) {
  throw InputError(
      range_separated
          ? fmt::format("{} is range-separated, and needs the orbitals of an atom, which {} does not give",
                        text::quote(name), system)
          : fmt::format("{} needs exact exchange, which highz does not have for {}", text::quote(name), system));
}

}  // namespace

void ExactExchange::add(double weight, const ExactExchange& other) {
  fraction += weight * other.fraction;
  for (const auto& [part, interaction] : other.short_range) {
    const auto same = std::ranges::find(short_range, interaction, &ShortRangePart::interaction);
    if (same == short_range.end())
      short_range.push_back({weight * part, interaction});
    else
      same->fraction += weight * part;
  }
  std::erase_if(short_range, [](const ShortRangePart& part) { return part.fraction == 0; });
}

std::vector<CatalogueEntry> exact_exchange_entries() {
  std::vector<CatalogueEntry> entries;
  entries.reserve(exact_names.size());
  for (const ExactName& known : exact_names)
    entries.push_back({.name = std::string(known.name),
                       .kind = Kind::exchange,
                       .family = "non-local",
                       .description = std::string(known.description),
                       .references = {"V. Fock, Z. Phys. 61, 126 (1930)"},
                       .parameters = std::vector<std::string>(known.short_range == 0 ? 0 : 1, "omega"),
                       .self_consistent = true});
  return entries;
}

bool is_exact_exchange(const Summand& summand) { return exact_name(summand) != nullptr; }

bool is_hybrid(const Summand& summand) {
  return is_exact_exchange(summand) ||
         (!summand.formula && std::ranges::any_of(in_libxc(summand.name, summand.part), is_libxc_hybrid));
}

ExactExchange exact_exchange_of(const Summand& summand) {
  ExactExchange sum;
  if (const ExactName* known = exact_name(summand)) {
    sum = named_exchange(*known, summand);
  } else if (is_hybrid(summand)) {
    for (const auto& [name, parameters] : libxc_functionals(summand)) {
      LibxcHandle handle(name, false);
      handle.set_parameters(parameters);
      const auto [fraction, short_range, omega, yukawa] = handle.exact_exchange();
      sum.add(1, {fraction, {{short_range, {yukawa ? Form::yukawa : Form::erfc, omega}}}});
    }
  }
  for (const auto& [fraction, interaction] : sum.short_range)
    if (!(interaction.omega >= smallest_omega && interaction.omega <= largest_omega))
      throw InputError(fmt::format("omega of {} lies between {:g} and {:g} per bohr, and cannot be {}", summand.name,
                                   smallest_omega, largest_omega, interaction.omega));
  return sum;
}

ExactExchange exact_exchange_of(std::string_view text) {
  ExactExchange sum;
  if (text.empty()) return sum;
  for (const Summand& summand : parse_sum(text)) sum.add(summand.weight, exact_exchange_of(summand));
  return sum;
}

NamedFunctional hybrid(const Summand& summand, const ShortRangeSource& source) {
  const std::vector<Libxc> parts = libxc_functionals(summand);
  const auto exchange_alone = [](const Libxc& part) { return LibxcHandle(part.name, false).kind() == Kind::exchange; };
  const auto functional = [=, name = summand.name,
                           exact = exact_exchange_of(summand)](const density::Profile& profile) {
    if (!exact.short_range.empty() && !source) refuse_hybrid(name, "this density", true);
    Array sum = Array::Zero(profile.size());
    for (const density::Fields& spin : profile.spins) {
      if (exact.fraction == 0) break;
      if (spin.exchange.size() == 0) refuse_hybrid(name, "this density", false);
      sum += exact.fraction * spin.exchange;
    }
    for (const auto& [fraction, interaction] : exact.short_range)
      sum += fraction * source(interaction, profile.points());
    for (const Libxc& part : parts) sum += semilocal_part(part, profile);
    return sum;
  };
  return {summand.name, std::ranges::all_of(parts, exchange_alone) ? Kind::exchange : Kind::exchange_correlation,
          functional};
}

void refuse_hybrids(const std::vector<std::string>& texts, std::string_view system, bool has_exchange) {
  for (const std::string& text : texts) {
    for (const Summand& summand : parse_sum(text)) {
      const ExactExchange exact = exact_exchange_of(summand);
      if (!exact.short_range.empty() || (!exact.empty() && !has_exchange))
        refuse_hybrid(summand.name, system, !exact.short_range.empty());
    }
  }
}

}  // namespace highz::functionals
