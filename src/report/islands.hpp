#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "report/chart.hpp"
#include "storage/history_reader.hpp"
#include "storage/summary.hpp"

namespace skerry {

/// A colour for each island, or for each algorithm if the islands are too many to tell apart.
class IslandColours {
 public:
  explicit IslandColours(const Summary& summary);

  [[nodiscard]] std::size_t group(std::size_t island) const { return groups_[island]; }
  [[nodiscard]] const std::vector<std::string>& group_names() const { return names_; }
  [[nodiscard]] std::string of(std::size_t island) const {
    return plot::series_colour(group(island));
  }
  void add_keys(plot::Chart& chart) const;

 private:
  std::vector<std::size_t> groups_;
  std::vector<std::string> names_;
};

/// A bar for each rank, of the seconds that its islands worked, beside the run's wall time.
plot::Markup time_chart(HistoryReader& history, const Summary& summary);

}  // namespace skerry
