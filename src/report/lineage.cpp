#include "report/lineage.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>
#include <memory>
#include <utility>

#include "report/islands.hpp"

namespace skerry {
namespace {

using namespace plot;

/// A stay and all those before it. Lines that no island carries on are freed.
struct Line {
  Stay stay;
  std::shared_ptr<Line> before;
};

/// A long line must not be freed by recursion.
std::shared_ptr<Line> shared(Line line) {
  return {new Line(std::move(line)), [](Line* doomed) {
            std::shared_ptr<Line> older = std::move(doomed->before);
            delete doomed;
            while (older.use_count() == 1) older = std::shared_ptr(std::move(older->before));
          }};
}

/// Takes the islands' epochs in the order of the history's rows.
class Tracer {
 public:
  Tracer(std::size_t islands, double sign) : sign_(sign), islands_(islands) {}

  /// Its migrants are looked at only now: by then their sources' epochs are in the history, even
  /// if its rows are in order of arrival.
  void begin_epoch(std::size_t island, std::size_t epoch, std::size_t method, double evaluations) {
    now_ = {island, method, epoch, evaluations, evaluations};
    for (const auto& [source, value] : islands_[island].migrants) take_in(source, value);
    islands_[island].migrants.clear();
  }

  void found(double value, double evaluations) {
    std::deque<Line>& lines = islands_[now_.island].lines;
    if (!beats(value, lines)) return;
    if (lines.empty()) {
      lines.push_back({now_, nullptr});
      lines.back().stay.start = evaluations;
      lines.back().stay.first = value;
    }
    Stay& stay = lines.back().stay;
    stay.method = now_.method;
    stay.end = evaluations;
    stay.last = value;
    if (!best_ || sign_ * value < sign_ * best_->stay.last) best_ = lines.back();
  }

  void accepted(std::size_t source, double value) {
    islands_[now_.island].migrants.emplace_back(source, value);
  }

  [[nodiscard]] std::vector<Stay> best_line() const {
    std::vector<Stay> stays;
    for (const Line* line = best_ ? &*best_ : nullptr; line != nullptr; line = line->before.get()) {
      stays.push_back(line->stay);
    }
    std::reverse(stays.begin(), stays.end());
    return stays;
  }

 private:
  /// A migrant is at most this many of its source's lines old.
  static constexpr std::size_t kRemembered = 16;

  struct Island {
    std::deque<Line> lines;  ///< Each reached a better value than the one before.
    std::vector<std::pair<std::size_t, double>> migrants;
  };

  [[nodiscard]] bool beats(double value, const std::deque<Line>& lines) const {
    return std::isfinite(value) &&
           (lines.empty() || sign_ * value < sign_ * lines.back().stay.last);
  }

  void take_in(std::size_t source, double value) {
    std::deque<Line>& lines = islands_[now_.island].lines;
    if (!beats(value, lines)) return;
    const std::deque<Line>& sources = islands_[source].lines;
    const auto parent = std::find_if(sources.begin(), sources.end(), [&](const Line& line) {
      return sign_ * line.stay.last <= sign_ * value;
    });
    // A migrant that beats its source's best feasible design is infeasible.
    if (parent == sources.end()) return;
    Line left = *parent;
    left.stay.end = now_.start;
    left.stay.last = value;
    lines.push_back({now_, shared(std::move(left))});
    lines.back().stay.first = lines.back().stay.last = value;
    if (lines.size() > kRemembered) lines.pop_front();
  }

  double sign_;
  std::vector<Island> islands_;
  Stay now_;
  std::optional<Line> best_;
};

}  // namespace

std::vector<Stay> lineage_of(HistoryReader& history, const Summary& summary,
                             const Objective& objective) {
  const std::size_t islands = summary.islands.size();
  const bool adapts = history.has("epochs/method");
  enum { kEpoch, kIsland, kEvaluations, kMethod };
  HistoryCursor epoch(history, "epochs",
                      {"epoch", "island", "evaluations", adapts ? "method" : "island"});
  enum { kFoundAt = 2, kFoundValue, kViolation };
  HistoryCursor find(history, "improvements",
                     {"epoch", "island", "evaluations", "objectives", "violation"});
  enum { kSource = 2, kMigrantValue, kAccepted };
  HistoryCursor migrant(history, "migrations",
                        {"epoch", "target", "source", "objectives", "accepted"});
  const auto is_of_epoch = [&](const HistoryCursor& row) {
    return row.has_row() && row.value(kEpoch) == epoch.value(kEpoch) &&
           row.value(kIsland) == epoch.value(kIsland);
  };

  Tracer tracer(islands, objective.sign());
  std::vector<double> counts(islands);
  double evaluations = 0;
  for (; epoch.has_row(); epoch.advance()) {
    const std::size_t island = epoch.index(kIsland, islands);
    tracer.begin_epoch(island, static_cast<std::size_t>(epoch.value(kEpoch)),
                       epoch.index(kMethod, islands), evaluations);
    evaluations +=
        epoch.value(kEvaluations) - std::exchange(counts[island], epoch.value(kEvaluations));
    for (; is_of_epoch(find); find.advance()) {
      if (find.value(kViolation) == 0) tracer.found(find.value(kFoundValue), find.value(kFoundAt));
    }
    for (; is_of_epoch(migrant); migrant.advance()) {
      if (migrant.value(kAccepted) == 0) continue;
      tracer.accepted(migrant.index(kSource, islands), migrant.value(kMigrantValue));
    }
  }
  return tracer.best_line();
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
    chart.line(ends, {.stroke = colours.of(stay.island),
                      .width = 9,
                      .tip = fmt::format("{}, from epoch {}: {:.8g} to {:.8g}",
                                         shortened(summary.islands[stay.island].name, 40),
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
