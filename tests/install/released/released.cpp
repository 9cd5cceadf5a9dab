// A program written against version 0.1. Each header is followed at once by the names that it must give. The lists are
// a record of that release, and do not change.
#include <utility>

template <class Signature>
struct Caller;

/// Compiles a call with these types, and makes the linker find its function. The call is never made.
template <class Result, class... Arguments>
struct Caller<Result(Arguments...)> {
  template <class Function>
  static void keep(Function /*function*/) {
    [[maybe_unused]] static Result (*volatile kept)(Arguments...);
    kept = [](Arguments... arguments) -> Result { return Function{}(std::forward<Arguments>(arguments)...); };
  }
};

#define CALL(name, ...) \
  Caller<__VA_ARGS__>::keep([](auto&&... x) -> decltype(auto) { return name(std::forward<decltype(x)>(x)...); })

// In the order of the modules. link_NAME() uses all that the target highz::NAME gave, through its dependencies too.
// clang-format off
#include "core.inc"
#include "radial.inc"
#include "atom.inc"
#include "density.inc"
#include "functionals.inc"
#include "hydrogenic.inc"
#include "scf.inc"
#include "systems.inc"
#include "import.inc"
#include "study.inc"
#include "store.inc"
#include "parallel.inc"
#include "cli.inc"
// clang-format on
