#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace skerry::buoy {

/// xᵀAx for a small symmetric A, of which the lower triangle is stored by rows.
class QuadraticForm {
 public:
  QuadraticForm() = default;
  explicit QuadraticForm(std::size_t size) : size_(size), entries_(start_of(size)) {}

  double& operator()(std::size_t i, std::size_t j) {
    return entries_[start_of(std::max(i, j)) + std::min(i, j)];
  }

  /// Adds `weight` times the square of `factors`·x. The factors before `first` count as zero.
  void add_square(double weight, std::span<const double> factors, std::size_t first = 0) {
    for (std::size_t i = first; i < size_; ++i) {
      if (factors[i] == 0) continue;
      const double scale = weight * factors[i];
      double* row = &entries_[start_of(i)];
      for (std::size_t j = first; j <= i; ++j) row[j] += scale * factors[j];
    }
  }

  void add(double weight, const QuadraticForm& other) {
    for (std::size_t k = 0; k < entries_.size(); ++k) entries_[k] += weight * other.entries_[k];
  }

  /// Substitutes `factor` x[`leader`] for x[`follower`], whose own entries then mean nothing.
  void tie(std::size_t follower, std::size_t leader, double factor) {
    QuadraticForm& form = *this;
    form(leader, leader) +=
        factor * (2 * form(leader, follower) + factor * form(follower, follower));
    for (std::size_t j = 0; j < size_; ++j) {
      if (j != follower && j != leader) form(leader, j) += factor * form(follower, j);
    }
  }

  /// Gives x[`pivot`] the value at which the form is stationary, leaving a form of the later
  /// unknowns. `scratch` has room for them all.
  void eliminate(std::size_t pivot, std::span<double> scratch) {
    for (std::size_t i = pivot; i < size_; ++i) scratch[i] = entries_[start_of(i) + pivot];
    add_square(-1 / scratch[pivot], scratch, pivot + 1);
  }

 private:
  static std::size_t start_of(std::size_t row) { return row * (row + 1) / 2; }

  std::size_t size_ = 0;
  std::vector<double> entries_;
};

}  // namespace skerry::buoy
