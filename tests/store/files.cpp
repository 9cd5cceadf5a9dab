#include "highz/store/files.hpp"

#include <unistd.h>

#include <fstream>

#include "highz/record/pack.hpp"
#include "highz/record/summary.hpp"
#include "highz/store/records.hpp"
#include "testing.hpp"

using namespace highz;
namespace fs = std::filesystem;

namespace {

struct Scratch {
  fs::path path = fs::temp_directory_path() / ("highz-store-" + std::to_string(::getpid()));
  Scratch() { fs::create_directories(path); }
  ~Scratch() {
    std::error_code ignored;
    fs::remove_all(path, ignored);
  }
};

record::Record example() {
  record::Record record;
  record.set("Z", 10).set("converged", true).set("open", false).set("one", 1).set("method", "Å <b>").set("x", 0.1);
  record.group("z/energy").set("total", -1.5, "hartree", "total energy").set("ge4", "divergent", "1", "a word");
  record.group("a").display = record::Display::table;
  record.axis("r", Array::LinSpaced(3, 1, 3), "bohr", "radius")
      .axis("shell", std::vector<std::string>{"1s"}, "1", "shell");
  record.index_axis("none", 0, "nothing").add("empty", Array(), {"none"}, "1", "no values");
  record.add("P", Matrix{{4.0, 5.0, 6.0}}, {"shell", "r"}, "bohr^-1/2", "orbital")
      .add("n", std::vector{1}, {"shell"}, "1", "n");
  return record;
}

}  // namespace

TEST_CASE("A record comes back from a file, from its bytes and from its packed form, in order") {
  const Scratch scratch;
  const auto record = example();
  store::write_whole(scratch.path / "a.h5", store::Draft().finish(record), scratch.path);
  CHECK((store::read_hdf5(scratch.path / "a.h5") == record));
  CHECK((store::from_hdf5(store::Draft().finish(record)) == record));
  CHECK((record::unpack(record::pack(record)) == record));
  CHECK(record.matrix("P")(0, 2) == 6);
  CHECK_THROWS_AS(example().add("bad", Array::Zero(2), {"r"}, "1", "too short"), std::logic_error);
}

TEST_CASE("Groups that are drafted ahead come out in their places, and as they are in the end") {
  record::Record root;
  store::Draft draft;
  for (const auto* path : {"all/first", "all/changed", "all/last"}) root.put(path, example());
  for (const auto* path : {"all/last", "all/changed", "all/first"}) draft.prepare(path, root.at(path));
  draft.prepare("dropped", example());
  root.group("all/changed").set("x", 0.2);
  const auto bytes = std::move(draft).finish(root);
  CHECK((store::from_hdf5(bytes) == root));
}

TEST_CASE("A draft with more groups than the library caches comes out whole") {
  record::Record root;
  store::Draft draft;
  for (int i = 0; i < 3000; ++i) {
    auto& group = root.group("all").groups.emplace_back(record::Record{.name = std::to_string(i)});
    group.set("name", "x").set("last", 1.0, "1", "a number").index_axis("i", 8, "position");
    draft.prepare("all/" + group.name, group.add("total", std::vector<double>(8), {"i"}, "1", "numbers"));
  }
  const auto bytes = std::move(draft).finish(root);
  CHECK((store::from_hdf5(bytes) == root));
}

TEST_CASE("A sealed file with any byte changed or missing is refused") {
  const Scratch scratch;
  const auto file = scratch.path / "sealed";
  const std::string content = "twenty-one characters";
  store::write_sealed(file, content);
  CHECK(store::read_sealed(file) == content);
  for (auto at = fs::file_size(file); at-- > 0;) {
    store::write_sealed(file, content);
    std::fstream(file, std::ios::in | std::ios::out).seekp(static_cast<std::streamoff>(at)).put('#');
    CHECK_FALSE(store::read_sealed(file));
    fs::resize_file(file, at);
    CHECK_FALSE(store::read_sealed(file));
  }
}

TEST_CASE("The summary has a row for each system and NaN for what it lacks") {
  record::Record list;
  list.put("first", example());
  list.group("second").set("Z", 2).group("z/energy").set("ge4", 7.0, "hartree", "a number");
  const auto table = record::summary(list);
  CHECK(table.strings("label") == std::vector<std::string>{"first", "second"});
  CHECK((table.find_dataset("Z")->data == record::Data(std::vector{10, 2})));
  CHECK(table.find_dataset("z_energy_total")->units == "hartree");
  CHECK(table.array("z_energy_total")[0] == -1.5);
  CHECK(std::isnan(table.array("z_energy_total")[1]));
  CHECK(std::isnan(table.array("z_energy_ge4")[0]));
  CHECK(table.array("z_energy_ge4")[1] == 7);
}
