#include "rpa/lapack.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <array>
#include <cstdlib>
#include <mutex>
#include <utility>
#include <vector>

#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "lapack_library.hpp"

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace highz::rpa {
namespace {

// Fortran passes the lengths of its strings last.
using Dgemm = void(const char*, const char*, const int*, const int*, const int*, const double*, const double*,
                   const int*, const double*, const int*, const double*, double*, const int*, std::size_t, std::size_t);
using Dpotrf = void(const char*, const int*, double*, const int*, int*, std::size_t);

/// How each threaded library is asked for its number of threads, and told it. The last serves any that uses OpenMP.
constexpr std::array<std::pair<const char*, const char*>, 5> thread_controls{
    {{"openblas_get_num_threads", "openblas_set_num_threads"},
     {"MKL_Get_Max_Threads", "MKL_Set_Num_Threads"},
     {"flexiblas_get_num_threads", "flexiblas_set_num_threads"},
     {"bli_thread_get_num_threads", "bli_thread_set_num_threads"},
     {"omp_get_max_threads", "omp_set_num_threads"}}};

}  // namespace

struct Library {
  std::string file;
  void* handle = nullptr;
  Dgemm* dgemm = nullptr;
  Dpotrf* dpotrf = nullptr;

  template <class Function>
  Function* find(const char* name) const {
    return reinterpret_cast<Function*>(dlsym(handle, name));
  }
};

namespace {

Library load_library() {
  const char* chosen = std::getenv("HIGHZ_LAPACK");
  const bool is_chosen = chosen != nullptr && *chosen != 0;
  std::vector<std::string> files{HIGHZ_LAPACK_LIBRARY, "libopenblas.so.0", "libmkl_rt.so", "libflexiblas.so.3",
                                 "liblapack.so.3"};
  if (is_chosen) files = {chosen};
  for (const std::string& file : files) {
    Library library{file, file.empty() ? nullptr : dlopen(file.c_str(), RTLD_LAZY | RTLD_LOCAL)};
    if (library.handle == nullptr) continue;
    library.dgemm = library.find<Dgemm>("dgemm_");
    library.dpotrf = library.find<Dpotrf>("dpotrf_");
    if (library.dgemm != nullptr && library.dpotrf != nullptr) return library;
  }
  if (is_chosen)
    throw InputError(
        fmt::format("HIGHZ_LAPACK is {}, which is no shared library with BLAS and LAPACK", text::quote(files.front())));
  throw InputError(
      "the RPA needs BLAS and LAPACK; install OpenBLAS, or set HIGHZ_LAPACK to a shared library that has both");
}

const Library& library() {
  static const Library loaded = load_library();
  return loaded;
}

/// The library may be the one that the rest of the process uses, so the last user gives its threads back.
void count_users(const Library& loaded, int change) {
  static std::mutex mutex;
  static int users = 0;
  static std::array<int, thread_controls.size()> before{};
  const std::lock_guard lock(mutex);
  const bool first = users == 0;
  users += change;
  for (std::size_t i = 0; i < thread_controls.size(); ++i)
    if (auto* get = loaded.find<int()>(thread_controls[i].first); get != nullptr && first) before[i] = get();
  // BLIS takes 64 bits, and the others read the lower half of the same register.
  for (std::size_t i = 0; i < thread_controls.size(); ++i)
    if (auto* set = loaded.find<void(std::int64_t)>(thread_controls[i].second)) set(users > 0 ? 1 : before[i]);
}

}  // namespace

const std::string& lapack_library() { return library().file; }

DenseAlgebra::DenseAlgebra() : library_(library()) {
  count_users(library_, 1);
#ifdef __SSE2__
  floating_point_mode_ = _MM_GET_FLUSH_ZERO_MODE();
  _MM_SET_FLUSH_ZERO_MODE(_MM_FLUSH_ZERO_ON);
#endif
}

DenseAlgebra::~DenseAlgebra() {
#ifdef __SSE2__
  _MM_SET_FLUSH_ZERO_MODE(floating_point_mode_);
#endif
  count_users(library_, -1);
}

void add_product(Index rows, Columns<const double> a, const Matrix& b, Columns<double> c) {
  const int m = rows, n = b.cols(), k = b.rows(), a_stride = a.stride, c_stride = c.stride;
  const double one = 1;
  library().dgemm("N", "N", &m, &n, &k, &one, a.data, &a_stride, b.data(), &k, &one, c.data, &c_stride, 1, 1);
}

bool cholesky(Matrix& a) {
  const int n = a.rows();
  int info = 0;
  library().dpotrf("U", &n, a.data(), &n, &info, 1);
  return info == 0;
}

}  // namespace highz::rpa
