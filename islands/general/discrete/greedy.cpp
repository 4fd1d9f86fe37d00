#include "general/discrete/greedy.hpp"

#include <algorithm>

#include "entries.hpp"
#include "parts/elitist.hpp"

namespace skerry {
namespace {

using Course = GreedyWalk::Course;

/// One greedy walk from the smallest or largest choices, as in the thesis. An island cannot then
/// stop, so it walks again and again from its best with a few choices set back.
template <Course kCourse>
class Greedy final : public Elitist<BatchAlgorithm> {
 public:
  struct Settings {
    std::size_t setbacks = 3;

    void declare(Options& options) {
      options.number("setbacks", setbacks, {1, 1e6},
                     {"The most variables that are set back before each later walk."});
    }
  };

  Greedy(const Settings& settings, const Problem& problem)
      : settings_(settings), problem_(problem), walk_(problem) {}

 private:
  void propose(std::vector<Solution>& batch, Random& random) override {
    if (walk_.is_walking()) return walk_.propose(batch);
    const auto far_end = [&](std::size_t i) {
      return kCourse == Course::up ? 0 : problem_.variables()[i].upper;
    };
    batch.assign(1, best_);
    Design& design = batch[0].design;
    if (best_.failed()) {
      design = problem_.random_design(random);
      for (std::size_t i = 0; i < design.size() && !has_started_; ++i) design[i] = far_end(i);
    } else {
      for (std::size_t left = 1 + random.index(settings_.setbacks); left > 0; --left) {
        const std::size_t i = random.index(design.size());
        design[i] += random.uniform() * (far_end(i) - design[i]);
      }
    }
    has_started_ = true;
    problem_.repair(design, random);
  }

  void absorb(std::vector<Solution>& batch, Random& /*random*/) override {
    if (walk_.is_walking()) {
      walk_.absorb(batch);
    } else {
      walk_.begin(batch[0], kCourse);
    }
    if (!better(best_, walk_.current())) best_ = walk_.current();
  }

  void search_state(Archive& archive) override {
    archive.field("walk", walk_);
    archive.field("best", best_);
    archive.field("has_started", has_started_);
  }

  Settings settings_;
  const Problem& problem_;
  GreedyWalk walk_;
  bool has_started_ = false;
};

}  // namespace

void GreedyWalk::begin(const Solution& start, Course course) {
  current_ = start;
  course_ = start.failed() ? Course::none : course;
  begin_round();
}

bool GreedyWalk::can_move(std::size_t variable) const {
  const double value = current_.design[variable];
  return course_ == Course::down ? value > 0 : value < problem_.variables()[variable].upper;
}

void GreedyWalk::begin_round() {
  if (current_.feasible() && course_ == Course::up) course_ = Course::none;
  if (current_.feasible() && course_ == Course::up_then_down) course_ = Course::down;
  chosen_ = {};
  for (next_ = 0; is_walking() && next_ < current_.design.size(); ++next_) {
    if (can_move(next_)) return;
  }
  course_ = Course::none;
}

void GreedyWalk::propose(std::vector<Solution>& batch) {
  constexpr std::size_t kLargestBatch = 64;
  batch.resize(kLargestBatch);
  std::size_t count = 0;
  for (; next_ < current_.design.size(); ++next_) {
    if (!can_move(next_)) continue;
    if (count == kLargestBatch) break;
    batch[count].design = current_.design;
    batch[count++].design[next_] += course_ == Course::down ? -1 : 1;
  }
  batch.resize(count);
}

double GreedyWalk::merit(const Solution& trial) const {
  if (!better(trial, current_)) return 0;
  const double cost = trial.costs[0] - current_.costs[0];
  if (current_.feasible()) return -cost;
  return (current_.violation - trial.violation) / std::max(cost, 1e-100);
}

void GreedyWalk::absorb(std::span<const Solution> batch) {
  for (const Solution& trial : batch) {
    if (merit(trial) > merit(chosen_)) chosen_ = trial;
  }
  if (next_ < current_.design.size()) return;
  if (chosen_.failed()) {
    course_ = Course::none;
    return;
  }
  current_ = chosen_;
  begin_round();
}

void GreedyWalk::state(Archive& archive) {
  archive.field("course", course_);
  archive.field("current", current_);
  archive.field("next", next_);
  archive.field("chosen", chosen_);
}

AlgorithmEntry greedy_up_entry() {
  return algorithm_entry<Greedy<Course::up>>(
      {.name = "greedy-up",
       .summary = "Enlarges the choice that removes most violation for its cost, until feasible",
       .source = "Neshat's thesis, algorithm 7.1",
       .needs = {.choices = true}});
}

AlgorithmEntry greedy_down_entry() {
  return algorithm_entry<Greedy<Course::down>>(
      {.name = "greedy-down",
       .summary = "Shrinks the choice that saves most, while the design stays feasible",
       .source = "Neshat's thesis, algorithm 7.2",
       .needs = {.choices = true}});
}

}  // namespace skerry
