#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "skerry/state.hpp"

namespace skerry {

/// Gains in a row on one line, made by one island within one epoch and credited to one island.
/// It is a row of the history's /lineage. Its numbers are all doubles, as they are stored.
struct Leg {
  /// These two count the island's own evaluations, from 1. The second names the leg.
  double first_serial = 0;
  double serial = 0;
  double parent_island = -1;  ///< This is -1 where a line begins.
  double parent_serial = -1;
  double credited = 0;
  double before = 0;  ///< The line's value, in its natural sign.
  double after = 0;

  static std::vector<double> flattened(std::span<const Leg> legs);
  static std::vector<Leg> all_in(std::span<const double> numbers);
};

/// A line of descent up to one design, with what each island has added to it.
struct Line {
  /// Only so many islands are told apart, which keeps lines small in a run of any size.
  static constexpr std::size_t kMostCredits = 64;

  struct Credit {
    std::size_t island = 0;
    double gain = 0;
  };

  std::uint64_t key = 0;  ///< The design's hash, in 52 bits so that a double holds it.
  std::size_t finder = 0;
  double cost = std::numeric_limits<double>::infinity();  ///< Its best feasible one.
  // Its last leg.
  std::size_t island = 0;
  std::size_t serial = 0;

  double first = 0;           ///< Its first feasible value, in the natural sign.
  Credit start;               ///< What its first island gained before any other added to it.
  std::vector<Credit> later;  ///< All gains since.
  double unlisted = 0;        ///< The later gains that `later` had no room for.

  [[nodiscard]] bool has_begun() const { return cost < std::numeric_limits<double>::infinity(); }
  void credit(std::size_t to, double amount);

  [[nodiscard]] double gain() const { return start.gain + later_gain(); }
  [[nodiscard]] double later_gain() const;
  [[nodiscard]] double gain_of(std::size_t who) const;
  [[nodiscard]] double later_gain_of(std::size_t who) const;

  /// A line is stored as one row, since every field costs a dataset and time in each message.
  [[nodiscard]] std::vector<double> numbers() const;
  static Line from(std::span<const double> numbers);
  void state(Archive& archive);
  static void columns(Archive& archive, std::vector<Line>& lines);
};

}  // namespace skerry
