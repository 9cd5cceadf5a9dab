#pragma once

#include "highz/record/record.hpp"

namespace highz::papers::ground {

/// Section::headline: the main coefficients beside their analytic values, and the two findings in words.
record::Record ground_headline(const record::Record& root);

}  // namespace highz::papers::ground
