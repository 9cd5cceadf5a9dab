// The functionals of libxc on atoms, evaluated and self-consistent.
#include <xc.h>

#include <set>

#include "functionals/libxc_handle.hpp"
#include "highz/core/error.hpp"
#include "highz/functionals/registry.hpp"
#include "highz/scf/solve.hpp"
#include "reference_table.hpp"

using namespace highz;
using namespace highz::testing;
using scf::Method;
using scf::Spin;

namespace {

scf::Solution solve_with(const std::string& species, const std::string& xc, double refinement = 1) {
  const atom::Atom atom = atom::parse(species);
  const Spin spin = atom.closed() ? Spin::restricted : Spin::polarized;
  return scf::solve(atom, {.method = Method::libxc, .xc = xc, .spin = spin, .refinement = refinement});
}

double evaluated(const char* species, const char* name) {
  return functionals::energy(functionals::parse(name).functional, scf::profile(scf::solve(atom::parse(species))));
}

/// The energy per volume from libxc's own interface with its own thresholds, and the threshold for the density.
std::pair<Array, double> directly(const std::string& name, const density::Profile& profile, double electrons) {
  const auto spins = static_cast<Index>(profile.spins.size());
  const Index size = profile.size();
  Eigen::ArrayXXd rho(spins, size);
  Eigen::ArrayXXd sigma(2 * spins - 1, size);
  Eigen::ArrayXXd laplacian(spins, size);
  Eigen::ArrayXXd tau(spins, size);
  for (Index s = 0; s < spins; ++s) {
    rho.row(s) = profile.spins[s].rho;
    laplacian.row(s) = profile.spins[s].laplacian;
    tau.row(s) = profile.spins[s].tau;
    for (Index t = s; t < spins; ++t) sigma.row(s + t) = (profile.spins[s].gradient * profile.spins[t].gradient).col(0);
  }
  xc_func_type f;
  REQUIRE(xc_func_init(&f, xc_functional_get_number(name.c_str()), static_cast<int>(spins)) == 0);
  for (int i = 0; i < xc_func_info_get_n_ext_params(f.info); ++i)
    if (std::string(xc_func_info_get_ext_params_description(f.info, i)) == "Number of electrons")
      xc_func_set_ext_params_name(&f, xc_func_info_get_ext_params_name(f.info, i), electrons);
  Array e = Array::Zero(size);
  if (name.starts_with("lda")) xc_lda_exc(&f, size, rho.data(), e.data());
  if (name.starts_with("gga")) xc_gga_exc(&f, size, rho.data(), sigma.data(), e.data());
  if (name.starts_with("mgga")) xc_mgga_exc(&f, size, rho.data(), sigma.data(), laplacian.data(), tau.data(), e.data());
  const double threshold = f.dens_threshold;
  xc_func_end(&f);
  return {e * rho.colwise().sum().transpose(), threshold};
}

struct Expected {
  double energy, error;
};

/// libxc's threshold cuts off the tail of each spin, where `ours` is taken if it differs by little. It also puts that
/// much density into an empty spin, which moves the energy by the threshold times the energy per electron.
Expected from_libxc(const std::string& name, const functionals::Functional& ours, const density::Profile& profile,
                    double electrons) {
  const auto [theirs, threshold] = directly(name, profile, electrons);
  const Array rho = profile.total().rho;
  const Array& minority = profile.spins.back().rho;
  const auto cut_off = rho < 1e-5 || (minority > 0 && minority < 1e3 * threshold);
  const double tail = profile.integral(cut_off.select(functionals::energy_density(ours, profile) - theirs, 0.0));
  CHECK(std::abs(tail) < 1e-3);
  const double from_threshold = profile.polarized() ? threshold * profile.integral(theirs.abs() / rho.max(1e-5)) : 0;
  return {profile.integral(theirs) + tail, 1e-5 * std::max(1.0, profile.integral(theirs.abs())) + from_threshold};
}

}  // namespace

