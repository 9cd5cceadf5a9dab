#include "scf/methods.hpp"

#include <algorithm>
#include <vector>

#include "scf/terms/fock.hpp"
#include "scf/terms/hartree.hpp"
#include "scf/terms/hybrid.hpp"
#include "scf/terms/kli.hpp"
#include "scf/terms/meta_gga.hpp"
#include "scf/terms/oep.hpp"
#include "scf/terms/semilocal.hpp"

namespace highz::scf {

namespace {

Model any_functional(const Options& options, double electrons) {
  Model semilocal{Hartree()};
  semilocal.add(term_of({options.xc, electrons, options.factors}));
  return with_exact_exchange(semilocal, functionals::exact_exchange_of(options.xc));
}

}  // namespace

std::span<const MethodEntry> methods() {
  constexpr std::string_view of_oep = "The OEP equation is the cause";
  constexpr std::string_view of_functional = "The functional's potential is the cause";
  // clang-format off
  static const std::vector<MethodEntry> table{
      {Method::oep,   "oep",   [](auto&, double)   { return Model{Hartree(), Oep()}; }, Method::kli, of_oep},
      {Method::kli,   "kli",   [](auto&, double)   { return Model{Hartree(), Kli()}; }},
      {Method::hf,    "hf",    [](auto&, double)   { return Model{Hartree(), Fock()}; }},
      {Method::lda,   "lda",   [](auto&, double n) { return Model{Hartree(), Semilocal("lda_x+lda_c_vwn", n)}; }},
      {Method::lda_x, "lda-x", [](auto&, double n) { return Model{Hartree(), Semilocal("lda_x", n)}; }},
      {Method::pbe,   "pbe",   [](auto&, double n) { return Model{Hartree(), Semilocal("gga_x_pbe+gga_c_pbe", n)}; },
       Method::lda, of_functional},
      {Method::bare,  "bare",  [](auto&, double)   { return Model{}; }},
      {Method::libxc, "",      any_functional, Method::lda, of_functional},
  };
  // clang-format on
  return table;
}

const MethodEntry& entry_of(const Options& options) {
  return *std::ranges::find_if(methods(), [&](const MethodEntry& entry) {
    const bool by_name = entry.method == Method::libxc && !entry.name.empty();
    return entry.method == options.method && (!by_name || entry.name == options.xc);
  });
}

Options options_for(const MethodEntry& entry) {
  return {.method = entry.method, .xc = std::string(entry.method == Method::libxc ? entry.name : "")};
}

Model model_of(const Options& options, double electrons) {
  Model model = entry_of(options).model(options, electrons);
  if (options.smooth_potential) model.use_smooth_potential(*options.smooth_potential);
  return model;
}

Spin resolved_spin(const atom::Atom& atom, const Options& options, const Traits& traits) {
  // One local potential serves the open shells of both spins badly; the Fock operator acts on each shell by itself.
  const bool local_exchange = traits.exact_exchange && !traits.nonlocal;
  const bool hund = options.term == atom::Term::ground;
  return options.spin.value_or(local_exchange && hund && !atom.closed() ? Spin::polarized : Spin::restricted);
}

}  // namespace highz::scf
