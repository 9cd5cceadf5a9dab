#include "bohr_atoms.hpp"

#include "highz/study/atom_task.hpp"

namespace highz::papers::ground {

std::vector<BohrAtom> bohr_atoms(int most_shells) {
  const auto store = [](const scf::Solution&, const density::Profile& profile, study::Record& record) {
    study::add_profile(record, profile);
  };
  std::vector<BohrAtom> all;
  study::AtomJob job{.atom = {.z = 0}, .options = {.method = scf::Method::bare}};
  for (int n = 1; n <= most_shells; ++n) {
    for (int l = 0; l < n; ++l) job.atom.shells.push_back({n, l, 2.0 * (2 * l + 1)});
    job.atom.z += 2 * n * n;
    study::Task task = study::atom_task(job, {.group = "bohr_atoms", .profile = {.exchange = true}, .run = store});
    task.piece = true;
    all.push_back({job.atom.z, task});
  }
  return all;
}

}  // namespace highz::papers::ground
