// An atom or ion in a configuration of the user's choice, in one piece of text.
#pragma once

#include <string>
#include <string_view>

#include "highz/atom/atom.hpp"
#include "highz/core/text.hpp"

namespace highz::papers {

/// "Sc+ [Ar] 4s2", or "Sc+" alone for the ground configuration. Throws InputError.
inline atom::Atom parse_configured(std::string_view given) {
  const auto words = text::words(given);
  if (words.size() < 2) return atom::parse(given);
  atom::Choices choices{.configuration = std::string(given.substr(words[1].data() - given.data()))};
  // The species names the charge, which the configuration must not change.
  choices.charge = atom::parse(words[0]).charge();
  return atom::parse(words[0], choices);
}

}  // namespace highz::papers
