#include "libxc_handle.hpp"

#include <fmt/format.h>
#include <xc.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "highz/core/error.hpp"
#include "highz/core/text.hpp"

namespace highz::functionals {
namespace {

bool has_hybrid_family(const xc_func_info_type& info) {
  return info.family == XC_FAMILY_HYB_LDA || info.family == XC_FAMILY_HYB_GGA || info.family == XC_FAMILY_HYB_MGGA;
}

/// Why a functional cannot be evaluated from the density at a point and exact exchange; empty if it can.
std::string_view obstacle(const xc_func_info_type& info) {
  if (info.family != XC_FAMILY_LDA && info.family != XC_FAMILY_GGA && info.family != XC_FAMILY_MGGA &&
      !has_hybrid_family(info))
    return "is neither semilocal nor a hybrid";
  if ((info.flags & XC_FLAGS_3D) == 0) return "is for one or two dimensions";
  if ((info.flags & XC_FLAGS_VV10) != 0) return "has the non-local correlation VV10";
  if ((info.flags & XC_FLAGS_HAVE_EXC) == 0) return "is a potential without an energy";
  return {};
}

/// The caller ends and frees it.
xc_func_type* initialised(std::string_view name, bool polarized) {
  const int number = xc_functional_get_number(std::string(name).c_str());
  xc_func_type* functional = xc_func_alloc();
  if (number >= 0 && xc_func_init(functional, number, polarized ? XC_POLARIZED : XC_UNPOLARIZED) == 0)
    return functional;
  xc_func_free(functional);
  throw InputError(fmt::format("libxc has no functional {}", text::quote(name)));
}

LibxcHandle::Family family_of(const xc_func_info_type& info) {
  using Family = LibxcHandle::Family;
  if (info.family == XC_FAMILY_LDA || info.family == XC_FAMILY_HYB_LDA) return Family::lda;
  return info.family == XC_FAMILY_GGA || info.family == XC_FAMILY_HYB_GGA ? Family::gga : Family::meta_gga;
}

Array energy_of(const xc_func_type* f, const LibxcHandle::Input& input) {
  const Index size = input.rho.cols();
  Array per_electron = Array::Zero(size);
  switch (family_of(*f->info)) {
    case LibxcHandle::Family::lda:
      xc_lda_exc(f, size, input.rho.data(), per_electron.data());
      break;
    case LibxcHandle::Family::gga:
      xc_gga_exc(f, size, input.rho.data(), input.sigma.data(), per_electron.data());
      break;
    case LibxcHandle::Family::meta_gga:
      xc_mgga_exc(f, size, input.rho.data(), input.sigma.data(), input.laplacian.data(), input.tau.data(),
                  per_electron.data());
  }
  return per_electron * input.rho.colwise().sum().transpose();
}

}  // namespace

void LibxcHandle::Release::operator()(xc_func_type* functional) const {
  xc_func_end(functional);
  xc_func_free(functional);
}

LibxcHandle::LibxcHandle(std::string_view name, bool polarized, std::optional<double> threshold)
    : functional_(initialised(name, polarized)) {
  xc_func_type* functional = functional_.get();
  if (const std::string_view reason = obstacle(*functional->info); !reason.empty())
    throw InputError(fmt::format("'{}' {}, and is not supported", name, reason));
  if (!threshold) return;
  xc_func_set_dens_threshold(functional, *threshold);
  xc_func_set_sigma_threshold(functional, std::pow(*threshold, 4.0 / 3));
  xc_func_set_tau_threshold(functional, std::pow(*threshold, 5.0 / 3));
}

LibxcHandle::Input LibxcHandle::Input::at(const std::vector<Index>& points) const {
  const auto chosen = [&](const Eigen::ArrayXXd& field) -> Eigen::ArrayXXd {
    if (field.size() == 0) return field;
    return field(Eigen::indexing::all, points);
  };
  return {chosen(rho), chosen(sigma), chosen(laplacian), chosen(tau)};
}

Kind LibxcHandle::kind() const {
  switch (functional_->info->kind) {
    case XC_KINETIC:
      return Kind::kinetic;
    case XC_EXCHANGE:
      return Kind::exchange;
    case XC_CORRELATION:
      return Kind::correlation;
    default:
      return Kind::exchange_correlation;
  }
}

LibxcHandle::Family LibxcHandle::family() const { return family_of(*functional_->info); }

bool LibxcHandle::uses_laplacian() const { return (functional_->info->flags & XC_FLAGS_NEEDS_LAPLACIAN) != 0; }

bool LibxcHandle::has_potential() const { return (functional_->info->flags & XC_FLAGS_HAVE_VXC) != 0; }

std::string LibxcHandle::title() const { return functional_->info->name; }

std::vector<std::string> LibxcHandle::references() const {
  std::vector<std::string> references;
  for (const func_reference_type* reference : functional_->info->refs) {
    if (reference == nullptr) break;
    const std::string_view doi = reference->doi == nullptr ? "" : reference->doi;
    references.push_back(fmt::format("{}{}{}", reference->ref, doi.empty() ? "" : ", doi:", doi));
  }
  return references;
}

std::vector<std::string> LibxcHandle::parameter_names() const {
  std::vector<std::string> names;
  for (int i = 0; i < xc_func_info_get_n_ext_params(functional_->info); ++i) {
    const std::string_view name = xc_func_info_get_ext_params_name(functional_->info, i);
    names.push_back(text::lower(name.substr(name.starts_with('_') ? 1 : 0)));
  }
  return names;
}

bool LibxcHandle::takes_electron_number() const { return std::ranges::count(parameter_names(), "n") > 0; }

void LibxcHandle::set_parameters(const Parameters& parameters) {
  if (parameters.empty()) return;
  std::vector<double> values;
  for (const std::string& name : parameter_names()) {
    const auto given = parameters.find(name);
    const int index = static_cast<int>(values.size());
    values.push_back(given != parameters.end() ? given->second
                                               : xc_func_info_get_ext_params_default_value(functional_->info, index));
  }
  xc_func_set_ext_params(functional_.get(), values.data());
}

LibxcHandle::Mixing LibxcHandle::exact_exchange() const {
  Mixing mixing;
  if (!has_hybrid_family(*functional_->info)) return mixing;
  xc_hyb_cam_coef(functional_.get(), &mixing.omega, &mixing.fraction, &mixing.short_range);
  mixing.yukawa = (functional_->info->flags & (XC_FLAGS_HYB_CAMY | XC_FLAGS_HYB_LCY)) != 0;
  return mixing;
}

Array LibxcHandle::energy(const Input& input) const { return energy_of(functional_.get(), input); }

bool LibxcHandle::has_separate_correlation() const {
  const xc_func_type& f = *functional_;
  const auto is_one_part = [](const xc_func_type* part) { return part->info->kind != XC_EXCHANGE_CORRELATION; };
  return has_hybrid_family(*f.info) && kind() == Kind::exchange_correlation && f.mix_coef != nullptr &&
         std::all_of(f.func_aux, f.func_aux + f.n_func_aux, is_one_part);
}

Array LibxcHandle::correlation(const Input& input) const {
  const xc_func_type& f = *functional_;
  Array sum = Array::Zero(input.rho.cols());
  for (int i = 0; i < f.n_func_aux; ++i)
    if (f.func_aux[i]->info->kind == XC_CORRELATION) sum += f.mix_coef[i] * energy_of(f.func_aux[i], input);
  return sum;
}

LibxcHandle::Derivatives LibxcHandle::derivatives(const Input& input) const {
  const xc_func_type* f = functional_.get();
  const Index size = input.rho.cols();
  const auto like = [&](const Eigen::ArrayXXd& field) { return Eigen::ArrayXXd::Zero(field.rows(), size); };
  Derivatives result{Array::Zero(size), like(input.rho), like(input.sigma), like(input.laplacian), like(input.tau)};
  switch (family()) {
    case Family::lda:
      xc_lda_exc_vxc(f, size, input.rho.data(), result.energy.data(), result.d_rho.data());
      break;
    case Family::gga:
      xc_gga_exc_vxc(f, size, input.rho.data(), input.sigma.data(), result.energy.data(), result.d_rho.data(),
                     result.d_sigma.data());
      break;
    case Family::meta_gga:
      xc_mgga_exc_vxc(f, size, input.rho.data(), input.sigma.data(), input.laplacian.data(), input.tau.data(),
                      result.energy.data(), result.d_rho.data(), result.d_sigma.data(), result.d_laplacian.data(),
                      result.d_tau.data());
  }
  result.energy *= input.rho.colwise().sum().transpose();
  return result;
}

std::string_view libxc_obstacle(std::string_view name) {
  xc_func_type* functional = initialised(name, false);
  const std::string_view reason = obstacle(*functional->info);
  xc_func_end(functional);
  xc_func_free(functional);
  return reason;
}

bool is_libxc_hybrid(std::string_view name) {
  xc_func_type* functional = initialised(name, false);
  const bool hybrid = has_hybrid_family(*functional->info);
  xc_func_end(functional);
  xc_func_free(functional);
  return hybrid;
}

const std::vector<std::string>& libxc_names() {
  static const std::vector<std::string> names = [] {
    std::vector<int> numbers(xc_number_of_functionals());
    xc_available_functional_numbers(numbers.data());
    std::vector<std::string> result;
    for (const int number : numbers) {
      const std::unique_ptr<char, void (*)(void*)> name(xc_functional_get_name(number), std::free);
      if (name) result.push_back(text::lower(name.get()));
    }
    std::sort(result.begin(), result.end());
    result.erase(std::unique(result.begin(), result.end()), result.end());
    return result;
  }();
  return names;
}

}  // namespace highz::functionals
