// The names of version 0.1 for highz/record/record.hpp.
#pragma once

#include "highz/record/record.hpp"

namespace highz::study {

using record::Attribute;
using record::Data;
using record::Dataset;
using record::Display;
using record::Record;
using record::safe_name;
using record::to_string;
using record::Value;

}  // namespace highz::study
