#include "report/islands.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace skerry {

using namespace plot;

IslandColours::IslandColours(const Summary& summary) {
  constexpr std::size_t kMostColours = 10;
  for (const IslandTally& island : summary.islands) {
    const std::string& name =
        summary.islands.size() > kMostColours ? island.algorithm : island.name;
    const auto known = std::find(names_.begin(), names_.end(), name);
    groups_.push_back(static_cast<std::size_t>(known - names_.begin()));
    if (known == names_.end()) names_.push_back(name);
  }
}

void IslandColours::add_keys(Chart& chart) const {
  for (std::size_t i = 0; i < names_.size(); ++i) chart.key(names_[i], series_colour(i));
}

Markup time_chart(HistoryReader& history, const Summary& summary) {
  constexpr std::size_t kMostRanks = std::size_t{1} << 20U;
  constexpr std::size_t kMostBars = 512;
  constexpr std::size_t kMostNamed = 24;
  const IslandColours colours(summary);
  std::vector<std::map<std::size_t, double>> ranks;  // Seconds by colour.
  enum { kEpoch, kIsland, kRank, kSeconds };
  for (HistoryCursor row(history, "timing", {"epoch", "island", "rank", "seconds"}); row.has_row();
       row.advance()) {
    const std::size_t rank = row.index(kRank, kMostRanks);
    if (rank >= ranks.size()) ranks.resize(rank + 1);
    ranks[rank][colours.group(row.index(kIsland, summary.islands.size()))] += row.value(kSeconds);
  }

  const bool is_long = summary.seconds > 3 * 3600;
  const double unit = is_long ? 3600 : 1;
  const auto count = static_cast<double>(ranks.size());
  Axis y{"rank", "", {-0.5, count - 0.5}, false, true, false};
  if (ranks.size() <= kMostNamed) {
    y.name.clear();
    for (std::size_t i = 0; i < ranks.size(); ++i)
      y.categories.push_back(fmt::format("rank {}", i));
  }
  Chart chart(
      {"time", is_long ? "h" : "s", {0, 1.02 * summary.seconds / unit}, false, false, false}, y,
      {.height = 64 + 24 * std::min<double>(count, kMostNamed)});
  const std::size_t stride = ranks.size() / kMostBars + 1;
  for (std::size_t rank = 0; rank < ranks.size(); rank += stride) {
    const auto low = static_cast<double>(rank) - 0.36;
    const double high = low + static_cast<double>(stride) - 0.28;
    double before = 0;
    for (const auto& [group, seconds] : ranks[rank]) {
      chart.rectangle({before / unit, low}, {(before + seconds) / unit, high},
                      {.fill = series_colour(group),
                       .tip = fmt::format("rank {}, {}: {:.3g} s", rank,
                                          shortened(colours.group_names()[group], 40), seconds)});
      before += seconds;
    }
  }
  const std::vector<Point> wall{{summary.seconds / unit, -0.5}, {summary.seconds / unit, count}};
  chart.line(wall, {.stroke = kInk, .dashed = true, .tip = "wall time"});
  colours.add_keys(chart);
  return chart.svg();
}

}  // namespace skerry
