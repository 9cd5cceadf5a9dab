// The cusp values and the near-nucleus table.
#include <cmath>
#include <string>

#include "highz/density/ingredients.hpp"
#include "highz/observables/describe.hpp"
#include "highz/observables/ingredient_error.hpp"

namespace highz::observables {
namespace {

using density::Fields;
using density::Ingredients;
using density::Profile;
using record::Dataset;
using record::Display;

/// The near-nucleus table runs from r = 0 to 2 r_1s in steps of r_1s/100.
constexpr int rows_per_r_1s = 100;
constexpr int table_rows = 2 * rows_per_r_1s + 1;

void add_exact_cusp(Record& record, const density::Cusp& cusp) {
  record.set("rho", cusp.rho, "bohr^-3", "density at the nucleus")
      .set("F_s", cusp.f_s, "1", "kinetic enhancement factor at the nucleus")
      .set("F_s_w", cusp.f_s_w, "1", "von Weizsaecker enhancement factor at the nucleus")
      .set("F_s_1s", cusp.f_s_1s, "1", "F_s of the 1s shell alone at the nucleus");
  // Both are NaN for a source without e_x.
  if (!std::isnan(cusp.f_x) && !std::isnan(cusp.f_x_1s)) {
    record.set("F_x", cusp.f_x, "1", "exchange enhancement factor at the nucleus")
        .set("F_x_1s", cusp.f_x_1s, "1", "F_x of the 1s shell alone at the nucleus");
  }
  record.set("alpha", cusp.alpha, "1", "F_s - F_s_w at the nucleus")
      .set("s", cusp.s, "1", "reduced gradient at the nucleus")
      .set("r_1s", cusp.r_1s, "bohr", "mean radius of the 1s shell");
}

/// A check of the exact values: the polynomial through the points of the innermost panel, at r = 0.
void add_extrapolated_cusp(Record& record, const Profile& profile) {
  const Ingredients local = density::ingredients(profile.total());
  const auto add = [&](const std::string& name, const Array& values) {
    if (values.size() == 0) return;
    record.set(name, profile.panels->interpolate(values, Array::Zero(1))[0], "1",
               name + " extrapolated from the innermost points to the nucleus");
  };
  add("F_s", local.f_s);
  add("F_s_w", local.f_s_w);
  add("F_x", local.f_x);
}

/// The fields at radii of which the first is 0. There the exact values in `origin` replace the interpolated ones.
Fields from_origin(const Profile& profile, const Fields& origin, Array radii) {
  radii[0] = radii[1];
  Fields fields = density::interpolate(profile, profile.total(), radii);
  fields.rho[0] = origin.rho[0];
  fields.gradient(0, 0) = origin.gradient(0, 0);
  fields.tau[0] = origin.tau[0];
  if (fields.exchange.size() > 0 && origin.exchange.size() > 0)
    fields.exchange[0] = origin.exchange[0];
  else
    fields.exchange = Array();
  return fields;
}

void add_table(Record& table, const Profile& profile, const density::Nucleus& nucleus, const Analysis& analysis) {
  const Array x = Array::LinSpaced(table_rows, 0, table_rows - 1) / rows_per_r_1s;
  const Array r = x * nucleus.r_1s;
  const Fields fields = from_origin(profile, nucleus.origin, r);
  const Ingredients all = density::ingredients(fields);
  const Ingredients core = density::ingredients(from_origin(nucleus.shell_1s, nucleus.origin_1s, r));
  const auto add = [&](const std::string& name, const Array& values, const char* units, const std::string& meaning) {
    if (values.size() > 0) table.add(name, values.isFinite().select(values, 0.0), {"x"}, units, meaning);
  };
  table.axis("x", x, "1", "radius over r_1s");
  add("r", r, "bohr", "radius");
  add("F_s", all.f_s, "1", "kinetic enhancement factor");
  add("F_s_w", all.f_s_w, "1", "von Weizsaecker enhancement factor");
  add("F_s_kato", nucleus.z * nucleus.z * fields.rho / (2 * density::tau_heg(fields.rho)), "1",
      "enhancement factor of Kato's Z^2 rho / 2");
  add("F_s_1s", core.f_s_w, "1", "F_s of the 1s shell alone");
  add("F_x", all.f_x, "1", "exchange enhancement factor");
  add("F_x_1s", core.f_x, "1", "F_x of the 1s shell alone");
  add("alpha", all.alpha, "1", "F_s - F_s_w");
  add("lambda_w", 2 * pi / all.tau_w.pow(0.2), "bohr", "von Weizsaecker wavelength 2 pi / tau_w^(1/5)");
  add("lambda_f", 2 * pi / density::fermi_wavevector(fields.rho), "bohr", "Fermi wavelength 2 pi / k_F");
  if (!analysis.nonlocal) return;
  add("y_w", functionals::y_w(profile, r, analysis.y_w), "1", "non-local kinetic ingredient y^W");
  add("x_u", functionals::x_u(profile, r, analysis.x_u), "1", "non-local exchange ingredient x^u");
  table.set("y_w_a", analysis.y_w.a).set("y_w_b", analysis.y_w.b).set("y_w_beta", analysis.y_w.beta);
  table.set("x_u_a", analysis.x_u.a).set("x_u_b", analysis.x_u.b).set("x_u_beta", analysis.x_u.beta);
}

}  // namespace

void add_nucleus(Record& record, const Profile& profile, const density::Nucleus& nucleus, const Analysis& analysis) {
  add_exact_cusp(record.group("cusp"), density::cusp(nucleus));
  add_extrapolated_cusp(record.group("cusp_extrapolated"), profile);
  Record& table = record.group("near_nucleus");
  table.display = Display::hidden;
  add_table(table, profile, nucleus, analysis);
  if (!analysis.nonlocal) return;
  // A few rows inside the 1s shell, for JSON and the readable summary.
  const std::vector<int> rows{0, 10, 25, 50, 75, 100};
  Record& excerpt = record.group("nonlocal");
  excerpt.display = Display::table;
  excerpt.axis("x", Array(table.array("x")(rows)), "1", "radius over r_1s");
  for (const char* name : {"F_s", "y_w", "F_x", "x_u"})
    if (const Dataset* column = table.find_dataset(name))
      excerpt.add(name, Array(table.array(name)(rows)), {"x"}, column->units, column->long_name);
  excerpt.set("y_w_deviation", IngredientError(Ingredient::y_w, profile, nucleus.r_1s)(analysis.y_w), "bohr",
              "integral of |F_s - y_w| up to r_1s");
  if (!table.has("F_x")) return;
  excerpt.set("x_u_deviation", IngredientError(Ingredient::x_u, profile, nucleus.r_1s)(analysis.x_u), "bohr",
              "integral of |F_x - x_u| up to r_1s");
}

}  // namespace highz::observables
