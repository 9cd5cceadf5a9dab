// Copies of any HDF5 objects from one file into another.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "store/handle.hpp"

namespace highz::store::h5 {

/// Takes a path in the source to its path in the target.
using Relocation = std::function<std::string(const std::string&)>;

/// Paths are those of the source. A failure to write throws Error.
class Copier {
 public:
  Copier(hid_t source, const std::filesystem::path& target, Relocation relocation);
  Copier(const Copier&) = delete;
  Copier& operator=(const Copier&) = delete;
  /// After a failed write the library cannot close the target, so only close() does.
  ~Copier() { target_.release(); }

  /// These two return whether the copy is whole. They replace nothing.
  bool copy_link(const std::string& group, const std::string& name);
  bool copy_attribute(const std::string& object, const std::string& name);

  /// Gives the copied datasets their dimension scales. Returns those that miss one.
  std::vector<std::string> attach_scales();

  void close();

 private:
  struct Attachment {
    std::string dataset, scale;
    unsigned axis;
  };

  bool copy_object(const std::string& path);
  /// For attach_scales(), since a scale may be copied after its dataset.
  void note_scales(hid_t dataset, const std::string& path);

  hid_t source_;
  Handle target_;
  Relocation relocation_;
  /// The path of each object that has been copied, by its address in the source.
  std::map<std::string, std::string> copied_;
  std::vector<Attachment> attachments_;
};

}  // namespace highz::store::h5
