#include "scf/iteration/state.hpp"

#include <algorithm>
#include <span>
#include <type_traits>

namespace highz::scf {
namespace {

/// Changes whenever the layout of the state or the meaning of an iteration does.
constexpr double layout_version = 4;

struct Writer {
  static constexpr bool reads = false;
  /// Null to count the numbers only.
  std::vector<double>* numbers = nullptr;
  std::size_t count = 0;

  void values(std::span<const double> from) {
    count += from.size();
    if (numbers != nullptr) numbers->insert(numbers->end(), from.begin(), from.end());
  }
  Index length(Index size, Index /*numbers_each*/) {
    const auto number = static_cast<double>(size);
    values({&number, 1});
    return size;
  }
};

struct Reader {
  static constexpr bool reads = true;
  std::span<const double> numbers;
  bool whole = true;

  void values(std::span<double> to) {
    whole = whole && to.size() <= numbers.size();
    if (!whole) return;
    std::ranges::copy(numbers.first(to.size()), to.begin());
    numbers = numbers.subspan(to.size());
  }
  Index length(Index /*size*/, Index numbers_each) {
    double size = 0;
    values({&size, 1});
    whole = whole && size >= 0 && size < 1e9 &&
            size * static_cast<double>(numbers_each) <= static_cast<double>(numbers.size());
    return whole ? static_cast<Index>(size) : 0;
  }
};

/// Writes or reads a value: the one description of the layout.
template <class Archive, class Value>
void transfer(Archive& archive, Value& value) {
  using T = std::remove_const_t<Value>;
  const auto all = [&](auto&... members) { (transfer(archive, members), ...); };
  if constexpr (std::is_scalar_v<T>) {
    auto number = static_cast<double>(value);
    archive.values({&number, 1});
    if constexpr (Archive::reads) value = static_cast<T>(number);
  } else if constexpr (requires { value.cols(); }) {
    const Index rows = archive.length(value.rows(), 0);
    const Index columns = T::ColsAtCompileTime == 1 ? 1 : archive.length(value.cols(), rows);
    if constexpr (Archive::reads) value.resize(rows, columns);
    archive.values({value.data(), static_cast<std::size_t>(value.size())});
  } else if constexpr (requires { value.begin(); }) {
    const Index size = archive.length(static_cast<Index>(value.size()), 1);
    if constexpr (Archive::reads) value.resize(size);
    for (auto& item : value) transfer(archive, item);
  } else if constexpr (std::is_same_v<T, radial::QuantumNumbers>) {
    all(value.n, value.l);
  } else if constexpr (std::is_same_v<T, atom::SlaterIntegral>) {
    all(value.a, value.b, value.k, value.exchange, value.coefficient);
  } else if constexpr (std::is_same_v<T, Trial>) {
    all(value.input, value.residual);
  } else if constexpr (std::is_same_v<T, Channel>) {
    all(value.spins, value.levels, value.occupation, value.open_shell_energy, value.states.energy, value.states.kinetic,
        value.states.p);
  } else {
    all(value.stage, value.iteration, value.earlier.failed_starts, value.earlier.too_short, value.earlier.refinement,
        value.earlier.steps, value.earlier.energy, value.earlier.drift, value.earlier.descends, value.best_residual,
        value.idle_steps, value.unbound_steps, value.reference_residual, value.mesh_fits, value.unresolved, value.edges,
        value.channels, value.potential, value.correction, value.reference, value.reference_potential, value.history);
  }
}

}  // namespace

std::vector<double> pack(const State& state, double fingerprint) {
  std::vector<double> numbers{layout_version, fingerprint};
  Writer counter;
  transfer(counter, state);
  numbers.reserve(numbers.size() + counter.count);
  Writer writer{&numbers};
  transfer(writer, state);
  return numbers;
}

std::optional<State> unpack(const std::vector<double>& numbers, double fingerprint) {
  if (numbers.size() < 2 || numbers[0] != layout_version || numbers[1] != fingerprint) return std::nullopt;
  Reader reader{std::span(numbers).subspan(2)};
  State state;
  transfer(reader, state);
  if (!reader.whole || !reader.numbers.empty()) return std::nullopt;
  return state;
}

}  // namespace highz::scf
