#pragma once

#include "skerry/problem.hpp"
#include "wind/model/farm_model.hpp"

namespace skerry::wind {

Prices wind_prices(const Farm& farm);

}  // namespace skerry::wind
