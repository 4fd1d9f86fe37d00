#include "report/inferred_line.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <memory>
#include <utility>

namespace skerry {
namespace {

/// A stay and all those before it. Lines that no island carries on are freed.
struct Trail {
  Stay stay;
  std::shared_ptr<Trail> before;
};

/// A long line must not be freed by recursion.
std::shared_ptr<Trail> shared(Trail line) {
  return {new Trail(std::move(line)), [](Trail* doomed) {
            std::shared_ptr<Trail> older = std::move(doomed->before);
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
    now_ = {island, island, method, epoch, evaluations, evaluations};
    for (const auto& [source, value] : islands_[island].migrants) take_in(source, value);
    islands_[island].migrants.clear();
  }

  void found(double value, double evaluations) {
    std::deque<Trail>& lines = islands_[now_.island].lines;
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
    for (const Trail* line = best_ ? &*best_ : nullptr; line != nullptr;
         line = line->before.get()) {
      stays.push_back(line->stay);
    }
    std::reverse(stays.begin(), stays.end());
    return stays;
  }

 private:
  /// A migrant is at most this many of its source's lines old.
  static constexpr std::size_t kRemembered = 16;

  struct Island {
    std::deque<Trail> lines;  ///< Each reached a better value than the one before.
    std::vector<std::pair<std::size_t, double>> migrants;
  };

  [[nodiscard]] bool beats(double value, const std::deque<Trail>& lines) const {
    return std::isfinite(value) &&
           (lines.empty() || sign_ * value < sign_ * lines.back().stay.last);
  }

  void take_in(std::size_t source, double value) {
    std::deque<Trail>& lines = islands_[now_.island].lines;
    if (!beats(value, lines)) return;
    const std::deque<Trail>& sources = islands_[source].lines;
    const auto parent = std::find_if(sources.begin(), sources.end(), [&](const Trail& line) {
      return sign_ * line.stay.last <= sign_ * value;
    });
    // A migrant that beats its source's best feasible design is infeasible.
    if (parent == sources.end()) return;
    Trail left = *parent;
    left.stay.end = now_.start;
    left.stay.last = value;
    lines.push_back({now_, shared(std::move(left))});
    lines.back().stay.first = lines.back().stay.last = value;
    if (lines.size() > kRemembered) lines.pop_front();
  }

  double sign_;
  std::vector<Island> islands_;
  Stay now_;
  std::optional<Trail> best_;
};

}  // namespace

std::vector<Stay> inferred_line(HistoryReader& history, const Summary& summary,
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

}  // namespace skerry
