// What the table [liu_parr] asks for.
#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "highz/atom/atom.hpp"
#include "highz/functionals/liu_parr.hpp"
#include "highz/study/settings.hpp"

namespace highz::papers::liu_parr {

/// Beyond these the least-squares problems are singular to round-off.
inline constexpr int max_terms = 12, max_degree = 30;

/// Atoms in other configurations than their ground ones, by their labels.
using Configured = std::map<std::string, atom::Atom>;

/// Species by their labels, under the name of their list in the study file and of their group in the results.
struct List {
  std::string name;
  std::vector<std::string> species;
  /// Whether these are the neutral atoms, whose fits are carried over to the ions.
  bool neutral = false;
};

struct Request {
  /// Neutral atoms come first, if there are any.
  std::vector<List> families;
  List enhancement{"enhancement"}, noble{"noble"};
  Configured other_configurations;
  functionals::LiuParr given;
  Index refit_terms = 0;
  std::vector<int> degrees;
  double lambda = 0;

  Index terms() const { return std::max(given.terms(), refit_terms); }
};

/// Throws InputError.
Request read_request(const study::Settings& settings);

}  // namespace highz::papers::liu_parr
