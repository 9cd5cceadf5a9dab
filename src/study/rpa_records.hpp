// The RPA's problem, samples and result as records.
#pragma once

#include "highz/study/settings.hpp"
#include "rpa/correlation.hpp"

namespace highz::study {

Record to_record(const rpa::Problem& problem);
rpa::Problem stored_problem(const Record& record);

Record to_record(const rpa::Samples& samples);
rpa::Samples stored_samples(const Record& record);

/// `local_correction` is what RPA+ adds.
Record to_record(const rpa::Correlation& correlation, double local_correction);

}  // namespace highz::study
