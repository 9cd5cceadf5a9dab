#include "crossing.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <memory>
#include <utility>

#include "functionals/exact_exchange.hpp"
#include "highz/core/error.hpp"
#include "highz/store/files.hpp"
#include "scf/exchange/short_range.hpp"

namespace highz::python {
namespace {

using density::Geometry;
using functionals::EnhancementFactor;

/// Taking the GIL can mean waiting 5 ms for another thread, so signals are looked for no more often than this.
constexpr auto poll_interval = std::chrono::milliseconds(100);

/// In the order of Geometry.
constexpr std::array<std::string_view, 3> geometry_names{"spherical", "planar", "general"};

/// A NumPy array that takes over the memory of a vector or an Eigen array.
template <class Container>
nb::object adopted(Container values, const std::vector<std::size_t>& shape) {
  auto owned = std::make_unique<Container>(std::move(values));
  auto* data = owned->data();
  const nb::capsule owner(owned.release(), [](void* held) noexcept { delete static_cast<Container*>(held); });
  return nb::ndarray<nb::numpy, typename Container::value_type>(data, shape.size(), shape.data(), owner).cast();
}

/// A row in Python for each column.
nb::object adopted_columns(const Eigen::ArrayXXd& columns) {
  return adopted(columns, {static_cast<std::size_t>(columns.cols()), static_cast<std::size_t>(columns.rows())});
}

Eigen::ArrayXXd to_columns(nb::handle rows) {
  const auto numbers = nb::cast<Numbers>(rows);
  return Eigen::Map<const Eigen::ArrayXXd>(numbers.data(), static_cast<Index>(numbers.shape(1)),
                                           static_cast<Index>(numbers.shape(0)));
}

nb::object single_value(const record::Value& value) {
  if (const auto* flag = std::get_if<bool>(&value)) return nb::bool_(*flag);
  if (const auto* whole = std::get_if<std::int64_t>(&value)) return nb::int_(*whole);
  if (const auto* real = std::get_if<double>(&value)) return nb::float_(*real);
  return to_python(std::get<std::string>(value));
}

nb::object dataset_values(record::Data data) {
  if (data.shape.empty()) return single_value(data.at(0));
  if (auto* reals = std::get_if<std::vector<double>>(&data.values)) return adopted(std::move(*reals), data.shape);
  if (auto* wholes = std::get_if<std::vector<std::int64_t>>(&data.values))
    return adopted(std::move(*wholes), data.shape);
  return to_python(std::get<std::vector<std::string>>(data.values));
}

/// The Python function takes a row for each variable. It returns a row for F and, if asked, one for each derivative.
EnhancementFactor to_factor(nb::handle term) {
  EnhancementFactor factor{.kind = to_text(term[1]) == "kinetic" ? functionals::Kind::kinetic
                                                                 : functionals::Kind::exchange};
  for (const nb::handle name : term[2]) factor.variables.push_back(functionals::variable_named(to_text(name)).value());
  // A handle, unlike an object, may be copied without the GIL.
  factor.function = [function = nb::handle(term[3])](const Eigen::ArrayXXd& arguments, bool derivatives) {
    const Eigen::ArrayXXd result =
        with_gil([&] { return to_columns(function(adopted_columns(arguments), derivatives)); });
    EnhancementFactor::Values values{result.col(0)};
    for (Index i = 1; i < result.cols(); ++i) values.derivatives.emplace_back(result.col(i));
    return values;
  };
  return factor;
}

functionals::NamedFunctional to_term(nb::handle term, const functionals::ShortRangeSource& source) {
  const auto weight = nb::cast<double>(term[0]);
  auto functional = nb::len(term) == 2 ? functionals::parse(to_text(term[1]), functionals::printed_y_w,
                                                            functionals::printed_x_u, source)
                                       : functionals::named("python", to_factor(term));
  return weight == 1 ? functional : weight * std::move(functional);
}

void raise(const char* module, const char* type, const std::exception& error) {
  const nb::object exception = nb::module_::import_(module).attr(type);
  PyErr_SetObject(exception.ptr(), to_python(std::string(error.what())).ptr());
}

}  // namespace

void poll_signals() {
  thread_local std::chrono::steady_clock::time_point last;
  const auto now = std::chrono::steady_clock::now();
  if (now - last < poll_interval) return;
  last = now;
  with_gil([] {
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
  });
}

void translate_exceptions() {
  nb::register_exception_translator([](const std::exception_ptr& thrown, void* /*payload*/) {
    try {
      std::rethrow_exception(thrown);
    } catch (const InputError& error) {
      raise("highz.api.errors", "InputError", error);
    } catch (const ConvergenceError& error) {
      raise("highz.api.errors", "ConvergenceError", error);
    } catch (const store::WriteError& error) {
      raise("builtins", "OSError", error);
    }
  });
}

Array to_array(nb::handle numbers) {
  const auto array = nb::cast<Numbers>(numbers);
  return Eigen::Map<const Array>(array.data(), static_cast<Index>(array.size()));
}

std::vector<double> to_vector(nb::handle numbers) {
  const Array array = to_array(numbers);
  return {array.begin(), array.end()};
}

std::string to_text(nb::handle bytes) {
  const auto text = nb::cast<nb::bytes>(bytes);
  return {text.c_str(), text.size()};
}

Keywords to_keywords(const nb::dict& keywords) {
  Keywords result;
  for (const auto& [name, values] : keywords)
    for (const nb::handle value : values) result[to_text(name)].push_back(to_text(value));
  return result;
}

functionals::NamedFunctional to_functional(const nb::list& terms, const Density& density) {
  const auto source = density.orbitals ? scf::short_range_source(*density.orbitals) : nullptr;
  functionals::NamedFunctional sum = to_term(terms[0], source);
  for (std::size_t i = 1; i < terms.size(); ++i) sum = std::move(sum) + to_term(terms[i], source);
  return sum;
}

std::optional<OwnMethod> to_method(nb::handle method) {
  if (method.is_none()) return std::nullopt;
  OwnMethod result;
  for (const nb::handle term : method) {
    const auto weight = nb::cast<double>(term[0]);
    if (nb::len(term) == 2)
      result.add(weight, to_text(term[1]));
    else
      result.factors.push_back(weight * to_factor(term));
  }
  return result;
}

nb::object to_python(Array values) {
  const auto size = static_cast<std::size_t>(values.size());
  return adopted(std::move(values), {size});
}

nb::object to_python(const std::string& text) {
  return nb::steal(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

nb::list to_python(const std::vector<std::string>& texts) {
  nb::list list;
  for (const std::string& text : texts) list.append(to_python(text));
  return list;
}

nb::dict to_python(record::Record record) {
  const nb::dict entries;
  const nb::dict descriptions;
  for (const auto& [name, value] : record.attributes) entries[to_python(name)] = single_value(value);
  for (record::Dataset& dataset : record.datasets) {
    const nb::object name = to_python(dataset.name);
    entries[name] = dataset_values(std::move(dataset.data));
    descriptions[name] =
        nb::make_tuple(to_python(dataset.units), to_python(dataset.long_name), to_python(dataset.axes));
  }
  for (record::Record& group : record.groups) {
    const nb::object name = to_python(group.name);
    entries[name] = to_python(std::move(group));
  }
  entries[""] = descriptions;
  return entries;
}

nb::tuple to_python(const density::Profile& profile) {
  nb::list spins;
  for (const density::Fields& spin : profile.spins)
    spins.append(nb::make_tuple(to_python(spin.rho), adopted_columns(spin.gradient), to_python(spin.laplacian),
                                to_python(spin.tau), to_python(spin.exchange)));
  const std::vector<double> edges = profile.panels ? profile.panels->edges() : std::vector<double>();
  const std::string_view geometry = geometry_names.at(static_cast<std::size_t>(profile.geometry));
  return nb::make_tuple(nb::bytes(geometry.data(), geometry.size()), to_python(profile.weight),
                        adopted(edges, {edges.size()}), spins);
}

density::Profile to_profile(nb::handle grid) {
  const auto geometry = std::ranges::find(geometry_names, to_text(grid[0])) - geometry_names.begin();
  density::Profile profile{static_cast<Geometry>(geometry), to_array(grid[1])};
  if (const std::vector<double> edges = to_vector(grid[2]); !edges.empty())
    profile.panels.emplace(edges, static_cast<int>(profile.size() / (std::ssize(edges) - 1)));
  for (const nb::handle spin : grid[3])
    profile.spins.push_back(
        {to_array(spin[0]), to_columns(spin[1]), to_array(spin[2]), to_array(spin[3]), to_array(spin[4])});
  return profile;
}

nb::tuple to_python(const scf::Wavefunction& wavefunction) {
  nb::list orbitals;
  for (const auto& [n, l, up, down, energy, p] : wavefunction.orbitals)
    orbitals.append(nb::make_tuple(n, l, up, down, energy, to_python(p)));
  nb::list integrals;
  for (const auto& [a, b, k, exchange, coefficient] : wavefunction.open_shell_energy)
    integrals.append(nb::make_tuple(a, b, k, exchange, coefficient));
  const std::vector<double>& edges = wavefunction.mesh.edges();
  return nb::make_tuple(adopted(edges, {edges.size()}), wavefunction.spin == scf::Spin::polarized, orbitals, integrals);
}

scf::Wavefunction to_wavefunction(nb::handle parts) {
  scf::Wavefunction wavefunction{.mesh = radial::Mesh(to_vector(parts[0])),
                                 .spin = nb::cast<bool>(parts[1]) ? scf::Spin::polarized : scf::Spin::restricted};
  for (const nb::handle a : parts[2])
    wavefunction.orbitals.push_back({nb::cast<int>(a[0]), nb::cast<int>(a[1]), nb::cast<double>(a[2]),
                                     nb::cast<double>(a[3]), nb::cast<double>(a[4]), to_array(a[5])});
  for (const nb::handle f : parts[3])
    wavefunction.open_shell_energy.push_back(
        {nb::cast<int>(f[0]), nb::cast<int>(f[1]), nb::cast<int>(f[2]), nb::cast<bool>(f[3]), nb::cast<double>(f[4])});
  return wavefunction;
}

}  // namespace highz::python
