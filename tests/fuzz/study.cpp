// Text files, study files, species and configurations.
#include "highz/study/plan.hpp"

#include <stdexcept>

#include "fuzz.hpp"
#include "highz/atom/atom.hpp"
#include "highz/core/text.hpp"
#include "highz/papers/sections.hpp"

namespace highz {
namespace {

using namespace std::string_literals;

void require(bool sound, const char* claim) {
  if (!sound) throw std::logic_error(claim);
}

const bool encodings =
    fuzz::add({.name = "text",
               .seeds = {"a = 1.5D+02\r\n\xC3\x85 \xE9",
                         "\xFF\xFE"
                         "a\0=\0\x3D\xD8\x00\xDE\r\0\n\0"s,
                         "\0\0\0a\0\0\0b"s, "-12", "+.5e3"},
               .parse = [](const std::string& bytes) {
                 text::to_integer(bytes);
                 text::to_real(bytes);
                 text::words(bytes);
                 text::nearest(bytes, {"method", ""});
                 require(text::printable(text::quote(bytes)) == text::quote(bytes), "a quotation is printable");
                 require(text::decode(bytes).find('\r') == std::string::npos, "decoded text has no carriage return");
               }});

const bool studies = fuzz::add(
    {.name = "study file",
     .seeds = {"[hydrogenic]\nn_max = 50 # shells\ndigits = 20\n",
               "hydrogenic = {n_max = 3, shells = ['1s', \"2p\"]}\n",
               "[[atoms]]\nspecies = [\"Zn\", 'Fe2+', 460]\nmethod = \"\"\"hf\"\"\"\ncharge = 0.5\nnonlocal = true\n",
               "[[Atoms]]\nseries = ' Noble'\nmax-z = 54\n[hydrogenic]\n"},
     .tokens = {"[", "]", "{", "}", "a.", "'", "\"", "'''", "\"\"\"", "\\", "\\u0000", "#", "=", ",", "true",
                "1979-05-27", "[[atoms]]\n"},
     .parse = [](const std::string& bytes) {
       for (const auto& table : study::parse_tables(text::decode(bytes), "study.toml", papers::sections())) {
         for (const auto& option : table.section->options) {
           if (option.type != study::Type::integer || !table.settings.has(option.name)) continue;
           const int value = table.settings.integer(option.name);
           require(value >= option.min && value <= option.max, "an integer is within its limits");
         }
       }
     }});

const bool species = fuzz::add({.name = "species",
                                .seeds = {"Ne", "neon", "Z=168", "Fe2+", "Fe+2", "Fe++", "Cl-", "Ne0.5+"},
                                .tokens = {"Z=", "++", "e", "Og"},
                                .parse = [](const std::string& name) {
                                  const auto atom = atom::parse(name);
                                  require(atom.z >= 1 && atom.z <= atom::max_z && atom.electrons() > 0,
                                          "an atom has a nucleus and electrons");
                                }});

const bool configurations =
    fuzz::add({.name = "configuration",
               .seeds = {"[Ar] 3d6 4s2", "1s2 2s2 2p5.5", "[Z168] 9s", "22[l=21]4"},
               .tokens = {"[", "]", "l=", "s", "f", "[He]", "^"},
               .parse = [](const std::string& given) {
                 const auto shells = atom::parse_configuration(given);
                 require(atom::parse_configuration(atom::to_string(shells)) == shells, "a configuration reads back");
               }});

}  // namespace
}  // namespace highz
