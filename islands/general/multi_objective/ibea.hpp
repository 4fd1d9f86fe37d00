#pragma once

#include <memory>

#include "general/multi_objective/ranking.hpp"
#include "skerry/options.hpp"

namespace skerry {

struct IbeaSettings {
  double kappa = 0.05;

  void declare(Options& options);
};

std::unique_ptr<Ranking> ibea_ranking(const IbeaSettings& settings);

}  // namespace skerry
