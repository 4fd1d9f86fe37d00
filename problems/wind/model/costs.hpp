#pragma once

#include <cstddef>

namespace skerry::wind {

/// A farm needs one more substation with every so many turbines.
constexpr std::size_t kTurbinesPerSubstation = 30;

/// The GECCO 2015 competition's objective, from the windflo model's energy.
double cost_of_energy(std::size_t turbines, double energy);

/// Li, Özcan and John's (2017) COE1, or COE2 without substations, in pounds per kWh.
double li_cost_of_energy(std::size_t turbines, double kilowatts, bool with_substations);

}  // namespace skerry::wind
