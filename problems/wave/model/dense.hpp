#pragma once

#include <cstddef>
#include <vector>

#include "wave/model/buoy.hpp"

namespace skerry::wave {

/// A complex matrix, stored by columns for BLAS and LAPACK.
class Matrix {
 public:
  /// Filled with zeros.
  Matrix(std::size_t rows, std::size_t columns)
      : rows_(rows), columns_(columns), entries_(rows * columns) {}

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] std::vector<Complex>& entries() { return entries_; }
  [[nodiscard]] const std::vector<Complex>& entries() const { return entries_; }

  Complex& operator()(std::size_t row, std::size_t column) {
    return entries_[row + column * rows_];
  }
  Complex operator()(std::size_t row, std::size_t column) const {
    return entries_[row + column * rows_];
  }

 private:
  std::size_t rows_;
  std::size_t columns_;
  std::vector<Complex> entries_;
};

Matrix operator*(const Matrix& left, const Matrix& right);

/// LU factors with partial pivoting.
class LuFactors {
 public:
  explicit LuFactors(Matrix matrix);
  /// Replaces right-hand sides with solutions.
  void solve(Matrix& sides) const;

 private:
  Matrix factors_;
  std::vector<int> pivots_;
};

}  // namespace skerry::wave
