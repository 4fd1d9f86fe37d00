#pragma once

#include "skerry/problem.hpp"
#include "storage/h5.hpp"

namespace skerry {

/// Lets a history.h5 that has all its datasets be understood without the manual: it adds each one's
/// `description`, the objectives' `senses`, and the `labels` of choices.
void add_notes(h5::File& file, const Problem& problem);

}  // namespace skerry