TEST_CASE("Every functional of libxc has the value that libxc itself gives") {
  // The first three do not fall off in the tail. The others have a pole, which a fixed grid steps over.
  const std::set<std::string> singular{"gga_c_op_pw91", "lda_c_lp96_b", "lda_k_lp96_b", "lda_c_pk09",
                                       "lda_c_rpaf",    "mgga_x_jk",    "mgga_xc_cc06"};
  const atom::Atom atom = atom::parse(GENERATE("H", "Li", "N", "Ne"));
  const scf::Solution solution = scf::solve(atom);
  const density::Profile profile = scf::profile(solution, {.exchange = false});
  const density::Profile fine = scf::profile(solution, {.subdivisions = 8, .exchange = false});
  const density::Profile finest = scf::profile(solution, {.subdivisions = 400, .exchange = false});
  int compared = 0;
  for (const std::string& name : functionals::libxc_names()) {
    if (functionals::is_libxc_hybrid(name)) continue;
    functionals::Functional functional;
    try {
      functional = functionals::parse(name).functional;
    } catch (const InputError&) {
      continue;  // a functional that is not semilocal in three dimensions
    }
    CAPTURE(atom.z, name);
    const functionals::Integral ours = functionals::integrate(functional, profile);
    if (singular.contains(name)) continue;
    // A few functionals have spikes, which only a very fine grid finds.
    Expected expected = from_libxc(name, functional, fine, atom.electrons());
    if (std::abs(ours.value - expected.energy) > expected.error)
      expected = from_libxc(name, functional, finest, atom.electrons());
    CHECK_THAT(ours.value, within(expected.energy, expected.error));
    ++compared;
  }
  CHECK(compared > 400);
}

TEST_CASE("Functionals that overflow in the tail of a spin, or depend on the number of electrons") {
  // From libxc called directly on the OEP density.
  CHECK_THAT(evaluated("Li", "gga_k_ernzerhof"), within(7.72310, 1e-5));
  CHECK_THAT(evaluated("Li", "gga_k_vjks"), within(7.00279, 1e-5));
  CHECK_THAT(evaluated("Li", "mgga_c_m06_l"), within(-0.043313, 1e-6));
  CHECK_THAT(evaluated("Ne", "lda_x_rae"), within(-4.290, 1e-3));
  CHECK(solve_with("Ne", "lda_x_rae").energy.total() == solve_with("Ne", "lda_x_rae:n=10").energy.total());
}

TEST_CASE("A GGA is solved where one spin is empty or far more compact than the other") {
  for (const Row& row : reference_table("self_consistent")) {
    CAPTURE(row.at("species"), row.at("method"));
    CHECK_THAT(solve_with(row.at("species"), row.at("method")).energy.total(),
               within(number(row, "total"), number(row, "within")));
  }
}

TEST_CASE("Lithium with B97-D lies below its energies in Gaussian bases") {
  // Its potential has spikes at 1.8 and 2.5 bohr, which such bases resolve slowly. With 24, 32 and 44
  // even-tempered functions PySCF gives −7.487867, −7.487948 and −7.487993.
  const double energy = solve_with("Li", "gga_xc_b97_d").energy.total();
  CHECK(energy < -7.487993);
  CHECK_THAT(energy, within(solve_with("Li", "gga_xc_b97_d", 2).energy.total(), 1e-7));
}

TEST_CASE("A method takes parameters") {
  // revPBE is PBE with κ = 1.245.
  CHECK_THAT(solve_with("He", "gga_x_pbe:kappa=1.245+gga_c_pbe").energy.total(),
             within(solve_with("He", "gga_x_pbe_r+gga_c_pbe").energy.total(), 1e-12));
  CHECK_THROWS_WITH(solve_with("He", "gga_x_pbe:k=1"), mentions("kappa"));
}

TEST_CASE("A functional with a step has the promised accuracy") {
  const char* species = GENERATE("He", "N", "Ne", "Ar");
  CHECK_THAT(solve_with(species, "lda_x+lda_c_pz").energy.total(),
             within(solve_with(species, "lda_x+lda_c_pz", 8).energy.total(), 1e-7));
}

TEST_CASE("A functional whose potential diverges is named as the cause") {
  CHECK_THROWS_WITH(solve_with("Ne", GENERATE("gga_x_g96", "gga_x_ak13")),
                    mentions("The functional's potential is the cause"));
}
