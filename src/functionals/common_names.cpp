#include "common_names.hpp"

#include <algorithm>

#include "libxc_handle.hpp"

namespace highz::functionals {
namespace {

bool libxc_has(std::string_view name) { return std::ranges::binary_search(libxc_names(), name); }

/// A name of libxc is [hyb_]<family>_<kind>[_<own name>], with the kind x, c, xc or k.
struct LibxcName {
  std::string_view kind, own;
};

LibxcName split_name(std::string_view name) {
  if (name.starts_with("hyb_")) name.remove_prefix(4);
  name.remove_prefix(name.find('_') + 1);
  const std::size_t end = name.find('_');
  return {name.substr(0, end), end == name.npos ? "" : name.substr(end + 1)};
}

/// The parts of a common name; none if there is no such name, or it lacks the `part`.
std::vector<std::string> common_parts(std::string_view name, std::optional<Kind> part) {
  const std::string wanted = without_separators(name);
  std::vector<std::string> parts;
  for (const CommonName& common : common_names()) {
    if (without_separators(common.name) != wanted) continue;
    if (!common.exchange.empty() && part != Kind::correlation) parts.push_back(common.exchange);
    if (!common.correlation.empty() && part != Kind::exchange) parts.push_back(common.correlation);
    if (!common.combined.empty() && !part) parts.push_back(common.combined);
  }
  return parts;
}

}  // namespace

const std::vector<CommonName>& common_names() {
  static const std::vector<CommonName> names = [] {
    std::vector<CommonName> all{
        {"lda", "lda_x", "lda_c_vwn"},
        {"svwn", "lda_x", "lda_c_vwn"},
        {"pbe", "gga_x_pbe", "gga_c_pbe"},
        {"pbesol", "gga_x_pbe_sol", "gga_c_pbe_sol"},
        {"pbeint", "gga_x_pbeint", "gga_c_pbeint"},
        {"revpbe", "gga_x_pbe_r", "gga_c_pbe"},
        {"rpbe", "gga_x_rpbe", "gga_c_pbe"},
        {"apbe", "gga_x_apbe", "gga_c_apbe"},
        {"pw91", "gga_x_pw91", "gga_c_pw91"},
        {"am05", "gga_x_am05", "gga_c_am05"},
        {"blyp", "gga_x_b88", "gga_c_lyp"},
        {"bp86", "gga_x_b88", "gga_c_p86"},
        {"bpw91", "gga_x_b88", "gga_c_pw91"},
        {"bpbe", "gga_x_b88", "gga_c_pbe"},
        {"bop", "gga_x_b88", "gga_c_op_b88"},
        {"olyp", "gga_x_optx", "gga_c_lyp"},
        {"opbe", "gga_x_optx", "gga_c_pbe"},
        {"sogga", "gga_x_sogga", "gga_c_pbe"},
        {"sogga11", "gga_x_sogga11", "gga_c_sogga11"},
        {"n12", "gga_x_n12", "gga_c_n12"},
        {"pkzb", "mgga_x_pkzb", "mgga_c_pkzb"},
        {"tpss", "mgga_x_tpss", "mgga_c_tpss"},
        {"revtpss", "mgga_x_revtpss", "mgga_c_revtpss"},
        {"tm", "mgga_x_tm", "mgga_c_tm"},
        {"scan", "mgga_x_scan", "mgga_c_scan"},
        {"rscan", "mgga_x_rscan", "mgga_c_rscan"},
        {"r2scan", "mgga_x_r2scan", "mgga_c_r2scan"},
        {"revscan", "mgga_x_revscan", "mgga_c_revscan"},
        {"scan-l", "mgga_x_scanl", "mgga_c_scanl"},
        {"r2scan-l", "mgga_x_r2scanl", "mgga_c_r2scanl"},
        {"m06-l", "mgga_x_m06_l", "mgga_c_m06_l"},
        {"revm06-l", "mgga_x_revm06_l", "mgga_c_revm06_l"},
        {"m11-l", "mgga_x_m11_l", "mgga_c_m11_l"},
        {"mn12-l", "mgga_x_mn12_l", "mgga_c_mn12_l"},
        {"mn15-l", "mgga_x_mn15_l", "mgga_c_mn15_l"},
        {"pbe0", "", "", "hyb_gga_xc_pbeh"},
        // With VWN's fit to the RPA, as in Gaussian and PySCF. Turbomole and ORCA mean b3lyp5, with VWN5.
        {"b3lyp", "", "", "hyb_gga_xc_b3lyp"},
        {"b3lyp5", "", "", "hyb_gga_xc_b3lyp5"},
        {"b3pw91", "", "", "hyb_gga_xc_b3pw91"},
        {"tpssh", "", "", "hyb_mgga_xc_tpssh"},
        {"scan0", "hyb_mgga_x_scan0", "mgga_c_scan"},
        {"m05", "hyb_mgga_x_m05", "mgga_c_m05"},
        {"m05-2x", "hyb_mgga_x_m05_2x", "mgga_c_m05_2x"},
        {"m06", "hyb_mgga_x_m06", "mgga_c_m06"},
        {"m06-2x", "hyb_mgga_x_m06_2x", "mgga_c_m06_2x"},
        {"m08-hx", "hyb_mgga_x_m08_hx", "mgga_c_m08_hx"},
        {"m11", "hyb_mgga_x_m11", "mgga_c_m11"},
        {"mn15", "hyb_mgga_x_mn15", "mgga_c_mn15"},
        {"hse06", "", "", "hyb_gga_xc_hse06"},
        {"cam-b3lyp", "", "", "hyb_gga_xc_cam_b3lyp"},
        {"lc-wpbe", "", "", "hyb_gga_xc_lc_wpbe"},
        {"wb97x", "", "", "hyb_gga_xc_wb97x"},
        {"slater", "lda_x", ""},
        {"dirac", "lda_x", ""},
        {"b88", "gga_x_b88", ""},
        {"optx", "gga_x_optx", ""},
        {"vwn", "", "lda_c_vwn"},
        {"vwn5", "", "lda_c_vwn"},
        {"pw92", "", "lda_c_pw"},
        {"pz81", "", "lda_c_pz"},
        {"lyp", "", "gga_c_lyp"},
        {"p86", "", "gga_c_p86"},
    };
    const auto absent = [](const std::string& part) { return !part.empty() && !libxc_has(part); };
    std::erase_if(all, [&](const CommonName& common) {
      return absent(common.exchange) || absent(common.correlation) || absent(common.combined);
    });
    return all;
  }();
  return names;
}

std::string without_separators(std::string_view name) {
  std::string plain(name);
  std::erase_if(plain, [](char c) { return c == '-' || c == '_'; });
  return plain;
}

std::vector<std::string> libxc_names_ending_in(std::string_view name) {
  const std::string wanted = without_separators(name);
  if (wanted.empty()) return {};
  if (wanted == "pbe0") return {"hyb_gga_xc_pbeh"};
  // Gaussian and PySCF mean the second by VWN3, and libxc the first.
  if (wanted == "vwn3") return {"lda_c_vwn_3", "lda_c_vwn_rpa"};
  std::vector<std::string> names;
  for (const std::string& candidate : libxc_names())
    if (without_separators(split_name(candidate).own) == wanted) names.push_back(candidate);
  return names;
}

std::vector<std::string> in_libxc(std::string_view name, std::optional<Kind> part) {
  if (const std::string_view full = name.substr(name.starts_with("xc_") ? 3 : 0); libxc_has(full))
    return {std::string(full)};
  if (auto parts = common_parts(name, part); !parts.empty()) return parts;
  for (const auto& [ending, kind] : {std::pair("-x", Kind::exchange), std::pair("-c", Kind::correlation)})
    if (name.ends_with(ending) && part.value_or(kind) == kind)
      if (auto parts = common_parts(name.substr(0, name.size() - 2), kind); !parts.empty()) return parts;

  std::vector<std::string> names = libxc_names_ending_in(name);
  const auto is = [](const std::string& full, std::string_view kind) { return split_name(full).kind == kind; };
  if (part) std::erase_if(names, [&](const auto& full) { return !is(full, part == Kind::exchange ? "x" : "c"); });
  if (names.size() != 1) return {};
  // Other programs add a correlation of their choice to a name such as "wc", so exchange alone would be a surprise.
  if (!part && (is(names[0], "x") || is(names[0], "c"))) return {};
  return names;
}

}  // namespace highz::functionals
