#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "skerry/state.hpp"

namespace skerry {

/// A covariance matrix C and its latest decomposition B D² Bᵀ. A separable one is diagonal, and
/// takes memory and time linear in its order. Spans of several vectors hold them end to end.
class Covariance {
 public:
  Covariance(std::size_t order, bool separable) : order_(order), separable_(separable) {}

  void set_identity();

  /// B D z for each vector z, which turns standard normal vectors into samples.
  void colour(std::span<const double> normals, std::span<double> steps) const;
  /// The inverse of `colour`, for one vector.
  void whiten(std::span<const double> step, std::span<double> normal) const;
  /// B z, which is the inverse square root of C times the step that z makes.
  void rotate(std::span<const double> normal, std::span<double> rotated) const;

  /// Multiplies C by `decay`, adds v vᵀ for each v of `gains`, and subtracts it for `losses`.
  void update(double decay, std::span<const double> gains, std::span<const double> losses);
  /// Brings B and D up to date. To keep clear of underflow it first divides C by its mean
  /// variance, and returns the root of that.
  double decompose();

  void state(Archive& archive);

 private:
  void add_outer_products(double decay, double sign, std::span<const double> vectors);
  void find_axes();

  std::size_t order_;
  bool separable_;
  std::vector<double> matrix_;   ///< The lower triangle of a square, by columns; or the diagonal.
  std::vector<double> lengths_;  ///< D.
  std::vector<double> axes_;     ///< B D, unless separable.
};

}  // namespace skerry
