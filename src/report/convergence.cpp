#include "report/convergence.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "report/islands.hpp"
#include "statistics/front_quality.hpp"
#include "statistics/grid_volume.hpp"

namespace skerry {
namespace {

using namespace plot;

constexpr std::size_t kMostObjectives = 6;

/// Cuts the run into spells, each too short to see on a linear axis or a logarithmic one.
class Spells {
 public:
  explicit Spells(const Summary& summary)
      : total_(std::max(2.0, static_cast<double>(summary.evaluations()))),
        count_(std::clamp(4000 / static_cast<double>(summary.islands.size()), 16.0, 400.0)) {}

  [[nodiscard]] double of(double evaluations) const {
    return std::floor(count_ * (evaluations / total_ + std::log(evaluations) / std::log(total_)));
  }

 private:
  double total_;
  double count_;
};

/// A curve keeps its first point, and the last of each spell.
void offer(std::vector<Point>& curve, Point point, double sign, const Spells& spells) {
  if (!std::isfinite(point.y)) return;
  if (!curve.empty() && sign * point.y >= sign * curve.back().y) return;
  if (curve.size() > 1 && spells.of(curve.back().x) == spells.of(point.x)) curve.pop_back();
  curve.push_back(point);
}

void offer(Convergence& convergence, std::size_t island, Point point, const Spells& spells) {
  const double sign = convergence.measure.sign();
  if (island < kMostCurves) offer(convergence.islands[island], point, sign, spells);
  offer(convergence.overall, point, sign, spells);
}

/// Follows the hypervolume of each island's finds, and of all together, in the box of the run's
/// front.
class VolumeTracker {
 public:
  VolumeTracker(const Summary& summary, std::span<const Objective> objectives)
      : objectives_(objectives), spells_(summary), costs_(objectives.size()) {
    if (summary.best.size() < 2 || objectives.size() > 3) return;
    std::vector<Costs> front;
    front.reserve(summary.best.size());
    for (const Result& member : summary.best) {
      front.push_back(as_costs(member.report.objectives, objectives));
    }
    box_ = FrontBox::around(front);
    tracks_.assign(std::min(summary.islands.size(), kMostCurves) + 1, {GridVolume(costs_.size())});
  }

  void add(std::size_t island, double evaluations, std::span<const double> values) {
    if (tracks_.empty()) return;
    for (std::size_t i = 0; i < costs_.size(); ++i) {
      costs_[i] =
          (objectives_[i].sign() * values[i] - box_.ideal[i]) / (box_.reference[i] - box_.ideal[i]);
    }
    const double spell = spells_.of(evaluations);
    const auto add_to = [&](Track& track) {
      if (std::exchange(track.spell, spell) != spell) track.note();
      track.grid.add(costs_);
      track.evaluations = evaluations;
    };
    if (island < kMostCurves) add_to(tracks_[island]);
    add_to(tracks_.back());
  }

  /// With no curves unless the run has a front in two or three objectives.
  Convergence finish() {
    Convergence volumes{{"hypervolume", Sense::maximise, "share of the box"}, {}, {}};
    for (Track& track : tracks_) {
      track.note();
      (&track == &tracks_.back() ? volumes.overall : volumes.islands.emplace_back()) = track.curve;
    }
    return volumes;
  }

 private:
  struct Track {
    GridVolume grid;
    std::vector<Point> curve{};
    double spell = 0;
    double evaluations = 0;  ///< At the last point added.

    void note() {
      if (evaluations > 0 && (curve.empty() || grid.volume() > curve.back().y)) {
        curve.push_back({evaluations, grid.volume()});
      }
    }
  };

