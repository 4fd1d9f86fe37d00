#pragma once

#include <vector>

#include "skerry/registry.hpp"

namespace skerry::water {

AlgorithmEntry anneal_entry();
AlgorithmEntry guided_anneal_entry();
AlgorithmEntry lp_entry();

inline std::vector<AlgorithmEntry> searches() {
  return {anneal_entry(), guided_anneal_entry(), lp_entry()};
}

}  // namespace skerry::water
