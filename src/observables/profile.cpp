// A profile, its potentials and its orbitals as datasets.
#include <stdexcept>
#include <utility>

#include "description.hpp"
#include "highz/density/ingredients.hpp"
#include "pauli.hpp"

namespace highz::observables {
namespace {

using density::Profile;
using record::Data;

constexpr const char* per_volume = "hartree bohr^-3";

bool planar(const Profile& profile) { return profile.geometry == density::Geometry::planar; }

void add_fields(Record& record, const density::Fields& fields, const std::string& axis, const std::string& spin) {
  const auto add = [&](const std::string& name, const Array& values, const char* units, const std::string& meaning) {
    if (values.size() == 0) return;
    if (spin.empty())
      record.add(name, values, {axis}, units, meaning);
    else
      record.add(name + '_' + spin, values, {axis}, units, meaning + ", spin " + spin);
  };
  add("rho", fields.rho, "bohr^-3", "density");
  add("grad_rho", fields.gradient.col(0), "bohr^-4", "derivative of the density along " + axis);
  add("lap_rho", fields.laplacian, "bohr^-5", "Laplacian of the density");
  add("tau", fields.tau, per_volume, "positive kinetic energy density");
  add("e_x", fields.exchange, per_volume, "conventional exact-exchange energy density");
}

density::Fields stored_fields(const Record& record, const std::string& suffix) {
  const auto read = [&](const std::string& name) {
    return record.has(name + suffix) ? record.array(name + suffix) : Array();
  };
  return {read("rho"), read("grad_rho"), read("lap_rho"), read("tau"), read("e_x")};
}

/// A GGA's potential goes as c/r at a nucleus, which the polynomial of the first element cannot follow.
Array interpolated_with_pole(const radial::Mesh& mesh, const Array& nodal, const Array& r) {
  // A smaller part of rv than this is the error of the extrapolation.
  constexpr double least_pole = 1e-4;
  const Array charge = mesh.r() * nodal;
  const double c = mesh.at_origin(charge);
  Array values = mesh.interpolate(nodal, r);
  if (std::abs(c) <= least_pole * charge.head(radial::Mesh::order + 1).abs().maxCoeff()) return values;
  Array rest = nodal - c * mesh.inverse_r();
  rest[0] = mesh.at_origin(rest);
  const Index inner = (r < mesh.edges()[1]).count();
  values.head(inner) = mesh.interpolate(rest, r.head(inner)) + c / r.head(inner);
  return values;
}

}  // namespace

std::string add_points(Record& record, const Profile& profile) {
  std::string axis = planar(profile) ? "z" : "r";
  record.axis(axis, profile.points(), "bohr", planar(profile) ? "height" : "radius");
  return axis;
}

void add_profile(Record& record, const Profile& profile) {
  if (!profile.panels) return;
  const std::string axis = add_points(record, profile);
  record.add("weight", profile.weight, {axis}, planar(profile) ? "bohr" : "bohr^3", "quadrature weight");
  record.axis("panel_edge", profile.panels->edges(), "bohr", "edges of the Gauss-Legendre panels");
  const density::Fields total = profile.total();
  add_fields(record, total, axis, "");
  const density::Ingredients local = density::ingredients(total, density::density_floor(profile));
  record.add("tau_w", local.tau_w, {axis}, per_volume, "von Weizsaecker kinetic energy density");
  record.add("F_s", local.f_s, {axis}, "1", "kinetic enhancement factor");
  record.add("F_s_w", local.f_s_w, {axis}, "1", "von Weizsaecker enhancement factor");
  if (local.f_x.size() > 0) record.add("F_x", local.f_x, {axis}, "1", "exchange enhancement factor");
  record.add("alpha", local.alpha, {axis}, "1", "F_s - F_s_w");
  record.add("s", local.s, {axis}, "1", "reduced gradient");
  record.add("q", local.q, {axis}, "1", "reduced Laplacian");
  if (profile.polarized()) {
    add_fields(record, profile.spins[0], axis, "up");
    add_fields(record, profile.spins[1], axis, "down");
  }
}

Profile stored_profile(const Record& record) {
  const Array edges = record.array("panel_edge");
  const auto order = static_cast<int>(record.array("weight").size() / (edges.size() - 1));
  std::vector<density::Fields> spins{stored_fields(record, "")};
  if (record.has("rho_up")) spins = {stored_fields(record, "_up"), stored_fields(record, "_down")};
  const auto make = record.has("r") ? density::spherical_profile : density::planar_profile;
  return make({{edges.begin(), edges.end()}, order}, std::move(spins));
}

void add_energies(Record& record, const scf::Energies& energies) {
  record.group("energy")
      .set("total", energies.total(), "hartree", "total energy")
      .set("kinetic", energies.kinetic, "hartree", "kinetic energy")
      .set("nuclear", energies.nuclear, "hartree", "energy in the external potential")
      .set("hartree", energies.hartree, "hartree", "Hartree energy")
      .set("exchange", energies.exchange, "hartree", "exchange energy")
      .set("correlation", energies.correlation, "hartree", "correlation energy");
}

void add_potentials(Record& record, const scf::Solution& solution, const Profile& profile) {
  const Array& r = profile.points();
  const auto on_points = [&](const Array& nodal) -> Array {
    return nodal.size() > 0 ? solution.mesh.interpolate(nodal, r) : Array::Zero(r.size());
  };
  const Array external = on_points(solution.background_potential) - solution.atom.z / r;
  const Array hartree = on_points(solution.hartree_potential);
  record.add("v_external", external, {"r"}, "hartree", "external potential");
  record.add("v_hartree", hartree, {"r"}, "hartree", "Hartree potential");
  for (std::size_t spin = 0; spin < solution.xc_potential.size(); ++spin) {
    const std::string suffix = solution.xc_potential.size() == 1 ? "" : spin == 0 ? "_up" : "_down";
    const Array xc = interpolated_with_pole(solution.mesh, solution.xc_potential[spin], r);
    record.add("v_xc" + suffix, xc, {"r"}, "hartree", "exchange-correlation potential");
    record.add("v_ks" + suffix, external + hartree + xc, {"r"}, "hartree", "Kohn-Sham potential");
  }
  if (!solution.xc_potential.empty() && solution.division.empty()) add_pauli_potentials(record, solution, profile);
}

void add_orbitals(Record& record, const scf::Wavefunction& wavefunction) { add_orbitals(record, record, wavefunction); }

void add_orbitals(Record& values, Record& on_mesh, const scf::Wavefunction& wavefunction) {
  if (!wavefunction.division.empty()) throw std::invalid_argument("a divided wave function must be gathered first");
  const auto count = static_cast<Index>(wavefunction.orbitals.size());
  std::vector<int> n;
  std::vector<int> l;
  Array up(count);
  Array down(count);
  Array energy(count);
  const auto nodes = static_cast<std::size_t>(wavefunction.mesh.size());
  std::vector<double> rows;
  rows.reserve(count * nodes);
  for (Index i = 0; i < count; ++i) {
    const scf::Orbital& orbital = wavefunction.orbitals[i];
    n.push_back(orbital.n);
    l.push_back(orbital.l);
    up[i] = orbital.up;
    down[i] = orbital.down;
    energy[i] = orbital.energy;
    rows.insert(rows.end(), orbital.p.begin(), orbital.p.end());
  }
  Data p(std::move(rows));
  p.shape = {wavefunction.orbitals.size(), nodes};
  values.group("orbitals")
      .index_axis("orbital", count, "index of the orbital")
      .add("n", n, {"orbital"}, "1", "principal quantum number")
      .add("l", l, {"orbital"}, "1", "angular momentum")
      .add("occupation", up + down, {"orbital"}, "1", "electrons")
      .add("occupation_up", up, {"orbital"}, "1", "electrons of spin up")
      .add("occupation_down", down, {"orbital"}, "1", "electrons of spin down")
      .add("energy", energy, {"orbital"}, "hartree", "orbital energy");
  on_mesh.group("orbitals")
      .index_axis("orbital", count, "index of the orbital")
      .axis("node", wavefunction.mesh.r(), "bohr", "radius of the Gauss-Lobatto node")
      .add("node_weight", wavefunction.mesh.weights(), {"node"}, "bohr", "quadrature weight for integrals over dr")
      .add("P", std::move(p), {"orbital", "node"}, "bohr^-1/2", "radial function P = r R");
}

}  // namespace highz::observables
