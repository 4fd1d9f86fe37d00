#include "wind/model/costs.hpp"

#include <cmath>

namespace skerry::wind {
namespace {

/// Twenty years at 3 %.
constexpr double kAnnuity = 14.877474860455516;
constexpr double kHoursInYear = 8760;

double substations(std::size_t turbines) {
  const std::size_t whole = turbines / kTurbinesPerSubstation;
  return static_cast<double>(whole);
}

double scale_premium(double turbines) { return std::exp(-0.00174 * turbines * turbines); }

}  // namespace

double cost_of_energy(std::size_t turbines, double energy) {
  const auto count = static_cast<double>(turbines);
  // The evaluator's own six digits, not thirds.
  const double building = (750'000 * count + 8e6 * substations(turbines)) *
                          (0.666667 + 0.333333 * scale_premium(count));
  return (building + 20'000 * count) / kAnnuity / (kHoursInYear * energy) + 0.1 / count;
}

double li_cost_of_energy(std::size_t turbines, double kilowatts, bool with_substations) {
  const auto count = static_cast<double>(turbines);
  const double building =
      (487'500 * count + (with_substations ? 5.2e6 * substations(turbines) : 0)) *
      (2 + scale_premium(count)) / 3;
  return (building + 13'000 * count) / kAnnuity / (kHoursInYear * kilowatts);
}

}  // namespace skerry::wind
