#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "report/chart.hpp"
#include "storage/history_reader.hpp"
#include "storage/summary.hpp"

namespace skerry {

/// More islands than this get no curve of their own.
constexpr std::size_t kMostCurves = 256;

/// The best value so far against the run's evaluations, thinned to what a chart can show.
struct Convergence {
  Objective measure;
  std::vector<std::vector<Point>> islands;  ///< Of the designs that each found itself.
  std::vector<Point> overall;
};

/// One for each of the first six objectives, after one for the hypervolume if there are two or
/// three. If no design was feasible, only one, for the violation. None if there are no rows.
std::vector<Convergence> convergence_of(HistoryReader& history, const Summary& summary,
                                        std::span<const Objective> objectives);

enum class Stretch {
  whole,  ///< On a logarithmic axis.
  late,   ///< After the first tenth of the evaluations, and close to the best values.
};

plot::Markup convergence_chart(const Convergence& convergence, const Summary& summary,
                               Stretch stretch);

}  // namespace skerry
