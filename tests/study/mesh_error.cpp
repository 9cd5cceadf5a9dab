#include "study/mesh_error.hpp"

#include <stdexcept>
#include <vector>

#include "testing.hpp"

using namespace highz;
using namespace highz::study;

TEST_CASE("The change on a finer mesh survives an interruption in either calculation") {
  int steps = 0;
  // Adds `step` three times, and can go on from a saved sum.
  const auto calculation = [&](double step) {
    return [&, step](const Context& context) {
      std::vector<double> state = context.restart.empty() ? std::vector<double>{0, 0} : context.restart;
      while (state[0] < 3) {
        state = {state[0] + 1, state[1] + step};
        ++steps;
        context.tick("", [&] { return state; });
      }
      Record record;
      record.group("energy").set("total", state[1], "hartree", "").set("ge4", "divergent", "hartree", "");
      record.group("near_nucleus").axis("x", Array::Ones(1), "1", "").add("F_s", Array::Ones(1) * step, {"x"}, "1", "");
      record.group("new/deep")
          .axis("k", Array::Ones(2), "1", "")
          .add("moments", Matrix::Constant(2, 2, step), {"k", "k"}, "1", "");
      Record on_mesh;
      on_mesh.group("energy").axis("r", Array::Ones(1), "1", "").add("density", Array::Ones(1) * step, {"r"}, "1", "");
      return observables::Description{record, on_mesh};
    };
  };
  const int stop = GENERATE(range(1, 7));
  std::vector<double> saved;
  const Context interrupted{.tick = [&](std::string_view, const auto& state) {
    saved = state();
    if (steps == stop) throw std::runtime_error("stopped");
  }};
  CHECK_THROWS(with_mesh_error(calculation(1), calculation(0.75), interrupted));
  const Record record = with_mesh_error(calculation(1), calculation(0.75), {.restart = saved});
  CHECK(steps == 6);
  CHECK(record.number("energy/total") == 3);
  CHECK(record.number("error/energy/total") == 0.75);
  CHECK(record.array("error/near_nucleus/F_s")[0] == 0.25);
  CHECK(record.matrix("error/new/deep/moments") == Matrix::Constant(2, 2, 0.25));
  CHECK(record.array("energy/density")[0] == 1);
  CHECK_FALSE(record.has("error/energy/density"));
  CHECK_FALSE(record.has("error/energy/ge4"));
}
