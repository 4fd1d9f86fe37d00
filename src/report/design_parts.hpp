#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "report/page.hpp"
#include "storage/summary.hpp"

/// The parts of a report that show designs. Each keeps to about `bytes`.
namespace skerry {

plot::Markup design_part(Problem& problem, const Summary& summary, const Result& result,
                         std::size_t bytes);

/// Charts of the front beside the design of one member, which `kFrontScript` lets the reader
/// choose.
plot::Markup front_part(Problem& problem, const Summary& summary,
                        std::span<const std::optional<std::size_t>> finders, std::size_t bytes);

extern const char* const kFrontScript;

}  // namespace skerry
