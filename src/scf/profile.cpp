// The fields of a wave function, from R = P/r and its exchange action X:
//     ρ = Σ q R²/4π,   τ = Σ q [R′² + l(l + 1) R²/r²]/8π,   ∇²ρ = Σ q [R P″/r + R′²]/2π,   e_x = Σ q R X/8πr.
#include "scf/profile.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "highz/core/error.hpp"
#include "scf/exchange/action.hpp"
#include "scf/exchange/tiles.hpp"

namespace highz::scf {
namespace {

using radial::block;

/// One spin's share of the orbitals, or both spins', with what exchange does to them.
struct Source {
  Channel channel;
  Matrix action;
};

/// A restricted solution has one X for both spins. Each spin gets the action of its own ensemble instead, and the
/// same share of what the open shells add to that.
void resolve_by_spin(const radial::Multipoles& coulomb, const Wavefunction& wavefunction, std::vector<Source>& spins) {
  const Channel both = std::move(make_channels(wavefunction.orbitals, wavefunction.open_shell_energy, Spin::restricted,
                                               coulomb.mesh().size(), spins[0].channel.division)[0]);
  // From an own column of one spin to its level in `both`.
  const auto level = [&](const Channel& channel, Index i) {
    return std::ranges::find(both.levels, channel.levels[channel.own().first + i]) - both.levels.begin();
  };
  const Index first = both.own().first;
  Matrix rest = exchange_action(coulomb, both, Reach::within_orbitals);
  for (const auto& [channel, action] : spins) {
    const Array q = channel.own(channel.occupation);
    for (Index i = 0; i < q.size(); ++i)
      rest.col(level(channel, i) - first) -= q[i] / both.occupation[level(channel, i)] * action.col(i);
  }
  for (auto& [channel, action] : spins)
    for (Index i = 0; i < action.cols(); ++i) action.col(i) += rest.col(level(channel, i) - first);
}

std::vector<Source> sources(const Wavefunction& wavefunction, const Division& division, bool exchange = true) {
  const bool polarized = std::ranges::any_of(wavefunction.orbitals, [](const Orbital& a) { return a.up != a.down; });
  const bool split = polarized && wavefunction.spin == Spin::restricted;
  Channels channels =
      make_channels(wavefunction.orbitals, split ? std::vector<atom::SlaterIntegral>() : wavefunction.open_shell_energy,
                    polarized ? Spin::polarized : Spin::restricted, wavefunction.mesh.size(), division);
  const int highest_l = max_l(channels);
  std::vector<Source> spins;
  for (Channel& channel : channels) spins.push_back({std::move(channel), {}});
  if (!exchange) return spins;
  const radial::Multipoles coulomb(wavefunction.mesh, 2 * highest_l);
  for (Source& spin : spins) spin.action = exchange_action(coulomb, spin.channel, Reach::within_orbitals);
  if (split) resolve_by_spin(coulomb, wavefunction, spins);
  return spins;
}

/// The radial densities of spin up and spin down.
Eigen::ArrayX2d spin_densities(const Wavefunction& wavefunction, const Division& division) {
  Eigen::ArrayX2d n = Eigen::ArrayX2d::Zero(wavefunction.mesh.size(), 2);
  for (const Orbital& orbital : wavefunction.orbitals) {
    if (!division.holds(orbital)) continue;
    n.col(0) += orbital.up * orbital.p.square();
    n.col(1) += orbital.down * orbital.p.square();
  }
  division.team.add_up(n);
  return n;
}

/// The radius beyond which the orbitals that make a radial density are round-off, or feel the end of the mesh.
double reach(const radial::Mesh& mesh, const Array& n) {
  if ((n == 0).all()) return 0;
  const double negligible = 1e-25 * std::min(1.0, n.maxCoeff());
  Index last = 0;
  for (n.maxCoeff(&last); last + 1 < n.size() && n[last] > negligible;) ++last;
  // A node of a single orbital is not the end.
  for (Index i = last; i < n.size(); ++i)
    if (n[i] > 1e4 * negligible) last = i;
  return mesh.r()[last];
}

/// Panels have as many points as the matrix kernel has rows.
radial::Panels panels_up_to(const radial::Mesh& mesh, double end, int subdivisions) {
  std::vector<double> edges = radial::Panels(mesh.edges(), 1).subdivided(subdivisions).edges();
  edges.erase(std::min(std::ranges::lower_bound(edges, end) + 1, edges.end()), edges.end());
  return {std::move(edges), block};
}

radial::Panels quadrature(const Wavefunction& wavefunction, const Division& division, int subdivisions) {
  const radial::Mesh& mesh = wavefunction.mesh;
  const Eigen::ArrayX2d n = spin_densities(wavefunction, division);
  return panels_up_to(mesh, std::max(reach(mesh, n.col(0)), reach(mesh, n.col(1))), subdivisions);
}

density::Fields fields(const radial::Mesh& mesh, const radial::Panels& panels, const Channel& channel,
                       const Matrix& action, const ProfileOptions& options) {
  const Matrix& d = radial::Mesh::differentiation();
  std::vector<std::array<Matrix, 3>> bases;  // value, slope and curvature on each panel of the element [−1, 1]
  for (int part = 0; part < options.subdivisions; ++part) {
    const Array x = (panels.rule().nodes + 2 * part + 1) / options.subdivisions - 1;
    const Matrix basis = radial::interpolation_matrix(radial::Mesh::rule().nodes, x);
    bases.push_back({basis, basis * d, basis * d * d});
  }

  Eigen::ArrayXXd sums = Eigen::ArrayXXd::Zero(panels.points().size(), 5);
  std::array<Strip, 4> values;  // P, its two derivatives, X
  const auto [first, count] = channel.own();
  values.fill(Strip::Zero(block, count));
  const double end = reach(mesh, channel.density());
  for (Index panel = 0; panel < panels.count() && panels.edges()[panel] < end && count > 0; ++panel) {
    const Index element = panel / options.subdivisions;
    for (int i = 0; i < (options.exchange ? 4 : 3); ++i) {
      const Matrix& nodal = i < 3 ? channel.states.p : action;
      radial::kernels().multiply({bases[panel % options.subdivisions][i % 3].data(), block, &nodal(element * block, 0),
                                  1, nodal.rows(), values[i].data(), block, block + 1, count});
    }
    using Column = Eigen::Array<double, block, 1>;
    const double scale = 2 / mesh.width(element);
    const Column inverse_r = panels.points().segment<block>(panel * block).inverse();
    auto sum = sums.middleRows<block>(panel * block);
    for (Index a = 0; a < count; ++a) {
      const int l = channel.levels[first + a].l;
      const double weight = channel.occupation[first + a] / (4 * pi);
      const Column radial = values[0].col(a) * inverse_r;
      const Column slope = (scale * values[1].col(a) - radial) * inverse_r;
      sum.col(0) += weight * radial.square();
      sum.col(1) += 2 * weight * radial * slope;
      sum.col(2) += 2 * weight * (scale * scale * radial * values[2].col(a) * inverse_r + slope.square());
      sum.col(3) += weight / 2 * (slope.square() + l * (l + 1) * (radial * inverse_r).square());
      sum.col(4) += weight / 2 * radial * values[3].col(a) * inverse_r;
    }
  }
  sums = channel.total(std::move(sums));
  return {sums.col(0), sums.col(1), sums.col(2), sums.col(3), options.exchange ? Array(sums.col(4)) : Array()};
}

density::Profile profile_on(const radial::Mesh& mesh, radial::Panels panels, const std::vector<Source>& spins,
                            const ProfileOptions& options) {
  std::vector<density::Fields> all;
  all.reserve(spins.size());
  for (const Source& spin : spins) all.push_back(fields(mesh, panels, spin.channel, spin.action, options));
  return density::spherical_profile(std::move(panels), std::move(all));
}

/// The orbitals that are chosen, and the Slater integrals among them.
Wavefunction part(const Wavefunction& whole, bool (*chosen)(const Orbital&)) {
  Wavefunction result{.mesh = whole.mesh, .spin = whole.spin};
  std::vector<int> place;
  for (const Orbital& orbital : whole.orbitals) {
    place.push_back(chosen(orbital) ? static_cast<int>(result.orbitals.size()) : -1);
    if (chosen(orbital)) result.orbitals.push_back(orbital);
  }
  for (const atom::SlaterIntegral& integral : whole.open_shell_energy)
    if (place[integral.a] >= 0 && place[integral.b] >= 0)
      result.open_shell_energy.push_back(
          {place[integral.a], place[integral.b], integral.k, integral.exchange, integral.coefficient});
  return result;
}

/// At r = 0 an s orbital has R = P′ and R′ = P″/2, and a p orbital has R = rP″/2. Only s orbitals exchange there.
density::Fields at_origin(const Wavefunction& wavefunction, const Division& division) {
  const radial::Mesh& mesh = wavefunction.mesh;
  const Matrix d = radial::Mesh::differentiation() * (2 / mesh.width(0));
  const auto slope = [&](const auto& f) { return d.row(0).dot(f.matrix().head(block + 1)); };
  density::Fields origin{Array::Zero(1), Array::Zero(1), Array::Zero(1), Array::Zero(1), Array::Zero(1)};
  for (const Orbital& orbital : wavefunction.orbitals) {
    if (orbital.l > 1 || !division.holds(orbital)) continue;
    const double weight = orbital.occupation() / (4 * pi);
    const double value = orbital.l == 0 ? slope(orbital.p) : 0;
    const double gradient = slope(Vector(d * orbital.p.matrix().head(block + 1))) / 2;
    origin.rho += weight * value * value;
    origin.gradient += 2 * weight * value * gradient;
    origin.tau += weight / 2 * (orbital.l == 0 ? 1 : 3) * gradient * gradient;
  }
  const Wavefunction s_shells = part(wavefunction, [](const Orbital& a) { return a.l == 0; });
  for (const auto& [channel, action] : sources(s_shells, division)) {
    const Array q = channel.own(channel.occupation);
    for (Index i = 0; i < q.size(); ++i)
      origin.exchange += q[i] / (8 * pi) * slope(channel.states.p.col(i)) * slope(action.col(i));
  }
  division.team.add_up(origin.rho);
  division.team.add_up(origin.gradient);
  division.team.add_up(origin.tau);
  division.team.add_up(origin.exchange);
  return origin;
}

}  // namespace

density::Profile density_profile(const radial::Mesh& mesh, const Channels& channels) {
  const ProfileOptions options{.exchange = false};
  radial::Panels panels = panels_up_to(mesh, reach(mesh, total_density(channels)), options.subdivisions);
  std::vector<density::Fields> spins;
  for (const Channel& channel : channels) spins.push_back(fields(mesh, panels, channel, {}, options));
  return density::spherical_profile(std::move(panels), std::move(spins));
}

density::Profile profile(const Wavefunction& wavefunction, const ProfileOptions& options) {
  const Division division = wavefunction.division.empty() ? divide(wavefunction.orbitals, options.team)
                                                          : division_of(wavefunction, options.team);
  radial::Panels panels = quadrature(wavefunction, division, options.subdivisions);
  return profile_on(wavefunction.mesh, std::move(panels), sources(wavefunction, division, options.exchange), options);
}

density::Nucleus nucleus(const Wavefunction& wavefunction, double z, const ProfileOptions& options) {
  const radial::Mesh& mesh = wavefunction.mesh;
  const Wavefunction core = part(wavefunction, [](const Orbital& a) { return a.n == 1; });
  if (core.orbitals.empty()) throw InputError("the 1s shell is empty, and the values at the nucleus are defined by it");
  // The work is too small to divide for its own sake.
  const Division division = wavefunction.division.empty() ? Division() : division_of(wavefunction, options.team);
  const Array n = spin_densities(core, division).rowwise().sum();
  radial::Panels panels = quadrature(wavefunction, division, options.subdivisions);
  return {
      .z = z,
      .origin = at_origin(wavefunction, division),
      .origin_1s = at_origin(core, division),
      .shell_1s = profile_on(mesh, std::move(panels), sources(core, division), {.subdivisions = options.subdivisions}),
      .r_1s = (mesh.weights() * n * mesh.r()).sum() / (mesh.weights() * n).sum()};
}

}  // namespace highz::scf
