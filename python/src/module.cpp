// highz._core, whose types are in analysis/highz/_core.pyi. Users call the package highz.api, which checks their input.
#include <utility>

#include "crossing.hpp"
#include "functionals/potential.hpp"
#include "highz/core/version.hpp"
#include "highz/radial/mesh.hpp"
#include "ranking/benchmark.hpp"

namespace highz::python {
namespace {

nb::tuple as_pair(System system) {
  return nb::make_tuple(to_python(std::move(system.record)), std::move(system.density));
}

nb::tuple solved(decltype(solve_atom)* solve, const nb::dict& given, nb::handle own_method) {
  const Keywords keywords = to_keywords(given);
  const auto method = to_method(own_method);
  return as_pair(without_gil([&] { return solve(keywords, method, poll_signals); }));
}

nb::tuple solved_orbital_free(const nb::dict& given, nb::handle own_method, const nb::list& terms) {
  const Keywords keywords = to_keywords(given);
  const auto method = to_method(own_method);
  const auto kinetic = to_functional(terms);
  return as_pair(without_gil([&] { return solve_orbital_free(keywords, method, kinetic, poll_signals); }));
}

nb::tuple solved_in_potential(int z, nb::handle edges, nb::handle v, const nb::dict& given, nb::handle own_method) {
  const Potential potential{z, to_vector(edges), to_array(v)};
  const Keywords keywords = to_keywords(given);
  const auto method = to_method(own_method);
  return as_pair(without_gil([&] { return solve_in_potential(potential, keywords, method, poll_signals); }));
}

nb::tuple loaded(const nb::dict& given) {
  const Keywords keywords = to_keywords(given);
  return as_pair(without_gil([&] { return load_file(keywords); }));
}

/// A Python function of one line of text, for C++ to call without the GIL.
std::function<void(const std::string&)> listener(nb::handle function) {
  return [function](const std::string& line) { with_gil([&] { function(to_python(line)); }); };
}

nb::tuple studied(nb::handle text, nb::handle file, nb::handle output, bool overwrite, int shard, int shards,
                  nb::handle progress) {
  const StudyRequest request{to_text(text),
                             {to_text(output), to_text(file), overwrite, store::Arrays::on_disk},
                             {shard, shards},
                             listener(progress)};
  const StudyReport report = without_gil([&] { return run_study(request, poll_signals); });
  return nb::make_tuple(report.written, to_python(report.warnings), to_python(report.failures));
}

void define_density(nb::module_& module) {
  nb::class_<Density>(module, "Density")
      .def("__init__", [](Density* self, nb::handle grid) { new (self) Density{to_profile(grid)}; })
      .def("__getstate__",
           [](const Density& self) {
             return nb::make_tuple(to_python(self.profile), self.coarse ? to_python(*self.coarse) : nb::tuple(),
                                   self.surface_rs.value_or(0),
                                   self.orbitals ? to_python(*self.orbitals) : nb::tuple());
           })
      .def("__setstate__",
           [](Density* self, const nb::tuple& state) {
             Density density{to_profile(state[0])};
             if (nb::len(nb::handle(state[1])) > 0) density.coarse = to_profile(state[1]);
             if (const auto rs = nb::cast<double>(state[2]); rs > 0) density.surface_rs = rs;
             if (nb::len(nb::handle(state[3])) > 0) density.orbitals = to_wavefunction(state[3]);
             new (self) Density(std::move(density));
           })
      .def("grid", [](const Density& self) { return to_python(self.profile); })
      .def(
          "arrays",
          [](const Density& self, nb::handle points) {
            const nb::dict arrays;
            const auto at = points.is_none() ? std::nullopt : std::optional(to_array(points));
            for (auto& [name, values] : named_arrays(self.profile, at))
              arrays[name.c_str()] = to_python(std::move(values));
            return arrays;
          },
          nb::arg("points").none())
      .def("interpolate",
           [](const Density& self, nb::handle values, nb::handle points) {
             return to_python(self.profile.panels.value().interpolate(to_array(values), to_array(points)));
           })
      .def("energy",
           [](const Density& self, const nb::list& terms) {
             const auto functional = to_functional(terms, self);
             const Energy result = without_gil([&] { return energy(functional, self); });
             return nb::make_tuple(result.value, to_python(result.remark));
           })
      .def("potential",
           [](const Density& self, const nb::list& terms, nb::handle points) {
             const auto functional = to_functional(terms);
             const Array radii = to_array(points);
             auto values = without_gil([&] { return functionals::Potential(functional, self.profile)(radii); });
             nb::list spins;
             for (Array& spin : values.spins) spins.append(to_python(std::move(spin)));
             return nb::make_tuple(spins, to_python(values.remark));
           })
      .def("energy_density", [](const Density& self, const nb::list& terms) {
        const auto functional = to_functional(terms, self);
        return to_python(without_gil([&] { return functionals::energy_density(functional.functional, self.profile); }));
      });
}

/// The columns, the systems, for each functional (name, rank or 0, given, scores, errors on the systems), and the
/// caveat.
nb::tuple as_tuple(const ranking::Table& table) {
  nb::list columns;
  for (const auto& [name, meaning, relative] : table.columns)
    columns.append(nb::make_tuple(to_python(name), to_python(meaning), relative));
  nb::list entries;
  for (const ranking::Entry& entry : table.entries) {
    nb::list scores;
    for (const ranking::Score& score : entry.scores) scores.append(score.value);
    entries.append(nb::make_tuple(to_python(entry.name), entry.rank.value_or(0), entry.given, scores,
                                  to_python(entry.system_errors)));
  }
  return nb::make_tuple(columns, to_python(table.systems), entries, to_python(table.caveat));
}

void define_benchmark(nb::module_& module) {
  using ranking::Benchmark;
  nb::class_<Benchmark>(module, "Benchmark")
      .def("__init__",
           [](Benchmark* self, nb::handle note, nb::handle warn) {
             new (self) Benchmark({.note = listener(note), .warn = listener(warn), .poll = poll_signals});
           })
      .def("error",
           [](const Benchmark& self, const nb::list& terms) {
             const auto functional = to_functional(terms);
             ranking::check_kind(functional);
             const ranking::Score score = without_gil([&] { return self.error(functional); });
             return nb::make_tuple(score.value, to_python(score.reason));
           })
      .def("table", [](const Benchmark& self, const nb::list& terms) {
        const auto functional = to_functional(terms);
        return as_tuple(without_gil([&] { return self.rank(functional.kind, {functional}); }));
      });
}

}  // namespace
}  // namespace highz::python

NB_MODULE(_core, module) {
  using namespace highz::python;
  nb::set_leak_warnings(false);
  translate_exceptions();
  define_density(module);
  define_benchmark(module);
  module.attr("version") = to_python(std::string(highz::version()));
  module.def(
      "solve_atom", [](const nb::dict& keywords, nb::handle method) { return solved(solve_atom, keywords, method); },
      nb::arg("keywords"), nb::arg("method").none());
  module.def(
      "solve_model", [](const nb::dict& keywords, nb::handle method) { return solved(solve_model, keywords, method); },
      nb::arg("keywords"), nb::arg("method").none());
  module.def("solve_orbital_free", solved_orbital_free, nb::arg("keywords"), nb::arg("method").none(),
             nb::arg("kinetic"));
  module.def("solve_in_potential", solved_in_potential, nb::arg("z"), nb::arg("edges"), nb::arg("v"),
             nb::arg("keywords"), nb::arg("method").none());
  module.def("load_file", loaded);
  module.def("run_study", studied);
  module.def("mesh_nodes", [](nb::handle edges) { return to_python(highz::radial::Mesh(to_vector(edges)).r()); });
}
