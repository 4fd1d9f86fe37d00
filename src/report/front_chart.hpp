#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "report/page.hpp"
#include "storage/summary.hpp"

namespace skerry {

/// The front in its two objectives, coloured by the `finders` of its members if there are any.
/// With three objectives, a chart for each pair, coloured by the third; with more, the first
/// against each of the next five. The `choices` are the members whose marks have `data-choice`.
std::vector<plot::Markup> front_charts(const Summary& summary, std::span<const std::size_t> choices,
                                       std::span<const std::optional<std::size_t>> finders);

}  // namespace skerry
