// What users add to a result file with h5py and the like.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "highz/store/result_file.hpp"

namespace highz::store {

/// Copies every group, dataset, link and attribute that highz did not write from the result file `from` into the
/// result file `to`, which has these tasks. What was added to a task follows that task if its label has changed.
///
/// Returns the paths of those that it could not copy whole: their group is gone, their name is taken, they are damaged,
/// or they hold HDF5 references other than dimension scales. Throws InputError if `from` is unreadable, and WriteError.
std::vector<std::string> copy_additions(const std::filesystem::path& from, const std::filesystem::path& to,
                                        const std::vector<Entry>& tasks);

}  // namespace highz::store
