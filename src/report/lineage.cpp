#include "report/lineage.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>
#include <string>
#include <utility>

#include "report/islands.hpp"

namespace skerry {

using namespace plot;

namespace {

/// Follows the parents in /lineage from the last row to the first, a block at a time.
class Ancestry {
 public:
  Ancestry(HistoryReader& history, const Summary& summary)
      : history_(history),
        islands_(static_cast<double>(summary.islands.size())),
        island_(static_cast<double>(summary.line.island)),
        serial_(static_cast<double>(summary.line.serial)) {}

  /// Newest first. They stop short if the history has lost a row.
  std::vector<Stay> stays() {
    // In order of arrival a parent can stand below its child, which takes another pass.
    while (pass() && island_ >= 0) {
    }
    return stays_;
  }

 private:
  using Block = std::vector<std::vector<double>>;
  enum {
    kEpoch,
    kIsland,
    kSerial,
    kParentIsland,
    kParentSerial,
    kCredited,
    kMethod,
    kBegan,
    kEnded,
    kBefore,
    kAfter
  };

  /// Returns whether it found any ancestor.
  bool pass() {
    const std::vector<std::string> datasets{"epoch",         "island",   "serial", "parent_island",
                                            "parent_serial", "credited", "method", "began",
                                            "evaluations",   "before",   "after"};
    const std::size_t most = history_.block_rows("lineage", datasets);
    bool has_found = false;
    for (std::size_t end = history_.rows("lineage"); end > 0 && island_ >= 0;) {
      const std::size_t rows = std::min(most, end);
      end -= rows;
      const Block block = history_.read("lineage", datasets, end, rows);
      for (std::size_t row = rows; row-- > 0;) {
        if (block[kIsland][row] != island_ || block[kSerial][row] != serial_) continue;
        // After a kill an asynchronous run may have given the parent's name to another row.
        if (!stays_.empty() && block[kAfter][row] != stays_.back().first) continue;
        add(block, row);
        has_found = true;
      }
    }
    return has_found;
  }

  void add(const Block& block, std::size_t row) {
    const auto at = [&](std::size_t dataset) { return block[dataset][row]; };
    const auto require = [](bool is_sound) {
      if (!is_sound) throw std::runtime_error("history.h5 is not this run's");
    };
    const auto index = [&](std::size_t dataset) {
      require(at(dataset) >= 0 && at(dataset) < islands_);
      return static_cast<std::size_t>(at(dataset));
    };
    require(++found_ <= history_.rows("lineage"));
    if (stays_.empty() || stays_.back().island != index(kIsland) ||
        stays_.back().credited != index(kCredited)) {
      stays_.push_back({.island = index(kIsland),
                        .credited = index(kCredited),
                        .method = index(kMethod),
                        .end = at(kEnded),
                        .last = at(kAfter)});
    }
    stays_.back().epoch = static_cast<std::size_t>(at(kEpoch));
    stays_.back().start = at(kBegan);
    stays_.back().first = at(kBefore);
    island_ = at(kParentIsland);
    serial_ = at(kParentSerial);
  }

  HistoryReader& history_;
  double islands_;
  // The row that is sought.
  double island_;
  double serial_;
  std::size_t found_ = 0;
  std::vector<Stay> stays_;
};

}  // namespace

std::vector<Stay> recorded_line(HistoryReader& history, const Summary& summary) {
  if (!summary.line.has_begun()) return {};
  std::vector<Stay> stays = Ancestry(history, summary).stays();
  std::reverse(stays.begin(), stays.end());
  return stays;
}

Markup lineage_chart(std::span<const Stay> stays, const Summary& summary) {
  constexpr std::size_t kMostNamed = 24;
  std::map<std::size_t, double> lanes;
  for (const Stay& stay : stays) lanes[stay.island] = static_cast<double>(stay.island);
  Axis y{"island", "", {lanes.begin()->second, lanes.rbegin()->second}, false, true};
  if (lanes.size() <= kMostNamed) {
    y.name.clear();
    for (auto& [island, lane] : lanes) {
      lane = static_cast<double>(y.categories.size());
      y.categories.push_back(summary.islands[island].name);
    }
  }
  Chart chart(
      {"evaluations of all islands", "", {stays.front().start, stays.back().end}, false, true}, y,
      {.height = 70 + 26 * static_cast<double>(std::min(lanes.size(), kMostNamed))});
  std::vector<Point> course;
  for (const Stay& stay : stays) course.push_back({stay.start, lanes[stay.island]});
  course.push_back({stays.back().end, course.back().y});
  chart.steps(course, {.stroke = kGrey, .width = 1});
  const IslandColours colours(summary);
  for (std::size_t i = 0; i < stays.size(); ++i) {
    const Stay& stay = stays[i];
    if (stay.first == stay.last) continue;
    const std::vector<Point> ends{course[i], {stay.end, course[i].y}};
    chart.line(ends, {.stroke = colours.of(stay.credited),
                      .width = 9,
                      .tip = fmt::format("{}, from epoch {}: {:.8g} to {:.8g}",
                                         shortened(summary.islands[stay.credited].name, 40),
                                         stay.epoch, stay.first, stay.last)});
  }
  chart.dot(course.back(), 5,
            {.stroke = kInk, .fill = "#fff", .width = 2, .tip = "the best was found"});
  return chart.svg();
}

std::vector<std::optional<std::size_t>> finders_of(HistoryReader& history, const Summary& summary,
                                                   const Problem& problem) {
  constexpr std::size_t kMostValues = 50'000'000;
  const std::vector<Variable>& variables = problem.variables();
  // NaN, which stands for a point that a layout lacks, has no order.
  const auto comparable = [](double value) { return std::isnan(value) ? HUGE_VAL : value; };
  std::map<Design, std::size_t> members;
  for (std::size_t member = 0; member < summary.best.size(); ++member) {
    Design row;
    problem.append_padded(summary.best[member].design, row);
    for (std::size_t i = 0; i < row.size(); ++i) row[i] = comparable(variables[i].shown(row[i]));
    members.emplace(std::move(row), member);
  }

  std::vector<std::optional<std::size_t>> finders(summary.best.size());
  const std::size_t rows = history.rows("improvements");
  Design design(variables.size());
  enum { kEpoch, kIsland, kDesign };
  for (HistoryCursor row(history, "improvements", {"epoch", "island", "design"},
                         rows - std::min(rows, kMostValues / design.size()));
       row.has_row() && !members.empty(); row.advance()) {
    const std::span<const double> values = row.values(kDesign);
    design.resize(values.size());
    std::transform(values.begin(), values.end(), design.begin(), comparable);
    if (const auto found = members.extract(design)) {
      finders[found.mapped()] = row.index(kIsland, summary.islands.size());
    }
  }
  return finders;
}

}  // namespace skerry
