#include "highz/functionals/registry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>
#include <optional>

#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/functionals/gradient_expansion.hpp"
#include "highz/functionals/laplacian_level.hpp"
#include "highz/functionals/liu_parr.hpp"
#include "highz/functionals/weizsaecker.hpp"
#include "libxc_handle.hpp"
#include "notation.hpp"

namespace highz::functionals {
namespace {

/// The Liu–Parr functional holds powers of integrals, so its energy per area grows with the area without bound.
Array liu_parr(const density::Profile& profile) {
  if (profile.geometry != density::Geometry::planar) return LiuParr{}(profile);
  return Array::Constant(profile.size(), std::numeric_limits<double>::infinity());
}

/// The kinetic functionals without parameters.
const std::vector<std::pair<std::string, Functional>> fixed_kinetic{
    {"tf", ThomasFermi{}}, {"vw", Weizsaecker{}}, {"ge2", Ge2{}}, {"ge4", Ge4{}}, {"lp97", liu_parr}};

/// Exchange and correlation by their short names.
struct Pair {
  std::string name, exchange, correlation;
  bool laplacian_level = false;
};

const std::vector<Pair> xc_pairs{{"lda", "lda_x", "lda_c_vwn"},
                                 {"pbe", "gga_x_pbe", "gga_c_pbe"},
                                 {"tpss", "mgga_x_tpss", "mgga_c_tpss"},
                                 {"ll-tpss", "mgga_x_tpss", "mgga_c_tpss", true}};

Functional sum_of(Functional first, Functional second) {
  return [first = std::move(first), second = std::move(second)](const density::Profile& profile) -> Array {
    return first(profile) + second(profile);
  };
}

std::vector<std::string> all_names() {
  std::vector<std::string> names = kinetic_names();
  for (const Pair& pair : xc_pairs) names.insert(names.end(), {pair.name, pair.name + "-x", pair.name + "-c"});
  names.insert(names.end(), libxc_names().begin(), libxc_names().end());
  return names;
}

Pc07 pc07_with(const Parameters& parameters, const std::string& functional) {
  allow_only({"a", "b"}, parameters, functional);
  Pc07 model;
  if (parameters.contains("a")) model.a = parameters.at("a");
  if (parameters.contains("b")) model.b = parameters.at("b");
  if (model.a <= 0 || model.a > 1 || model.b <= 0)
    throw InputError(fmt::format("{} needs 0 < a <= 1 and b > 0, not a = {} and b = {}", functional, model.a, model.b));
  return model;
}

LaplacianLevel laplacian_level(const Functional& meta_gga, Parameters parameters, const std::string& name) {
  allow_only({"a", "b", "spin_scaling"}, parameters, name);
  const double scaling = parameters.try_emplace("spin_scaling", 1).first->second;
  if (scaling != 0 && scaling != 1)
    throw InputError(fmt::format("spin_scaling of {} is 0 or 1, not {}", name, scaling));
  parameters.erase("spin_scaling");
  return {meta_gga, pc07_with(parameters, name), scaling == 1};
}

NamedFunctional from_pair(const Pair& pair, const std::string& name, const Parameters& parameters) {
  NamedFunctional result{name, Kind::exchange_correlation, sum_of(Libxc{pair.exchange}, Libxc{pair.correlation})};
  if (name.ends_with("-x")) result = {name, Kind::exchange, Libxc{pair.exchange}};
  if (name.ends_with("-c")) result = {name, Kind::correlation, Libxc{pair.correlation}};
  if (pair.laplacian_level)
    result.functional = laplacian_level(result.functional, parameters, name);
  else
    allow_only({}, parameters, name);
  return result;
}

NamedFunctional summand(const Summand& typed) {
  const auto& [name, parameters] = typed;
  if (name == "pc07") return {name, Kind::kinetic, pc07_with(parameters, name)};
  for (const auto& [known, functional] : fixed_kinetic) {
    if (name != known) continue;
    allow_only({}, parameters, name);
    return {name, Kind::kinetic, functional};
  }
  for (const Pair& pair : xc_pairs)
    if (name == pair.name || name == pair.name + "-x" || name == pair.name + "-c")
      return from_pair(pair, name, parameters);

  const std::optional<Libxc> libxc = libxc_functional(typed);
  if (!libxc)
    throw InputError(
        fmt::format("unknown functional {}; the nearest is '{}'", text::quote(name), text::nearest(name, all_names())));
  return {name, LibxcHandle(libxc->name, false).kind(), *libxc};
}

}  // namespace

NamedFunctional parse(std::string_view text) {
  const std::vector<Summand> summands = parse_sum(text);
  NamedFunctional sum = summand(summands.front());
  sum.name = plain_name(text);
  for (std::size_t i = 1; i < summands.size(); ++i) {
    const NamedFunctional next = summand(summands[i]);
    if ((sum.kind == Kind::kinetic) != (next.kind == Kind::kinetic))
      throw InputError(fmt::format("'{}' adds a kinetic functional to exchange or correlation", sum.name));
    if (next.kind != sum.kind) sum.kind = Kind::exchange_correlation;
    sum.functional = sum_of(sum.functional, next.functional);
  }
  return sum;
}

std::vector<std::string> kinetic_names() {
  std::vector<std::string> names;
  names.reserve(fixed_kinetic.size());
  for (const auto& [name, functional] : fixed_kinetic) names.push_back(name);
  names.emplace_back("pc07");
  for (const std::string& name : libxc_names())
    if (name.starts_with("lda_k_") || name.starts_with("gga_k_") || name.starts_with("mgga_k_")) names.push_back(name);
  return names;
}

}  // namespace highz::functionals
