#include "wave/model/dense.hpp"

#include <utility>

using skerry::wave::Complex;

// Fortran passes the length of each string after the other arguments.
extern "C" {
void zgemm_(const char* transpose_a, const char* transpose_b, const int* m, const int* n,
            const int* k, const Complex* alpha, const Complex* a, const int* lda, const Complex* b,
            const int* ldb, const Complex* beta, Complex* c, const int* ldc, std::size_t,
            std::size_t);
void zgetrf_(const int* m, const int* n, Complex* a, const int* lda, int* pivots, int* info);
void zgetrs_(const char* transpose, const int* n, const int* sides, const Complex* a,
             const int* lda, const int* pivots, Complex* b, const int* ldb, int* info, std::size_t);
void openblas_set_num_threads(int threads);
}

namespace skerry::wave {
namespace {

/// A threaded OpenBLAS would fight the other ranks for cores, and its sums would depend on how
/// many it found.
void use_one_thread() { openblas_set_num_threads(1); }

}  // namespace

Matrix operator*(const Matrix& left, const Matrix& right) {
  use_one_thread();
  Matrix product(left.rows(), right.columns());
  const auto rows = static_cast<int>(left.rows());
  const auto depth = static_cast<int>(left.columns());
  const auto columns = static_cast<int>(right.columns());
  const Complex one = 1;
  zgemm_("N", "N", &rows, &columns, &depth, &one, left.entries().data(), &rows,
         right.entries().data(), &depth, &one, product.entries().data(), &rows, 1, 1);
  return product;
}

LuFactors::LuFactors(Matrix matrix) : factors_(std::move(matrix)), pivots_(factors_.rows()) {
  use_one_thread();
  const auto order = static_cast<int>(factors_.rows());
  int info = 0;
  zgetrf_(&order, &order, factors_.entries().data(), &order, pivots_.data(), &info);
}

void LuFactors::solve(Matrix& sides) const {
  const auto order = static_cast<int>(factors_.rows());
  const auto count = static_cast<int>(sides.columns());
  int info = 0;
  zgetrs_("N", &order, &count, factors_.entries().data(), &order, pivots_.data(),
          sides.entries().data(), &order, &info, 1);
}

}  // namespace skerry::wave
