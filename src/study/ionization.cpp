#include "study/ionization.hpp"

#include <fmt/format.h>

namespace highz::study {

void plan_ionization(Task& task, const AtomJob& job) {
  scf::validate_ionization(job.atom);
  task.key += " ionization";
  // The ion of a closed-shell atom is open, and so may need both spins.
  atom::Atom open = job.atom;
  open.shells.back().occupation /= 2;
  const scf::Cost cost = scf::estimate_cost(open, job.options);
  task.seconds += cost.seconds;
  task.bytes += cost.bytes;
}

Record ionization_record(const AtomJob& job, const scf::Solution& solution, const Context& context) {
  scf::Options options = job.options;
  options.team = context.team;
  options.divided = true;
  // The saved state stays that of the atom, which an interrupted run needs first.
  options.on_iteration = [&](const scf::Iteration& iteration) {
    context.tick(fmt::format("ion, iteration {}, residual {:.0e}", iteration.number, iteration.residual), {});
  };
  const scf::Ionization ionization = scf::ionize(job.atom, solution, options);
  Record record;
  record.set("ion", atom::label(ionization.ion));
  if (!ionization.ion.shells.empty()) {
    record.set("configuration", atom::to_string(ionization.ion.shells));
    record.set("spin", ionization.spin == scf::Spin::polarized ? "polarized" : "restricted");
  }
  record.set("energy", ionization.energy, "hartree", "ionization energy E(N - 1) - E(N)");
  record.set("mean_radius", ionization.mean_radius, "bohr", "mean radius of the density that the ion has lost");
  return record;
}

}  // namespace highz::study