  std::span<const Objective> objectives_;
  Spells spells_;
  FrontBox box_;
  std::vector<double> costs_;
  std::vector<Track> tracks_;  ///< The last is for all islands.
};

/// Of a run of `end` evaluations.
plot::Range values_to_show(const Convergence& convergence, Stretch stretch, double end) {
  std::vector<double> values;
  if (stretch == Stretch::whole) {
    for (const std::vector<Point>& curve : convergence.islands) {
      for (const Point point : curve) values.push_back(point.y);
    }
  } else {
    // An island that is far behind must not squeeze the others together.
    for (const std::vector<Point>& curve : convergence.islands) {
      if (!curve.empty()) values.push_back(curve.back().y);
    }
    const double sign = convergence.measure.sign();
    std::sort(values.begin(), values.end(),
              [&](double a, double b) { return sign * a < sign * b; });
    values.resize(std::min(values.size(), values.size() / 2 + 1));
  }
  const double start = stretch == Stretch::whole ? 0 : end / 3;
  const std::vector<Point>& overall = convergence.overall;
  for (std::size_t i = 0; i < overall.size(); ++i) {
    if (i + 1 == overall.size() || overall[i + 1].x > start) values.push_back(overall[i].y);
  }
  plot::Range all;
  plot::Range positive;
  for (const double value : values) {
    all.include(value);
    if (value > 0) positive.include(value);
  }
  // A curve that reaches 0 then leaves through the bottom.
  const bool falls = convergence.measure.sense == Sense::minimise;
  return falls && all.lower == 0 && positive.spans_decades() ? positive : all;
}

}  // namespace

std::vector<Convergence> convergence_of(HistoryReader& history, const Summary& summary,
                                        std::span<const Objective> objectives) {
  const std::vector<std::vector<Point>> no_points(std::min(summary.islands.size(), kMostCurves));
  std::vector<Convergence> bests;
  for (const Objective& objective : objectives) {
    if (bests.size() < kMostObjectives) bests.push_back({objective, no_points, {}});
  }
  Convergence violation{{"violation"}, no_points, {}};
  VolumeTracker volumes(summary, objectives);
  const Spells spells(summary);

  enum { kEpoch, kIsland, kEvaluations, kObjectives, kViolation };
  for (HistoryCursor row(history, "improvements",
                         {"epoch", "island", "evaluations", "objectives", "violation"});
       row.has_row(); row.advance()) {
    const std::size_t island = row.index(kIsland, summary.islands.size());
    const double evaluations = row.value(kEvaluations);
    if (row.value(kViolation) != 0) {
      offer(violation, island, {evaluations, row.value(kViolation)}, spells);
      continue;
    }
    const std::span<const double> values = row.values(kObjectives);
    if (values.size() != objectives.size())
      throw std::runtime_error("history.h5 is not this run's");
    for (std::size_t i = 0; i < bests.size(); ++i) {
      offer(bests[i], island, {evaluations, values[i]}, spells);
    }
    volumes.add(island, evaluations, values);
  }
  if (bests.front().overall.empty()) bests = {violation};
  bests.insert(bests.begin(), volumes.finish());
  std::erase_if(bests, [](const Convergence& each) { return each.overall.empty(); });
  return bests;
}

Markup convergence_chart(const Convergence& convergence, const Summary& summary, Stretch stretch) {
  // A live history may be a checkpoint ahead of the summary.
  const double end =
      std::max(static_cast<double>(summary.evaluations()), convergence.overall.back().x);
  const double start = stretch == Stretch::whole ? convergence.overall.front().x : end / 10;
  const plot::Range values = values_to_show(convergence, stretch, end);
  const Objective& measure = convergence.measure;
  Chart chart({"evaluations of all islands",
               "",
               {start, end},
               stretch == Stretch::whole,
               true,
               stretch == Stretch::whole},
              {measure.name, measure.unit, values,
               measure.sense == Sense::minimise && values.spans_decades()});
  const auto draw = [&](std::vector<Point> curve, const Style& style) {
    if (curve.empty()) return;
    curve.push_back({end, curve.back().y});
    chart.steps(curve, style);
  };
  constexpr const char* kOverallColour = "#d3d9df";
  draw(convergence.overall, {.stroke = kOverallColour, .width = 6, .tip = "all islands"});
  const IslandColours colours(summary);
  for (std::size_t i = 0; i < convergence.islands.size(); ++i) {
    draw(convergence.islands[i], {.stroke = colours.of(i),
                                  .width = convergence.islands.size() > 16 ? 0.9 : 1.5,
                                  .tip = shortened(summary.islands[i].name, 80)});
  }
  colours.add_keys(chart);
  chart.key("all islands", kOverallColour);
  return chart.svg();
}

}  // namespace skerry
