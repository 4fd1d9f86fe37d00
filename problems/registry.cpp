#include "skerry/registry.hpp"

#include "buoy/buoy_problem.hpp"
#include "external/external_problem.hpp"
#include "forecast/forecast_problem.hpp"
#include "function/function_problem.hpp"
#include "water/search/searches.hpp"
#include "water/water_problem.hpp"
#include "wave/wave_problem.hpp"
#include "wind/wind_problem.hpp"

namespace skerry {

std::vector<ProblemEntry> built_in_problems() {
  ProblemEntry networks = water::water_entry();
  networks.searches = water::searches();
  return {
      wave_entry(),     buoy::buoy_entry(),         wind::wind_entry(),         networks,
      function_entry(), external::external_entry(), forecast::forecast_entry(),
  };
}

}  // namespace skerry
