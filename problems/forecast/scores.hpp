#pragma once

#include <vector>

#include "forecast/dataset.hpp"

namespace skerry::forecast {

/// The measures of Neshat's thesis, equations 5.10 to 5.13.
struct Errors {
  double mse = 0;
  double rmse = 0;
  double mae = 0;
  double mape = 0;  ///< Per cent, over the observed values that are not 0.
  double r = 0;     ///< Pearson's; 0 if either side is constant.
};

Errors errors_of(const std::vector<double>& forecasts, const std::vector<double>& observed);

/// Ridge regression on windows of a table that has a row for each reading. Inputs are standardised,
/// the target is centred, and the penalty is 1.
class Ridge {
 public:
  Ridge(std::vector<double> table, std::size_t columns, std::size_t window, const Period& training);

  [[nodiscard]] std::vector<double> forecasts(const Period& period) const;

 private:
  [[nodiscard]] const double* window_to(std::size_t last) const {
    return table_.data() + (last + 1) * columns_ - weights_.size();
  }

  std::vector<double> table_;
  std::size_t columns_;
  std::vector<double> weights_;
  double intercept_ = 0;
};

}  // namespace skerry::forecast
