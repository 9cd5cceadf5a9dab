// [hydrogenic] and `highz hydrogenic`: the closed forms are one task, and ranges of rows of the double sum the others.
#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "highz/atom/atom.hpp"
#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/hydrogenic/double_sum.hpp"
#include "highz/hydrogenic/expansions.hpp"
#include "highz/papers/sections.hpp"

namespace highz::papers {

using namespace study;

namespace {

using hydrogenic::AtomExpansion;
using hydrogenic::Expansion;
using hydrogenic::Number;

constexpr int default_n_max = 50;
constexpr int default_digits = 50;

/// Every number is stored twice: as a decimal string in `record`, and as a double by the same path under "doubles".
class TextAndDouble {
 public:
  TextAndDouble(Record& record, const std::string& group)
      : strings_(group.empty() ? record : record.group(group)),
        doubles_(record.group(group.empty() ? "doubles" : "doubles/" + group)) {
    record.group("doubles").display = Display::hidden;
  }

  void set(const char* name, const Number& number, const char* meaning) {
    strings_.set(name, number.text, "1", meaning);
    doubles_.set(name, number.value, "1", meaning);
  }

  /// Makes the group a table with these rows.
  void rows(const std::vector<std::string>& names) {
    strings_.display = Display::table;
    for (Record* record : {&strings_, &doubles_}) record->axis("quantity", names, "1", "name of the quantity");
  }

  void plain_column(const char* name, const Data& data, const char* meaning) {
    for (Record* record : {&strings_, &doubles_}) record->add(name, data, {"quantity"}, "1", meaning);
  }

  void column(const char* name, const std::vector<Number>& numbers, const char* meaning) {
    strings_.add(name, texts(numbers), {"quantity"}, "1", meaning);
    doubles_.add(name, values(numbers), {"quantity"}, "1", meaning);
  }

  static std::vector<std::string> texts(const std::vector<Number>& numbers) {
    std::vector<std::string> result(numbers.size());
    std::transform(numbers.begin(), numbers.end(), result.begin(), [](const Number& x) { return x.text; });
    return result;
  }

  static std::vector<double> values(const std::vector<Number>& numbers) {
    std::vector<double> result(numbers.size());
    std::transform(numbers.begin(), numbers.end(), result.begin(), [](const Number& x) { return x.value; });
    return result;
  }

