// An atom's own evidence of accuracy: how its numbers change on a finer mesh.
#pragma once

#include <functional>

#include "highz/study/section.hpp"
#include "observables/description.hpp"

namespace highz::study {

using Calculation = std::function<observables::Description(const Context&)>;

/// The record of `coarse`, with |fine − coarse| for each of its Description::values under "error", by the same paths.
/// An interrupted run goes on in whichever of the two calculations it was.
Record with_mesh_error(const Calculation& coarse, const Calculation& fine, const Context& context);

}  // namespace highz::study
