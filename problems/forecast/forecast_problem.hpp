#pragma once

#include "skerry/registry.hpp"

namespace skerry::forecast {

ProblemEntry forecast_entry();

}  // namespace skerry::forecast
