#include "occupations.hpp"

#include <cmath>

namespace highz::papers::ground {

Occupations occupations_of(const Atoms& atoms, const ThomasFermi& theory) {
  const Matrix none = Matrix::Zero(std::ssize(atoms), atom::max_l + 1);
  Occupations all{column(atoms, &study::AtomResult::z), none, none, none};
  for (Index i = 0; i < all.z.size(); ++i) {
    for (const atom::Shell& shell : atoms[i].shells) all.ground(i, shell.l) += shell.occupation;
    for (const atom::Shell& shell : atom::madelung(all.z[i])) all.madelung(i, shell.l) += shell.occupation;
    const double root = std::cbrt(all.z[i]);
    for (int l = 0; l + 0.5 < theory.last_lambda() * root; ++l)
      all.thomas_fermi(i, l) = root * root * theory.occupation((l + 0.5) / root);
  }
  const Index used = ((all.ground + all.thomas_fermi + all.madelung).colwise().sum().array() > 0).count();
  for (Matrix* matrix : {&all.ground, &all.thomas_fermi, &all.madelung})
    matrix->conservativeResize(Eigen::NoChange, used);
  return all;
}

study::Record occupations_record(const Occupations& occupations) {
  const auto& [z, ground, thomas_fermi, madelung] = occupations;
  const auto share = [](const Matrix& a, const Matrix& b, const Array& electrons) -> Array {
    return (a - b).array().abs().rowwise().sum() / (2 * electrons);
  };
  const std::string differs = "share of the electrons whose l differs between ";
  study::Record record;
  return record.axis("Z", z, "1", "nuclear charge")
      .index_axis("l", ground.cols(), "angular momentum")
      .add("ground", ground, {"Z", "l"}, "1", "electrons of each l in the ground state")
      .add("thomas_fermi", thomas_fermi, {"Z", "l"}, "1", "the same in Thomas-Fermi theory")
      .add("madelung", madelung, {"Z", "l"}, "1", "the same in Madelung order")
      .add("ground_from_thomas_fermi", share(ground, thomas_fermi, z), {"Z"}, "1",
           differs + "the ground state and Thomas-Fermi theory")
      .add("ground_from_madelung", share(ground, madelung, z), {"Z"}, "1",
           differs + "the ground state and Madelung order")
      .add("madelung_from_thomas_fermi", share(madelung, thomas_fermi, z), {"Z"}, "1",
           differs + "Madelung order and Thomas-Fermi theory");
}

}  // namespace highz::papers::ground
