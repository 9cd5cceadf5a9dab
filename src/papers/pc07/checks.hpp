// Two comparisons with the paper beside its benchmark. Each has tasks of its own and a table made of their records.
#pragma once

#include <vector>

#include "highz/atom/atom.hpp"
#include "highz/papers/pc07.hpp"
#include "paper_systems.hpp"

namespace highz::papers::pc07 {

/// For the numbers that the paper quotes in its text. Its two-electron cluster is solved with `cluster_solver`.
std::vector<study::Task> quoted_tasks(const scf::Options& cluster_solver);
Record quoted_table(const std::vector<const Record*>& pieces);

/// Scores every whole-electron filling of the atom's open shell. Throws InputError unless it has one open shell, p or
/// d.
study::Task nonspherical_task(const atom::Atom& atom);

/// How far those fillings, in place of the same species in the benchmark, can move the mean errors over the atoms.
Record nonspherical_table(const Benchmark& benchmark, const std::vector<const Record*>& trials);

}  // namespace highz::papers::pc07
