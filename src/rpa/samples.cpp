// The ring sums at the frequencies of one block.
#include <algorithm>
#include <optional>

#include "rpa/correlation.hpp"
#include "rpa/lapack.hpp"
#include "rpa/response.hpp"
#include "rpa/scheme.hpp"

namespace highz::rpa {
namespace {

/// Stands for zero, at which the poles of degenerate occupied shells would not cancel. It changes α by its square.
constexpr double static_frequency = 1e-5;

/// One mesh, with all that its frequencies share.
class Sampler {
 public:
  Sampler(const Problem& problem, const Problem::Potential& potential)
      : field_{problem.z, radial::Mesh(potential.edges), potential.v, problem.shells}, response_(field_) {
    for (int multipole = 0; multipole <= problem.l_max; ++multipole) coulomb_.emplace_back(field_.mesh, multipole);
  }

  /// Fills one row for the multipoles first … last.
  void sample(double omega, int first, int last, Samples& samples, Index row, const std::function<void()>& tick) {
    const int at_a_time = multipoles_at_a_time(field_.mesh.elements(), last);
    const double before = response_.operations();
    for (int multipole = first; multipole <= last; ++multipole) {
      if ((multipole - first) % at_a_time == 0)
        response_.compute(omega, multipole, std::min(multipole + at_a_time - 1, last));
      response_.matrix(multipole, s_);
      if (multipole == 1) {
        const auto [kohn_sham, screened] = polarizability(field_.mesh, coulomb_[1], s_);
        samples.polarizability.row(row) << kohn_sham, screened;
      }
      const Rings rings = ring_sum(coulomb_[multipole], s_, work_);
      samples.trace(row, multipole) = rings.trace;
      samples.unstable(row, multipole) = rings.unstable;
      samples.operations += ring_operations(s_.rows());
      tick();
    }
    samples.operations += response_.operations() - before;
  }

 private:
  Field field_;
  Response response_;
  std::vector<CoulombRoot> coulomb_;
  Matrix s_, work_;
};

}  // namespace

Samples sample(const Problem& problem, Block block, const std::function<void(int done, int of)>& tick) {
  const DenseAlgebra one_thread;
  const SampleOrder order{problem.frequencies.count};
  const Array omega = problem.frequencies.nodes();
  const int rows = (order.last() - block.index) / block.count + 1;
  const Matrix zero = Matrix::Zero(rows, problem.l_max + 1);
  Samples samples{zero, zero, Matrix::Zero(rows, 2)};
  std::optional<Sampler> sampler;
  const Problem::Potential* in_use = nullptr;
  for (int row = 0; row < rows; ++row) {
    const int index = block.index + row * block.count;
    if (const auto* needed = order.is_coarse(index) ? &problem.coarse : &problem.fine; needed != in_use)
      sampler.emplace(problem, *(in_use = needed));
    const auto report = [&] {
      if (tick) tick(row, rows);
    };
    if (order.is_static(index))
      sampler->sample(static_frequency * problem.frequencies.scale, 1, 1, samples, row, report);
    else
      sampler->sample(omega[order.node(index)], 0, problem.l_max, samples, row, report);
  }
  return samples;
}

}  // namespace highz::rpa
