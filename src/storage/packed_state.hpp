#pragma once

#include "skerry/state.hpp"

namespace skerry {

/// The same fields in four: their names and sizes as text, and their values end to end by kind.
/// HDF5's cost is by the dataset, so this keeps a checkpoint of many islands quick.
State packed(const State& state);

/// Undoes `packed`, and leaves any other state as it is.
State unpacked(State state);

}  // namespace skerry
