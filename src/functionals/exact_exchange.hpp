// The exact exchange in a functional: that of libxc's hybrids, and the terms "hf", "sr_hf", "lr_hf" and "yukawa_hf".
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "highz/functionals/registry.hpp"
#include "radial/short_range.hpp"

namespace highz::functionals {

struct CatalogueEntry;
struct Summand;

struct ExactExchange {
  /// Of Coulomb's interaction, at all distances.
  double fraction = 0;
  struct ShortRangePart {
    double fraction;
    radial::ShortRange interaction;
  };
  /// No two have the same interaction.
  std::vector<ShortRangePart> short_range = {};

  bool empty() const { return fraction == 0 && short_range.empty(); }
  void add(double weight, const ExactExchange& other);
};

/// The names that stand for exact exchange alone.
std::vector<CatalogueEntry> exact_exchange_entries();
bool is_exact_exchange(const Summand& summand);
/// Whether it is one of those or has a hybrid of libxc.
bool is_hybrid(const Summand& summand);

/// Without the summand's weight. Throws InputError for a wrong parameter.
ExactExchange exact_exchange_of(const Summand& summand);
/// Of a whole sum, which may be empty. Throws InputError.
ExactExchange exact_exchange_of(std::string_view text);

/// Gives the energy per volume of exact exchange with a short-range interaction, at ascending radii. That takes the
/// orbitals of an atom, which a profile does not have.
using ShortRangeSource = std::function<Array(radial::ShortRange interaction, const Array& radii)>;

/// A summand with exact exchange, without its weight. It throws InputError on a profile without the exact exchange
/// that it needs. `source` may be empty.
NamedFunctional hybrid(const Summand& summand, const ShortRangeSource& source);

/// As parse() in registry.hpp, for the profile of the orbitals behind `source`.
NamedFunctional parse(std::string_view text, const Screening& y_w, const Screening& x_u,
                      const ShortRangeSource& source);

/// A functional of libxc without its exact exchange.
Array semilocal_part(const Libxc& functional, const density::Profile& profile);

/// Throws InputError if one of the functionals needs exact exchange that `system` cannot give: any, or with
/// `has_exchange` that of a short range.
void refuse_hybrids(const std::vector<std::string>& texts, std::string_view system, bool has_exchange = false);

}  // namespace highz::functionals
