#pragma once

#include <cstddef>
#include <cstdint>
#include <set>
#include <span>
#include <vector>

namespace skerry::water {

/// The LDL' factorisation of a sparse symmetric matrix, worked out once as flat lists of indices,
/// so that one pass over them serves a scalar or every SIMD lane at once. The matrix is an array:
/// the diagonal first, then `entries`.
class Elimination {
 public:
  struct Entry {
    std::uint32_t pivot = 0;
    std::uint32_t other = 0;  ///< Eliminated after the pivot.
  };
  /// matrix[target] -= matrix[left] * matrix[right] / matrix[pivot].
  struct Update {
    std::uint32_t target = 0;
    std::uint32_t left = 0;
    std::uint32_t right = 0;
  };
  struct Pivot {
    std::uint32_t index = 0;
    std::uint32_t end_of_entries = 0;
    std::uint32_t end_of_updates = 0;
  };

  /// More would take seconds to list and outgrow every cache.
  static constexpr std::size_t kMostUpdates = 10'000'000;

  Elimination() = default;
  /// Orders by minimum degree. `neighbours` lists each row's off-diagonal columns. Throws
  /// std::length_error past `kMostUpdates`.
  explicit Elimination(std::vector<std::set<std::uint32_t>> neighbours);

  [[nodiscard]] std::size_t size() const { return pivots.size() + entries.size(); }
  /// Where an entry of the pattern lies in the array.
  [[nodiscard]] std::uint32_t slot(std::uint32_t a, std::uint32_t b) const;

  /// Leaves the reciprocals of D and the entries of L.
  void factorise(std::span<double> matrix) const;
  /// Overwrites the right sides, which have `width` values for each row, with the solutions.
  void solve(std::span<const double> factors, std::span<double> sides, std::size_t width) const;
  /// x' A^-1 x, quickly for a sparse x, which it leaves as zeros.
  double inverse_form(std::span<const double> factors, std::span<double> x) const;

  std::vector<Pivot> pivots;
  std::vector<Entry> entries;
  std::vector<Update> updates;

 private:
  std::vector<std::uint32_t> turn_of_;
};

}  // namespace skerry::water