 private:
  Record& strings_;
  Record& doubles_;
};

void add_expansions(TextAndDouble table, const std::vector<std::pair<std::string, Expansion>>& rows) {
  std::vector<std::string> names;
  std::vector<int> powers;
  std::vector<Number> leading;
  std::vector<Number> slopes;
  for (const auto& [name, expansion] : rows) {
    names.push_back(name);
    powers.push_back(expansion.power);
    leading.push_back(expansion.leading);
    slopes.push_back(expansion.slope);
  }
  table.rows(names);
  table.plain_column("power", powers, "the quantity is r^power (leading + slope r + ...) at Z = 1");
  table.column("leading", leading, "coefficient of r^power at Z = 1");
  table.column("slope", slopes, "coefficient of r^(power + 1) at Z = 1");
}

void add_atom(TextAndDouble table, const AtomExpansion& atom) {
  add_expansions(table, {{"rho", atom.rho},
                         {"tau", atom.tau},
                         {"tau_w", atom.tau_w},
                         {"e_x", atom.e_x},
                         {"F_s", atom.f_s},
                         {"F_s_w", atom.f_s_w},
                         {"F_x", atom.f_x},
                         {"alpha", atom.alpha},
                         {"s", atom.s}});
}

void add_checks(TextAndDouble table, const std::vector<hydrogenic::Check>& checks) {
  std::vector<std::string> names;
  std::vector<Number> closed;
  std::vector<Number> summed;
  std::vector<double> residuals;
  for (const hydrogenic::Check& check : checks) {
    names.push_back(check.quantity);
    closed.push_back(check.closed_form);
    summed.push_back(check.summed);
    residuals.push_back(check.residual);
  }
  table.rows(names);
  table.column("closed_form", closed, "from zeta(3) and zeta(5)");
  table.column("summed", summed, "sum over the shells, extrapolated");
  table.plain_column("residual", residuals, "summed/closed_form - 1");
}

Record closed_forms(const std::vector<atom::Shell>& shells, int digits) {
  Record record;
  const hydrogenic::InfiniteAtom infinite = hydrogenic::infinite_atom(digits);
  TextAndDouble limit(record, "limit");
  limit.set("exchange_sum", infinite.exchange_sum, "the double sum over all shells");
  limit.set("F_x", infinite.expansion.f_x.leading, "F_x at the nucleus with all shells filled");
  limit.set("F_s", infinite.expansion.f_s.leading, "F_s at the nucleus with all shells filled");
  limit.set("F_s_w", infinite.expansion.f_s_w.leading, "F_s_w at the nucleus with all shells filled");
  limit.set("alpha", infinite.expansion.alpha.leading, "alpha at the nucleus with all shells filled");
  limit.set("s", infinite.expansion.s.leading, "reduced gradient at the nucleus with all shells filled");
  add_atom({record, "two_electrons"}, hydrogenic::atom_expansion(1, 1, digits));
  add_atom({record, "ten_electrons"}, hydrogenic::atom_expansion(2, 2, digits));
  add_atom({record, "all_shells"}, infinite.expansion);
  for (const atom::Shell& shell : shells) {
    const auto [rho, tau, tau_w, e_x] = hydrogenic::shell_expansion(shell.n, shell.l, digits);
    add_expansions({record, "shells/" + atom::shell_name(shell.n, shell.l)},
                   {{"rho", rho}, {"tau", tau}, {"tau_w", tau_w}, {"e_x", e_x}});
  }
  add_checks({record, "check"}, infinite.checks);
  return record;
}

/// The single terms of the double sum are stored for n and n′ up to this, which keeps the result file small.
int last_stored_row(int digits) {
  constexpr int most_rows = 500;
  constexpr double most_bytes = 2e7;
  return std::min(most_rows, static_cast<int>(std::sqrt(most_bytes / digits)));
}

Record rows(int first, int last, int digits, const Context& context) {
  std::vector<int> n;
  std::vector<std::string> increments;
  std::vector<Number> terms;
  for (int row = first; row <= last; ++row) {
    hydrogenic::Row result = hydrogenic::double_sum_row(row, digits, row <= last_stored_row(digits));
    n.push_back(row);
    increments.push_back(std::move(result.increment));
    terms.insert(terms.end(), result.terms.begin(), result.terms.end());
    context.tick(fmt::format("row {}", row), {});
  }
  Record record;
  record.axis("n", n, "1", "row of the double sum").add("increment", increments, {"n"}, "1", "S(n) - S(n - 1)");
  if (terms.empty()) return record;
  record.index_axis("pair", terms.size(), "the pairs m <= n of these rows")
      .add("terms", TextAndDouble::values(terms), {"pair"}, "1", "term of the double sum")
      .add("terms_text", TextAndDouble::texts(terms), {"pair"}, "1", "term of the double sum");
  return record;
}

std::vector<atom::Shell> shells_of(const Settings& settings) {
  std::vector<atom::Shell> shells;
  for (const std::string& name : settings.texts("shell")) {
    const atom::Configuration parsed = atom::parse_configuration(name);
    if (parsed.size() != 1) throw InputError(fmt::format("{} is not one shell, such as 3p", text::quote(name)));
    shells.push_back(parsed.front());
  }
  return settings.has("shell") ? shells : std::vector<atom::Shell>{{1, 0}, {2, 0}, {2, 1}, {3, 1}};
}

std::vector<Task> plan(const Settings& settings) {
  const int n_max = settings.integer("n_max", default_n_max);
  const int digits = settings.integer("digits", default_digits);
  const std::vector<atom::Shell> shells = shells_of(settings);
  std::string key = fmt::format("hydrogenic closed forms digits={} shells=", digits);
  for (const atom::Shell& shell : shells) key += atom::shell_name(shell.n, shell.l) + ' ';
  std::vector<Task> tasks{{.group = "pieces",
                           .label = "hydrogenic_closed_forms",
                           .key = key,
                           .seconds = 0.05,
                           .piece = true,
                           .run = [=](const Context&) { return closed_forms(shells, digits); }}};
  // The ranges do not depend on n_max, so a longer sum reuses all pieces of a shorter one but its last.
  // A piece is long enough to be worth a task, and a small enough part of the rows before it to balance the ranks.
  constexpr double shortest_piece_seconds = 0.1;
  constexpr double pieces_per_total = 100;
  double total = 0;
  for (int first = 1, last = 0; first <= n_max; first = last + 1) {
    double seconds = 0;
    while (last < n_max && seconds < std::max(shortest_piece_seconds, total / pieces_per_total))
      seconds += hydrogenic::row_seconds(++last, digits);
    total += seconds;
    tasks.push_back({.group = "pieces",
                     .label = fmt::format("double_sum_{}_to_{}", first, last),
                     .key = fmt::format("double sum rows={}-{} digits={}", first, last, digits),
                     .seconds = seconds,
                     .piece = true,
                     .run = [=](const Context& context) { return rows(first, last, digits, context); }});
  }
  // The finishing step holds the matrix of the terms and the partial sums as strings, in about three copies.
  const double strings = std::pow(std::min(n_max, last_stored_row(digits)), 2) + 3.0 * n_max;
  for (Task& task : tasks) task.bytes += strings * (150 + 2.5 * digits);
  return tasks;
}

void add_counting_axis(Record& record, const char* name, int size, const char* meaning) {
  std::vector<int> n(size);
  for (int i = 0; i < size; ++i) n[i] = i + 1;
  record.axis(name, n, "1", meaning);
}

/// The symmetric matrix of the terms.
void add_terms(Record& record, const std::vector<const Record*>& pieces, int size) {
  std::vector<double> values(static_cast<std::size_t>(size) * size);
  std::vector<std::string> texts(values.size());
  std::size_t n = 0;
  std::size_t m = 0;
  for (const Record* piece : pieces) {
    if (!piece->has("terms")) break;
    const Array piece_values = piece->array("terms");
    const std::vector<std::string>& piece_texts = piece->strings("terms_text");
    for (Index i = 0; i < piece_values.size(); ++i) {
      values[n * size + m] = values[m * size + n] = piece_values[i];
      texts[n * size + m] = texts[m * size + n] = piece_texts[i];
      if (++m <= n) continue;
      ++n;
      m = 0;
    }
  }
  add_counting_axis(record, "n1", size, "principal quantum number n");
  add_counting_axis(record, "n2", size, "principal quantum number n'");
  const auto add = [&](const char* name, Data data) {
    data.shape.assign(2, size);
    record.add(name, std::move(data), {"n1", "n2"}, "1", "R_n0(0) R_n'0(0) <n0|1/r|n'0> at Z = 1");
  };
  add("terms", std::move(values));
  add("terms_text", std::move(texts));
}

void finish(const std::vector<Settings>& tables, Results& results) {
  if (tables.empty()) return;
  std::vector<const Record*> pieces;
  for (const Task& task : plan(tables.front())) pieces.push_back(results.of(task));
  // A failed piece has been reported, and a sum without it would be wrong.
  if (std::find(pieces.begin(), pieces.end(), nullptr) != pieces.end()) return;
  Record record = *pieces.front();
  pieces.erase(pieces.begin());
  const int n_max = tables.front().integer("n_max", default_n_max);
  const int digits = tables.front().integer("digits", default_digits);
  record.attributes.clear();
  record.set("n_max", n_max).set("digits", digits);

  std::vector<std::string> increments;
  for (const Record* piece : pieces)
    for (const std::string& increment : piece->strings("increment")) increments.push_back(increment);
  std::vector<Number> sums;
  std::vector<Number> factors;
  for (const auto& [sum, f_x] : hydrogenic::partial_sums(increments, digits)) {
    sums.push_back(sum);
    factors.push_back(f_x);
  }
  TextAndDouble last(record, "");
  last.set("exchange_sum", sums.back(), "the double sum S for n, n' <= n_max; e_x(0) = -S/(4 pi) at Z = 1");
  last.set("F_x", factors.back(), "F_x at the nucleus for n, n' <= n_max");
  add_counting_axis(record, "n", n_max, "number of s shells");
  record.add("partial_sum", TextAndDouble::values(sums), {"n"}, "1", "the double sum over n shells")
      .add("partial_sum_text", TextAndDouble::texts(sums), {"n"}, "1", "the double sum over n shells")
      .add("partial_F_x", TextAndDouble::values(factors), {"n"}, "1", "F_x at the nucleus of n shells")
      .add("partial_F_x_text", TextAndDouble::texts(factors), {"n"}, "1", "F_x at the nucleus of n shells");
  add_terms(record, pieces, std::min(n_max, last_stored_row(digits)));
  results.root.put("hydrogenic", std::move(record));
}

Record headline(const Record& root) {
  const Record& numbers = root.at("hydrogenic/doubles");
  Record record;
  record.set("title", "enhancement factors at the nucleus");
  for (const std::string name : {"F_s", "F_s_w", "F_x"})
    record.set(name, numbers.number("limit/" + name), "1", "with all shells filled");
  return record.set("partial F_x", numbers.number("F_x"), "1",
                    fmt::format("with the shells up to n = {}", root.integer("hydrogenic/n_max")));
}

}  // namespace

Section hydrogenic_section() {
  return {
      .name = "hydrogenic",
      .command = "hydrogenic",
      .help = "The analytic results for hydrogenic shells, and the exchange double sum",
      .options =
          {{.name = "n_max",
            .type = Type::integer,
            .help = "the double sum runs over n, n' <= n_max (default 50)",
            .min = 1,
            .max = 20000},
           {.name = "digits", .type = Type::integer, .help = "significant digits (default 50)", .min = 1, .max = 10000},
           {.name = "shell",
            .help = "a shell to expand near the nucleus (default 1s, 2s, 2p, 3p)",
            .plural = "shells"}},
      .plan = plan,
      .finish = finish,
      .headline = headline};
}

}  // namespace highz::papers
