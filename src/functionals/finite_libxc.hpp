// libxc at densities below its own thresholds, which are too high for highz: they cut off 1e-5 Ha of GE4, and all of a
// Rydberg electron. With lower thresholds, some formulas give 0/0 for an empty spin, and some overflow in the tail.
// Such a point is evaluated again: first with a trace of the missing spin, then with libxc's own thresholds.
// A value that is still not finite is returned as it is.
#pragma once

#include "libxc_handle.hpp"

namespace highz::functionals {

class FiniteLibxc {
 public:
  /// A spin channel counts as empty below the density `threshold`.
  FiniteLibxc(const Libxc& functional, bool polarized, double threshold);

  /// For the functional's kind, family and parameters.
  const LibxcHandle& handle() const { return low_thresholds_; }

  Array energy(const LibxcHandle::Input& input) const;
  Array correlation(const LibxcHandle::Input& input) const;
  LibxcHandle::Derivatives derivatives(const LibxcHandle::Input& input) const;

 private:
  template <class Values>
  Values evaluate(Values (LibxcHandle::*function)(const LibxcHandle::Input&) const,
                  const LibxcHandle::Input& input) const;

  LibxcHandle low_thresholds_, own_thresholds_;
};

}  // namespace highz::functionals
