// The ways in which users name functionals.
#include "functionals/catalogue.hpp"
#include "functionals/exact_exchange.hpp"
#include "functionals/notation.hpp"
#include "highz/core/error.hpp"
#include "highz/functionals/kohn_sham.hpp"
#include "highz/functionals/registry.hpp"
#include "testing.hpp"

using namespace highz;
using namespace highz::functionals;
using namespace highz::testing;

namespace {

std::string in_libxc_terms(std::string_view typed) {
  std::string sum;
  for (const Summand& summand : parse_sum(typed))
    for (const Libxc& functional : libxc_functionals(summand)) sum += (sum.empty() ? "" : "+") + functional.name;
  return sum;
}

}  // namespace

TEST_CASE("Common names and commas mean what they do in the literature and in PySCF") {
  const auto [typed, meant] = GENERATE(table<std::string, std::string>({
      {"SCAN", "mgga_x_scan+mgga_c_scan"},
      {"r2scan", "mgga_x_r2scan+mgga_c_r2scan"},
      {"r2scan-c", "mgga_c_r2scan"},
      {"blyp", "gga_x_b88+gga_c_lyp"},
      {"B-LYP", "gga_x_b88+gga_c_lyp"},
      {"pbe_sol", "gga_x_pbe_sol+gga_c_pbe_sol"},
      {"revpbe", "gga_x_pbe_r+gga_c_pbe"},
      {"m06l", "mgga_x_m06_l+mgga_c_m06_l"},
      {"b88", "gga_x_b88"},
      {"b97-d", "gga_xc_b97_d"},
      {"lc94", "gga_k_lc94"},
      {"b3lyp", "hyb_gga_xc_b3lyp"},
      {"PBE0", "hyb_gga_xc_pbeh"},
      {"m06-2x", "hyb_mgga_x_m06_2x+mgga_c_m06_2x"},
      {"b88, lyp", "gga_x_b88+gga_c_lyp"},
      {"pbe,pbe", "gga_x_pbe+gga_c_pbe"},
      {"lda,vwn", "lda_x+lda_c_vwn"},
      {"lda,pw", "lda_x+lda_c_pw"},
      {"wc,pbe", "gga_x_wc+gga_c_pbe"},
      {"lda,", "lda_x"},
      {",lyp", "gga_c_lyp"},
      {"gga_x_pbe:kappa=1.2,mu=0.2,gga_c_pbe:beta=0.05", "gga_x_pbe+gga_c_pbe"},
  }));
  CHECK(in_libxc_terms(typed) == meant);
}

TEST_CASE("A name that could mean two things is refused") {
  CHECK_THROWS_WITH(parse("wc"), mentions("did you mean 'gga_x_wc'?"));
  CHECK_THROWS_WITH(parse("lda,vwn3"), mentions("'lda_c_vwn_3' or 'lda_c_vwn_rpa'"));
  for (const auto* list : {"tf,vw", "lyp,b88", "pbe,gga_x_pbe", "pbe,pbe,pbe", "pc07:a=0.6,"})
    CHECK_THROWS_WITH(parse(list), mentions("A comma separates"));
  CHECK_THROWS_WITH(parse(","), mentions("missing"));
  CHECK_THROWS_WITH(parse("pbe:kappa=1"), mentions("gga_x_pbe+gga_c_pbe"));
  CHECK_THROWS_WITH(parse("b3lyp-x"), mentions("unknown functional"));
}

TEST_CASE("Suggestions are a slip away, or absent") {
  CHECK_THROWS_WITH(parse("pc7"), mentions("did you mean 'pc07'?"));
  CHECK_THROWS_WITH(parse("r2sacn"), mentions("did you mean 'r2scan'?"));
  CHECK_THROWS_WITH(parse("gga_k_lc95"), mentions("did you mean 'gga_k_lc94'?"));
  CHECK_THROWS_WITH(parse("gga-k-lc94"), mentions("did you mean 'gga_k_lc94'?"));
  for (const auto* far : {"ccsd", "ci", "mp2", "banana", "-"}) CHECK_THROWS_WITH(parse(far), !mentions("did you mean"));
}

TEST_CASE("Every listed name is taken where the list says, and has its kind and a reference") {
  const std::vector<CatalogueEntry> entries = catalogue();
  CHECK(entries.size() > 400);
  for (const CatalogueEntry& entry : entries) {
    INFO(entry.name);
    CHECK(parse(entry.name + (entry.name.ends_with("_hf") && entry.parameters.size() == 1 ? ":omega=1" : "")).kind ==
          entry.kind);
    CHECK_FALSE(entry.references.empty());
    if (is_hybrid({entry.name})) continue;
    if (entry.self_consistent)
      CHECK_NOTHROW(KohnShamFunctional(entry.name, false));
    else if (entry.name.find('_') != std::string::npos)
      CHECK_THROWS_AS(KohnShamFunctional(entry.name, false), InputError);
  }
}

TEST_CASE("The search looks at names first, and then at kinds and authors") {
  CHECK(search_catalogue("R2SCAN").front().name == "r2scan");
  CHECK(search_catalogue("Lembarki").front().name == "gga_k_lc94");
  for (const CatalogueEntry& entry : search_catalogue("_k_")) CHECK(entry.kind == Kind::kinetic);
  CHECK(search_catalogue("kinetic").front().name == "tf");
  CHECK(search_catalogue("banana").empty());
}
