// A study's output, and the merge of its results into one file.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "highz/run/earlier.hpp"
#include "highz/run/parts.hpp"
#include "highz/store/claim.hpp"

namespace highz::run {

/// The right to write a study's output, held by one rank of a run.
class Output {
 public:
  /// Throws InputError if the output is another study's, is in use, or cannot be written.
  Output(Destination destination, const study::Study& study, store::Shard shard, int launcher);
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output();

  /// What was there when the output was claimed.
  Earlier& earlier() { return earlier_; }

  /// For a study that has gained sequels: reads earlier() anew, and lists them as tasks of the run. Throws
  /// store::WriteError.
  void look_again();

  /// For a shard that has finished: if all others have too, takes the whole output, reads earlier() anew and returns
  /// true.
  bool take_over();

  /// Frees the long arrays of a record whose part is saved, if the destination keeps them on disk. Any thread may call
  /// it.
  void defer_arrays(const study::Task& task, record::Record& record) const;

  /// What commit() will write. Throws store::WriteError.
  store::Draft& draft();
  /// Adds a result to the draft while others are computed, which shortens the end of a run. If the disk is full, it
  /// gives up the draft and leaves the room to the parts.
  void prepare(const study::Task& task, const record::Record& record);

  /// Writes the file, with what users have added to the old one, and removes the parts. If anything of the old file is
  /// not in the new one, the old file is kept, and its new path returned. The results are only lent. Throws
  /// store::WriteError, and then leaves the parts and the old file whole.
  std::optional<std::filesystem::path> commit(store::Contents& contents);

  /// What commit() has set aside, and where.
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  std::filesystem::path draft_file() const { return parts_.folder() / "merge.tmp"; }
  /// Returns whether the draft has got all of them.
  bool copy_additions(const store::Contents& contents);
  std::filesystem::path keep_old_file();
  void keep_abandoned_parts();

  Destination destination_;
  const study::Study& study_;
  int launcher_;
  Parts parts_;
  std::optional<store::Claim> claim_;
  Earlier earlier_;
  store::ArrayLoader loader_;
  std::optional<store::Draft> draft_;
  bool drafts_ahead_ = true;
  std::vector<std::string> warnings_;
};

}  // namespace highz::run
