#pragma once

#include <string>
#include <vector>

#include "skerry/input.hpp"
#include "wind/model/rose.hpp"

namespace skerry::wind {

constexpr std::size_t kMostDirections = 1440;

/// Throws if a rose has too many directions, or too many speeds in one of them.
void require_rose_size(std::size_t directions, std::size_t speeds, const Origin& origin);

/// From a CSV file, with listed speeds and probabilities that add up to 1. The order of its rows
/// makes no difference, to the last bit.
Rose read_rose_table(const InputFile& file, std::vector<std::string>& warnings);

/// What users head a column of wind speeds with; the first is "speed".
std::vector<std::string> speed_column_names();

}  // namespace skerry::wind
