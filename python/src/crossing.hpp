// What crosses between C++ and Python: arrays, records, functionals, exceptions and the GIL.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <exception>
#include <string>

#include "system.hpp"

namespace highz::python {

namespace nb = nanobind;

/// Carries a Python exception through C++. It is no std::exception, so no handler on the way takes it for a failure of
/// the calculation.
struct Raised {
  std::exception_ptr error;
};

/// Runs `work` while other Python threads run too.
template <class Work>
auto without_gil(const Work& work) {
  try {
    const nb::gil_scoped_release released;
    return work();
  } catch (const Raised& raised) {
    std::rethrow_exception(raised.error);
  }
}

/// Runs a `step` that calls Python, from inside without_gil().
template <class Step>
auto with_gil(const Step& step) {
  const nb::gil_scoped_acquire acquired;
  try {
    return step();
  } catch (const nb::python_error&) {
    throw Raised{std::current_exception()};
  }
}

/// Runs Python's signal handlers, so that Ctrl-C stops the work. It is a Poll.
void poll_signals();

/// Makes InputError, ConvergenceError and WriteError arrive as their Python counterparts.
void translate_exceptions();

using Numbers = nb::ndarray<const double, nb::c_contig, nb::device::cpu>;

/// All the numbers, in their order in memory.
Array to_array(nb::handle numbers);
std::vector<double> to_vector(nb::handle numbers);
std::string to_text(nb::handle bytes);
/// From a dict of lists of bytes.
Keywords to_keywords(const nb::dict& keywords);

/// From the terms of a sum: (weight, text) or (weight, kind, variables, function). They must outlive the result.
/// So must the `density`, whose orbitals a range-separated hybrid takes.
functionals::NamedFunctional to_functional(const nb::list& terms, const Density& density = {});
/// From such terms, or from None.
std::optional<OwnMethod> to_method(nb::handle method);

nb::object to_python(Array values);
/// Bytes that are not UTF-8 are replaced.
nb::object to_python(const std::string& text);
nb::list to_python(const std::vector<std::string>& texts);
/// A dict of values, arrays and such dicts. Under the key "" it has (units, meaning, axes) for each dataset.
nb::dict to_python(record::Record record);

/// As highz.api.profile.Grid, in plain arrays.
nb::tuple to_python(const density::Profile& profile);
density::Profile to_profile(nb::handle grid);

/// For pickling.
nb::tuple to_python(const scf::Wavefunction& wavefunction);
scf::Wavefunction to_wavefunction(nb::handle parts);

}  // namespace highz::python
