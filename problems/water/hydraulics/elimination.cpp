#include "water/hydraulics/elimination.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "water/hydraulics/ldl-inl.hpp"

namespace skerry::water {
namespace {

/// Rows of `width` numbers, with what LDL' needs. A matrix's array has a width of 1.
struct PlainRows {
  double* values;
  std::size_t width;

  double operator[](std::size_t i) const { return values[i]; }
  [[nodiscard]] double invert(std::size_t i) const { return values[i] = 1 / values[i]; }
  void subtract(std::size_t i, double a, double b) const { values[i] -= a * b; }
  void scale(std::size_t row, double factor) const {
    for (std::size_t k = 0; k < width; ++k) values[row * width + k] *= factor;
  }
  void subtract_row(std::size_t row, double factor, std::size_t from) const {
    for (std::size_t k = 0; k < width; ++k)
      subtract(row * width + k, factor, values[from * width + k]);
  }
};

}  // namespace

Elimination::Elimination(std::vector<std::set<std::uint32_t>> neighbours)
    : turn_of_(neighbours.size()) {
  std::set<std::pair<std::size_t, std::uint32_t>> by_degree;
  for (std::uint32_t i = 0; i < neighbours.size(); ++i) by_degree.emplace(neighbours[i].size(), i);
  for (std::size_t steps = 0; !by_degree.empty();) {
    const auto [degree, pivot] = by_degree.extract(by_degree.begin()).value();
    steps += degree * (degree + 1) / 2;
    if (steps > kMostUpdates) throw std::length_error("the matrix fills in too much");
    for (const std::uint32_t other : neighbours[pivot]) {
      entries.push_back({pivot, other});
      by_degree.erase({neighbours[other].size(), other});
      neighbours[other].insert(neighbours[pivot].begin(), neighbours[pivot].end());
      neighbours[other].erase(other);
      neighbours[other].erase(pivot);
      by_degree.emplace(neighbours[other].size(), other);
    }
    turn_of_[pivot] = static_cast<std::uint32_t>(pivots.size());
    pivots.push_back({pivot, static_cast<std::uint32_t>(entries.size())});
  }

  const auto diagonal = static_cast<std::uint32_t>(pivots.size());
  std::uint32_t first = 0;
  for (Pivot& pivot : pivots) {
    for (std::uint32_t a = first; a < pivot.end_of_entries; ++a) {
      for (std::uint32_t b = first; b <= a; ++b) {
        updates.push_back({slot(entries[a].other, entries[b].other), diagonal + a, diagonal + b});
      }
    }
    first = pivot.end_of_entries;
    pivot.end_of_updates = static_cast<std::uint32_t>(updates.size());
  }
}

std::uint32_t Elimination::slot(std::uint32_t a, std::uint32_t b) const {
  if (a == b) return a;
  if (turn_of_[a] > turn_of_[b]) std::swap(a, b);
  const std::uint32_t turn = turn_of_[a];
  const auto begin = entries.begin() + (turn == 0 ? 0 : pivots[turn - 1].end_of_entries);
  const auto found = std::partition_point(begin, entries.begin() + pivots[turn].end_of_entries,
                                          [&](Entry entry) { return entry.other < b; });
  return static_cast<std::uint32_t>(pivots.size() + (found - entries.begin()));
}

void Elimination::factorise(std::span<double> matrix) const {
  HWY_NAMESPACE::factorise_ldl(*this, PlainRows{matrix.data(), 1});
}

void Elimination::solve(std::span<const double> factors, std::span<double> sides,
                        std::size_t width) const {
  HWY_NAMESPACE::solve_ldl(*this, factors, PlainRows{sides.data(), width});
}

double Elimination::inverse_form(std::span<const double> factors, std::span<double> x) const {
  double sum = 0;
  std::size_t first = 0;
  for (const Pivot& pivot : pivots) {
    const double value = std::exchange(x[pivot.index], 0);
    for (std::size_t i = first; i < pivot.end_of_entries && value != 0; ++i) {
      x[entries[i].other] -= factors[pivots.size() + i] * value;
    }
    sum += value * value * factors[pivot.index];
    first = pivot.end_of_entries;
  }
  return sum;
}

}  // namespace skerry::water
