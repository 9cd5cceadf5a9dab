#include "limits.hpp"

#include <cmath>

namespace highz::papers::ground {

Array column(const Atoms& atoms, const std::function<double(const study::AtomResult&)>& quantity) {
  Array values(atoms.size());
  for (Index i = 0; i < values.size(); ++i) values[i] = quantity(atoms[i]);
  return values;
}

void add_limit(study::Record& record, const Limit& limit) {
  const fit::ExpansionFit& fit = limit.fit;
  const double first_z = limit.z[fit.first];
  const double last_z = limit.z.maxCoeff();
  for (Index i = 0; i < std::ssize(limit.coefficients); ++i) {
    const auto& [name, meaning, analytic] = limit.coefficients[i];
    study::Record& entry = record.group(name);
    entry.set("min_z", std::lround(first_z))
        .set("max_z", std::lround(last_z))
        .set("value", fit.coefficients[i], limit.units, meaning)
        .set("error", fit.errors[i], limit.units, "error of the fit, with that due to the higher terms")
        .set("standard_error", fit.standard_errors[i], limit.units, "the part that is due to the scatter of the atoms");
    if (analytic) entry.set("analytic", *analytic, limit.units, "analytic value, which the fit is not given");
  }
  // The curve is for drawing. Its points lie evenly in Z^{−1/3}, up to a million times the last Z.
  const Array curve_z = Array::LinSpaced(100, 1 / std::cbrt(first_z), 0.01 / std::cbrt(last_z)).pow(-3);
  record.group(limit.coefficients.front().name)
      .axis("Z", limit.z, "1", "nuclear charge")
      .add("data", limit.data, {"Z"}, limit.units, limit.quantity)
      .add("oscillation", fit.oscillation(limit.z), {"Z"}, limit.units, "its fitted shell oscillation, from min_z on")
      .axis("curve_Z", curve_z, "1", "nuclear charge")
      .add("curve", fit.smooth(curve_z), {"curve_Z"}, limit.units, "the smooth part of the fit of " + limit.quantity);
}

}  // namespace highz::papers::ground
