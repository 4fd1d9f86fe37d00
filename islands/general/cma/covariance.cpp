#include "general/cma/covariance.hpp"

#include <algorithm>
#include <cmath>

// The trailing lengths are those that Fortran expects for its character arguments.
extern "C" {
void dgemm_(const char* transpose_a, const char* transpose_b, const int* m, const int* n,
            const int* k, const double* alpha, const double* a, const int* lda, const double* b,
            const int* ldb, const double* beta, double* c, const int* ldc, std::size_t,
            std::size_t);
void dsyrk_(const char* triangle, const char* transpose, const int* n, const int* k,
            const double* alpha, const double* a, const int* lda, const double* beta, double* c,
            const int* ldc, std::size_t, std::size_t);
void dsyevd_(const char* job, const char* triangle, const int* n, double* a, const int* lda,
             double* eigenvalues, double* work, const int* work_size, int* integer_work,
             const int* integer_work_size, int* info, std::size_t, std::size_t);
}

namespace skerry {
namespace {

/// Relative to the largest. Below it, a computed eigenvalue is rounding error.
constexpr double kLeastEigenvalue = 1e-15;
/// Relative to the mean. A diagonal has no such error, and only needs to stay positive.
constexpr double kLeastVariance = 1e-30;

}  // namespace

void Covariance::set_identity() {
  lengths_.assign(order_, 1);
  matrix_ = lengths_;
  if (separable_) return;
  matrix_.assign(order_ * order_, 0);
  for (std::size_t i = 0; i < order_; ++i) matrix_[i * (order_ + 1)] = 1;
  axes_ = matrix_;
}

void Covariance::colour(std::span<const double> normals, std::span<double> steps) const {
  if (separable_) {
    for (std::size_t start = 0; start < normals.size(); start += order_) {
      for (std::size_t i = 0; i < order_; ++i) steps[start + i] = lengths_[i] * normals[start + i];
    }
    return;
  }
  const int n = static_cast<int>(order_);
  const int count = static_cast<int>(normals.size() / order_);
  const double one = 1;
  const double zero = 0;
  dgemm_("N", "N", &n, &count, &n, &one, axes_.data(), &n, normals.data(), &n, &zero, steps.data(),
         &n, 1, 1);
}

void Covariance::whiten(std::span<const double> step, std::span<double> normal) const {
  for (std::size_t k = 0; k < order_; ++k) {
    double along = separable_ ? lengths_[k] * step[k] : 0;
    if (!separable_) {
      for (std::size_t i = 0; i < order_; ++i) along += axes_[k * order_ + i] * step[i];
    }
    normal[k] = along / (lengths_[k] * lengths_[k]);
  }
}

void Covariance::rotate(std::span<const double> normal, std::span<double> rotated) const {
  if (separable_) {
    std::copy(normal.begin(), normal.end(), rotated.begin());
    return;
  }
  std::fill(rotated.begin(), rotated.end(), 0);
  for (std::size_t k = 0; k < order_; ++k) {
    const double along = normal[k] / lengths_[k];
    for (std::size_t i = 0; i < order_; ++i) rotated[i] += along * axes_[k * order_ + i];
  }
}

void Covariance::update(double decay, std::span<const double> gains,
                        std::span<const double> losses) {
  add_outer_products(decay, 1, gains);
  if (!losses.empty()) add_outer_products(1, -1, losses);
}

void Covariance::add_outer_products(double decay, double sign, std::span<const double> vectors) {
  if (separable_) {
    for (double& variance : matrix_) variance *= decay;
    for (std::size_t start = 0; start < vectors.size(); start += order_) {
      for (std::size_t i = 0; i < order_; ++i) {
        matrix_[i] += sign * vectors[start + i] * vectors[start + i];
      }
    }
    return;
  }
  const int n = static_cast<int>(order_);
  const int count = static_cast<int>(vectors.size() / order_);
  dsyrk_("L", "N", &n, &count, &sign, vectors.data(), &n, &decay, matrix_.data(), &n, 1, 1);
}

double Covariance::decompose() {
  double trace = 0;
  for (std::size_t i = 0; i < order_; ++i) trace += matrix_[separable_ ? i : i * (order_ + 1)];
  if (!(trace > 0)) {
    set_identity();
    return 1;
  }
  const double mean_variance = trace / static_cast<double>(order_);
  for (double& entry : matrix_) entry /= mean_variance;
  if (separable_) {
    for (std::size_t i = 0; i < order_; ++i) {
      matrix_[i] = std::max(matrix_[i], kLeastVariance);
      lengths_[i] = std::sqrt(matrix_[i]);
    }
  } else {
    find_axes();
  }
  return std::sqrt(mean_variance);
}

void Covariance::find_axes() {
  const int n = static_cast<int>(order_);
  const int work_size = 1 + 64 * n + 2 * n * n;
  const int integer_work_size = 3 + 5 * n;
  std::vector<double> work(work_size);
  std::vector<int> integer_work(integer_work_size);
  int info = 0;
  axes_ = matrix_;
  dsyevd_("V", "L", &n, axes_.data(), &n, lengths_.data(), work.data(), &work_size,
          integer_work.data(), &integer_work_size, &info, 1, 1);
  if (info != 0) {
    set_identity();
    return;
  }
  // Eigenvalues ascend. Lifting them all keeps C positive definite and leaves its axes alone.
  const double least = kLeastEigenvalue * lengths_.back();
  const double lift = std::max(0.0, least - lengths_.front());
  for (std::size_t k = 0; k < order_; ++k) {
    matrix_[k * (order_ + 1)] += lift;
    lengths_[k] = std::sqrt(std::max(lengths_[k] + lift, least));
    for (std::size_t i = 0; i < order_; ++i) axes_[k * order_ + i] *= lengths_[k];
  }
}

void Covariance::state(Archive& archive) {
  archive.field("matrix", matrix_);
  archive.field("lengths", lengths_);
  archive.field("axes", axes_);
}

}  // namespace skerry
