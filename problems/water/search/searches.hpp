#pragma once

#include "hydraulics/loop_model.hpp"
#include "skerry/registry.hpp"

namespace skerry::water {

AlgorithmEntry anneal_entry();
AlgorithmEntry guided_anneal_entry();
AlgorithmEntry lp_entry();

/// The nominal time of one of `lp`'s linear programmes.
double programme_seconds(const Sizing& sizing, const LoopModel& model);

}  // namespace skerry::water
