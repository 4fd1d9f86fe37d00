#pragma once

#include <string>

#include "skerry/registry.hpp"

namespace skerry {

struct PredictRequest {
  std::string model;  ///< A run's folder, or its model.h5.
  std::string rows;
  std::string output;  ///< Standard output if empty.
};

void predict(const PredictRequest& request, const Registry& registry);

}  // namespace skerry
