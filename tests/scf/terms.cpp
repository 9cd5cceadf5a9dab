// Each term of the energy on its own.
#include <random>

#include "highz/scf/solve.hpp"
#include "scf/fock.hpp"
#include "scf/response.hpp"
#include "scf/semilocal.hpp"
#include "testing.hpp"

using namespace highz;
using namespace highz::testing;
using scf::Channel;
using scf::Channels;
using scf::Method;
using scf::Spin;

namespace {

Channels channels_of(const scf::Solution& solution) {
  return scf::make_channels(solution.orbitals, solution.open_shell_energy, solution.spin, solution.mesh.size());
}

/// A seeded, smooth function of r that is about 1 in size.
Array smooth_function(const radial::Mesh& mesh) {
  static std::mt19937 generator(86);
  std::uniform_real_distribution<double> uniform(0.5, 2);
  const double wave = uniform(generator);
  return (wave * (0.05 + mesh.r()).log() + uniform(generator)).cos();
}

/// A term's energy, and for each channel the X_a in δE = 2 Σ q_a ⟨δP_a|X_a⟩.
using Term = std::function<std::pair<double, std::vector<Matrix>>(const Channels&)>;

void check_derivative(const radial::Mesh& mesh, const Channels& channels, const Term& term) {
  constexpr double step = 1e-4;
  const std::vector<Matrix> action = term(channels).second;
  Channels plus = channels;
  Channels minus = channels;
  double slope = 0;
  for (std::size_t s = 0; s < channels.size(); ++s) {
    Matrix change = channels[s].states.p;
    for (Index a = 0; a < change.cols(); ++a) change.col(a).array() *= smooth_function(mesh);
    plus[s].states.p += step * change;
    minus[s].states.p -= step * change;
    slope += 2 * (channels[s].occupation * scf::overlaps(mesh, change, action[s])).sum();
  }
  CHECK_THAT((term(plus).first - term(minus).first) / (2 * step), relative(slope, 1e-6));
}

}  // namespace

TEST_CASE("Every term's potential is the derivative of its energy") {
  const Spin spin = GENERATE(Spin::restricted, Spin::polarized);
  const scf::Solution ion = scf::solve(atom::parse("Fe+"), {.method = Method::hf, .spin = spin});
  const radial::Multipoles coulomb(ion.mesh, 4);
  const auto local = [](const Channels& channels, const Matrix& potential) {
    std::vector<Matrix> action;
    for (const Channel& channel : channels)
      action.emplace_back(potential.col(std::ssize(action)).asDiagonal() * channel.states.p);
    return action;
  };
  const Term hartree = [&](const Channels& channels) {
    const Array n = scf::total_density(channels);
    const Array v = coulomb.potential(0, n);
    return std::pair((ion.mesh.weights() * n * v).sum() / 2, local(channels, v.replicate(1, 2)));
  };
  const Term exchange = [&](const Channels& channels) {
    std::pair<double, std::vector<Matrix>> result;
    for (const Channel& channel : channels) {
      result.second.push_back(scf::exchange_action(coulomb, channel));
      result.first += scf::exchange_energy(ion.mesh, channel, result.second.back());
    }
    return result;
  };
  const auto semilocal = [&](const char* names) -> Term {
    return [&, names](const Channels& channels) {
      const scf::Semilocal xc = scf::semilocal(ion.mesh, {names, spin == Spin::polarized}, channels);
      return std::pair(xc.exchange + xc.correlation, local(channels, xc.potential));
    };
  };
  for (const Term& term : {hartree, exchange, semilocal("lda_x+lda_c_vwn"), semilocal("gga_x_pbe+gga_c_pbe")})
    check_derivative(ion.mesh, channels_of(ion), term);
}

TEST_CASE("The tiled exchange equals the plain sum over pairs of shells") {
  const scf::Solution atom = scf::solve(atom::parse("218"), {.method = Method::lda_x});
  const Channel channel = channels_of(atom)[0];
  const radial::Multipoles coulomb(atom.mesh, 2 * channel.max_l());
  const auto p = channel.states.p.array();
  Matrix plain = Matrix::Zero(p.rows(), p.cols());
  for (Index a = 0; a < channel.size(); ++a) {
    for (Index b = 0; b < channel.size(); ++b) {
      const int l_a = channel.levels[a].l;
      const int l_b = channel.levels[b].l;
      for (int k = std::abs(l_a - l_b); k <= l_a + l_b; k += 2)
        plain.col(a).array() -= channel.occupation[b] / 2 * atom::three_j_squared(l_a, l_b, k) * p.col(b) *
                                coulomb.potential(k, p.col(a) * p.col(b));
    }
  }
  CHECK((scf::exchange_action(coulomb, channel) - plain).cwiseAbs().maxCoeff() < 1e-11 * plain.cwiseAbs().maxCoeff());
}

TEST_CASE("Orbital shifts are the derivative of the density by the potential") {
  const radial::Mesh mesh = radial::Mesh::exponential(10, 20, 12);
  Channel channel = channels_of(scf::solve(atom::parse("Ar"), {.method = Method::bare}))[0];
  const Array v = -10 * mesh.inverse_r();
  const Array change = smooth_function(mesh);
  const auto density = [&](double amount) {
    channel.states = radial::eigenstates(mesh, v + amount * change, channel.levels);
    return channel.density();
  };
  const Array expected = (density(1e-4) - density(-1e-4)) / 2e-4;
  density(0);
  const Matrix shifts = scf::orbital_shifts(mesh, v, channel, change.matrix().asDiagonal() * channel.states.p);
  for (const Array& shift :
       {scf::density_shift(channel, shifts), scf::density_shift(mesh, v, channel, change, 0 * shifts)})
    CHECK((shift - expected).abs().maxCoeff() < 1e-6 * expected.abs().maxCoeff());
}
