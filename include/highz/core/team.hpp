#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

namespace highz {

/// The processes that share one calculation. Every member makes the same calls in the same order.
/// The default is one process alone.
struct Team {
  /// What one member sends to others and receives from them. The n-th parcel that a sends to b is the n-th that b
  /// receives from a, and has the same length.
  struct Mail {
    template <class Number>
    struct Parcel {
      int member;
      std::span<Number> values;
    };
    std::vector<Parcel<const double>> outgoing;
    std::vector<Parcel<double>> incoming;

    void send(int to, const double* values, std::size_t size) {
      if (size > 0) outgoing.push_back({to, {values, size}});
    }
    void receive(int from, double* values, std::size_t size) {
      if (size > 0) incoming.push_back({from, {values, size}});
    }
  };

  int rank = 0;
  int size = 1;
  /// Replaces the values by their sum over the team, with the same bits on every member.
  std::function<void(std::span<double>)> sum = [](std::span<double>) {};
  /// Optional: carries out deliver() directly. Without it all parcels pass through a sum, and so through every member.
  std::function<void(const Mail&)> courier;

  /// Pieces of work are dealt out in turn.
  bool takes(std::ptrdiff_t piece) const { return piece % size == rank; }
  /// The ranks of the other members.
  std::vector<int> others() const;
  /// sum() for a matrix or an array.
  template <class Dense>
  void add_up(Dense& values) const {
    if (size > 1 && values.size() > 0) sum({values.data(), static_cast<std::size_t>(values.size())});
  }
  /// sum() for one number.
  double total(double value) const {
    if (size > 1) sum({&value, 1});
    return value;
  }
  /// Returns when this member's incoming parcels are filled and its outgoing ones may be overwritten.
  void deliver(const Mail& mail) const;
};

}  // namespace highz
