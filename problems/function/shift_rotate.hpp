#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "function/scalar_functions.hpp"

namespace skerry {

/// A scalar function with its optimum moved within the box, turned about that optimum, or both.
class PlacedFunction {
 public:
  struct Choice {
    bool shift = false;
    bool rotate = false;
    std::uint64_t instance = 1;
  };

  PlacedFunction(const ScalarFunction& function, std::size_t dimensions, Choice choice);

  /// Also writes the gradient, unless that is empty.
  double evaluate(std::span<const double> design, std::span<double> gradient);

 private:
  void draw_rotation();
  std::span<double> row(std::size_t i) { return std::span(rotation_).subspan(i * n_, n_); }

  const ScalarFunction& function_;
  std::size_t n_;
  Choice choice_;
  std::vector<double> optimum_;
  std::vector<double> rotation_;  ///< By rows. Drawn at the first evaluation.
  // Scratch.
  std::vector<double> offset_;
  std::vector<double> argument_;
  std::vector<double> slopes_;
};

}  // namespace skerry
