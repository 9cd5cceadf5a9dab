#include "store/hdf5_copy.hpp"

#include <hdf5_hl.h>

#include <algorithm>
#include <utility>

namespace highz::store::h5 {
namespace {

bool holds_references(hid_t type) { return check(H5Tdetect_class(type, H5T_REFERENCE)) > 0; }

/// A step that fails because of what the files hold gives false. A failure of the disk is passed on.
template <class Step>
bool succeeds(const Step& step) {
  try {
    return step();
  } catch (const Error& error) {
    if (write_failure(error) != error.what()) throw;
    return false;
  }
}

/// The same for all hard links to one object of a file.
std::string address_of(hid_t group, const std::string& name) {
  H5L_info_t link{};
  check(H5Lget_info(group, name.c_str(), &link, H5P_DEFAULT));
  return {reinterpret_cast<const char*>(&link.u), sizeof link.u};
}

/// Empty if no link leads to it.
std::string path_of(hid_t object) {
  std::string path(std::max<ssize_t>(H5Iget_name(object, nullptr, 0), 0), '\0');
  H5Iget_name(object, path.data(), path.size() + 1);
  return path.empty() ? path : path.substr(1);
}

}  // namespace

Copier::Copier(hid_t source, const std::filesystem::path& target, Relocation relocation)
    : source_(source), relocation_(std::move(relocation)) {
  const auto access = disk_access();
  check(H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_LATEST));
  target_ = Handle(H5Fopen(target.c_str(), H5F_ACC_RDWR, access));
}

bool Copier::copy_link(const std::string& group, const std::string& name) {
  return succeeds([&] {
    const auto from = open_object(source_, group);
    const auto to = open_object(target_, relocation_(group));
    if (check(H5Lexists(to, name.c_str(), H5P_DEFAULT)) > 0) return false;
    if (!is_hard_link(from, name)) {
      check(H5Lcopy(from, name.c_str(), to, name.c_str(), H5P_DEFAULT, H5P_DEFAULT));
      return true;
    }
    const auto [first, is_new] = copied_.emplace(address_of(from, name), joined(group, name));
    if (is_new) return copy_object(first->second);
    check(H5Lcreate_hard(target_, relocation_(first->second).c_str(), to, name.c_str(), H5P_DEFAULT, H5P_DEFAULT));
    return true;
  });
}

// H5Ocopy alone would do all this, but it leaves references pointing into the source, and in HDF5 1.10 it crashes on an
// object with many attributes in the order of their creation.
bool Copier::copy_object(const std::string& path) {
  const auto original = open_object(source_, path);
  const auto kind = H5Iget_type(original);
  bool whole = kind != H5I_DATASET || !holds_references(Handle(H5Dget_type(original)));
  if (kind == H5I_GROUP) {
    unsigned order = 0;
    check(H5Pget_link_creation_order(Handle(H5Gget_create_plist(original)), &order));
    const Handle settings(H5Pcreate(H5P_GROUP_CREATE));
    check(H5Pset_link_creation_order(settings, order));
    check(H5Pset_attr_creation_order(settings, order));
    Handle(H5Gcreate2(target_, relocation_(path).c_str(), H5P_DEFAULT, settings, H5P_DEFAULT)).close();
    for (const auto& name : link_names(original)) whole &= copy_link(path, name);
  } else {
    const Handle settings(H5Pcreate(H5P_OBJECT_COPY));
    check(H5Pset_copy_object(settings, H5O_COPY_WITHOUT_ATTR_FLAG));
    check(H5Ocopy(source_, path.c_str(), target_, relocation_(path).c_str(), settings, H5P_DEFAULT));
  }
  for (const auto& name : attribute_names(original)) {
    if (kind == H5I_DATASET && name == "DIMENSION_LIST") {
      note_scales(original, path);
    } else if (kind != H5I_DATASET || name != "REFERENCE_LIST") {
      whole &= copy_attribute(path, name);
    }
  }
  return whole;
}

bool Copier::copy_attribute(const std::string& object, const std::string& name) {
  return succeeds([&] {
    const auto to = open_object(target_, relocation_(object));
    if (check(H5Aexists(to, name.c_str())) > 0) return false;
    const Handle original(H5Aopen(open_object(source_, object), name.c_str(), H5P_DEFAULT));
    const Handle type(H5Tcopy(Handle(H5Aget_type(original))));
    const Handle space(H5Aget_space(original));
    if (holds_references(type)) return false;
    std::vector<char> values(check(H5Sget_simple_extent_npoints(space)) * H5Tget_size(type));
    if (!values.empty()) check(H5Aread(original, type, values.data()));
    const Handle copy(H5Acreate2(to, name.c_str(), type, space, Handle(H5Aget_create_plist(original)), H5P_DEFAULT));
    if (values.empty()) return true;
    check(H5Awrite(copy, type, values.data()));
#if H5_VERSION_GE(1, 12, 0)
    H5Treclaim(type, space, H5P_DEFAULT, values.data());
#else
    H5Dvlen_reclaim(type, space, H5P_DEFAULT, values.data());
#endif
    return true;
  });
}

void Copier::note_scales(hid_t dataset, const std::string& path) {
  const auto add = [](hid_t, unsigned, hid_t scale, void* paths) -> herr_t {
    static_cast<std::vector<std::string>*>(paths)->push_back(path_of(scale));
    return 0;
  };
  const auto rank = static_cast<unsigned>(check(H5Sget_simple_extent_ndims(Handle(H5Dget_space(dataset)))));
  for (unsigned axis = 0; axis < rank; ++axis) {
    std::vector<std::string> scales;
    check(H5DSiterate_scales(dataset, axis, nullptr, add, &scales));
    for (const auto& scale : scales) attachments_.push_back({path, scale, axis});
  }
}

std::vector<std::string> Copier::attach_scales() {
  std::vector<std::string> missing;
  for (const auto& attachment : std::exchange(attachments_, {})) {
    const bool attached = succeeds([&] {
      return check(H5DSattach_scale(open_object(target_, relocation_(attachment.dataset)),
                                    open_object(target_, relocation_(attachment.scale)), attachment.axis)) >= 0;
    });
    if (!attached) missing.push_back(attachment.dataset);
  }
  return missing;
}

void Copier::close() {
  check(H5Fflush(target_, H5F_SCOPE_GLOBAL));
  check(H5Fclose(target_.release()));
}

}  // namespace highz::store::h5
