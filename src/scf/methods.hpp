// The methods that users name, each a list of terms.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "scf/model.hpp"

namespace highz::scf {

struct MethodEntry {
  /// A method without an enumerator of its own has Method::libxc, and is chosen by its name in Options::xc.
  Method method;
  /// Empty for the last entry, which takes whatever else Options::xc names.
  std::string_view name;
  Model (*model)(const Options& options, double electrons);
  /// A sturdier method. If it solves an atom on which this one has failed, the error gives `cause` and offers it.
  std::optional<Method> alternative = {};
  std::string_view cause = {};
};

std::span<const MethodEntry> methods();
const MethodEntry& entry_of(const Options& options);

/// The options that choose an entry.
Options options_for(const MethodEntry& entry);

/// Throws InputError for a functional that cannot be solved with.
Model model_of(const Options& options, double electrons = 1);
inline Traits traits_of(const Options& options) { return model_of(options).traits(); }

/// Options::spin, or its default for this atom.
Spin resolved_spin(const atom::Atom& atom, const Options& options, const Traits& traits);

}  // namespace highz::scf
