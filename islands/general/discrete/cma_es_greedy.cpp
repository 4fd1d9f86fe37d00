#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>

#include "entries.hpp"
#include "general/cma/cma_es.hpp"
#include "general/discrete/greedy.hpp"

namespace skerry {
namespace {

/// CMAES-GSU-GSD (Neshat's thesis, algorithm 7.3). The walks draw no random number and tell CMA-ES
/// nothing, so they can only add to what a run of it finds, though they delay any later run.
///
/// When a run converges, its most nearly feasible cheaper sample is walked up to feasibility, and
/// its best design is then walked down (line 24). With a `threshold`, samples that cost less are
/// walked up during the run too (line 20).
class CmaEsGreedy final : public CmaEs {
 public:
  struct Settings : CmaEs::Settings {
    std::string walks = "up-down";
    std::optional<double> threshold;

    Settings() { step = 0.5; }

    void declare(Options& options) {
      CmaEs::Settings::declare(options);
      options.formerly("walks", "samples");
      options.choice("walks", walks, {"up-down", "up", "samples"},
                     {"The thesis's CMAES-GSU-GSD or CMAES-GSU; or walks up and down from any "
                      "cheap sample, which suits small problems only."});
      options.number("threshold", threshold, {},
                     {"Phi: an infeasible sample with a better objective is walked up at once.",
                      "walks wait until a run has converged"});
    }

    void resolve(Options& options, const Problem& problem) {
      CmaEs::Settings::resolve(options, problem);
      if (threshold && walks == "samples") {
        options.fail("threshold", "with walks = \"samples\" the threshold is the best so far");
      }
    }
  };

  CmaEsGreedy(const Settings& settings, const Problem& problem)
      : CmaEs(settings, problem),
        walks_samples_(settings.walks == "samples"),
        walks_down_(settings.walks != "up"),
        walk_(problem) {
    if (settings.threshold) threshold_ = problem.objectives()[0].sign() * *settings.threshold;
  }

  std::vector<Solution> emigrants(std::size_t count, Random& random) override {
    std::vector<Solution> elites = CmaEs::emigrants(count, random);
    elites.push_back(walked_best_);
    return best_of(elites, count);
  }

  bool immigrate(const Solution& migrant, Random& random) override {
    if (!CmaEs::immigrate(migrant, random)) return false;
    note(migrant);
    return true;
  }

 private:
  using Course = GreedyWalk::Course;
  /// What has yet to begin, of the walks that end a run.
  enum class Ending { none, up, down, finished };

  /// A walk during a run pauses while it has had more evaluations than CMA-ES.
  [[nodiscard]] bool is_walks_turn() const {
    return walk_.is_walking() && (walks_samples_ || ending_ != Ending::none || credit_ > 0);
  }

  void propose(std::vector<Solution>& batch, Random& random) override {
    is_walks_turn() ? walk_.propose(batch) : CmaEs::propose(batch, random);
  }

  void absorb(std::vector<Solution>& batch, Random& random) override {
    if (is_walks_turn()) {
      if (ending_ == Ending::none) credit_ -= std::ssize(batch);
      walk_.absorb(batch);
      if (better(walk_.current(), walked_best_)) walked_best_ = walk_.current();
      // A trial that an upward walk passes over may still be the cheapest feasible design.
      for (const Solution& trial : batch) note(trial);
      if (!walks_samples_ && better(run_best_, walked_best_)) walked_best_ = run_best_;
    } else if (walks_samples_) {
      absorb_and_walk_a_sample(batch, random);
    } else {
      absorb_generation(batch, random);
    }
    while (ending_ != Ending::none && !walk_.is_walking()) go_on_ending();
  }

  void note(const Solution& found) {
    if (!better(found, run_best_)) return;
    run_best_ = found;
    is_walked_down_ = false;
  }

  void absorb_generation(std::vector<Solution>& batch, Random& random) {
    credit_ += std::ssize(batch);
    for (const Solution& sample : batch) note(sample);
    if (!is_worth_repair(candidate_)) candidate_ = {};
    for (const Solution& sample : batch) {
      if (is_worth_repair(sample) && better(sample, candidate_)) candidate_ = sample;
    }
    const std::size_t run = runs();
    CmaEs::absorb(batch, random);
    has_restarted_ = runs() > run;
    if (has_restarted_ || (has_converged() && !is_walked_down_)) {
      ending_ = Ending::up;
    } else if (threshold_ && !walk_.is_walking() && !candidate_.failed() &&
               better(candidate_, repaired_)) {
      // Line 17 walks from the best so far, so only a nearer sample starts another walk.
      repaired_ = candidate_;
      walk_.begin(candidate_, Course::up);
    }
  }

  /// Whether an infeasible sample is cheap enough that its repair could beat the run's best.
  [[nodiscard]] bool is_worth_repair(const Solution& sample) const {
    if (sample.failed() || sample.feasible()) return false;
    if (threshold_ && sample.costs[0] >= *threshold_) return false;
    return !run_best_.feasible() || sample.costs[0] < run_best_.costs[0];
  }

  void go_on_ending() {
    if (ending_ == Ending::up) {
      ending_ = Ending::down;
      walk_.begin(run_best_.feasible() ? candidate_ : run_best_, Course::up);
    } else if (ending_ == Ending::down) {
      ending_ = Ending::finished;
      if (walks_down_ && run_best_.feasible()) walk_.begin(run_best_, Course::down);
    } else {
      ending_ = Ending::none;
      is_walked_down_ = true;
      candidate_ = {};
      if (has_restarted_) run_best_ = repaired_ = {};
    }
  }

  /// Walks each generation's most nearly feasible cheaper sample up and then down.
  void absorb_and_walk_a_sample(std::vector<Solution>& batch, Random& random) {
    credit_ += std::ssize(batch);
    const Solution& incumbent = std::min(best(), walked_best_, better);
    Solution nearest;
    for (const Solution& sample : batch) {
      const bool is_cheaper = !incumbent.feasible() || sample.costs[0] < incumbent.costs[0];
      if (credit_ > 0 && is_cheaper && !sample.feasible() && better(sample, nearest))
        nearest = sample;
    }
    const std::size_t run = runs();
    CmaEs::absorb(batch, random);
    walk_.begin(runs() > run ? best() : nearest, Course::up_then_down);
  }

  void search_state(Archive& archive) override {
    CmaEs::search_state(archive);
    archive.field("walk", walk_);
    archive.field("walked_best", walked_best_);
    archive.field("credit", credit_);
    if (walks_samples_) return;
    archive.field("run_best", run_best_);
    archive.field("candidate", candidate_);
    archive.field("repaired", repaired_);
    archive.field("ending", ending_);
    archive.field("is_walked_down", is_walked_down_);
    archive.field("has_restarted", has_restarted_);
  }

  bool walks_samples_;
  bool walks_down_;
  std::optional<double> threshold_;  ///< As a cost.

  GreedyWalk walk_;
  Solution walked_best_;       ///< Of all runs.
  std::ptrdiff_t credit_ = 0;  ///< Samples, less the evaluations of walks during a run.
  Solution run_best_;          ///< Of this run's samples, walks and migrants.
  Solution candidate_;         ///< The sample with least violation of those worth repair.
  Solution repaired_;          ///< Where the last walk during this run began.
  Ending ending_ = Ending::none;
  bool is_walked_down_ = false;  ///< Whether `run_best_` has had the walks that end a run.
  bool has_restarted_ = false;   ///< Whether the run that is ending has a successor.
};

}  // namespace

AlgorithmEntry cma_es_greedy_entry() {
  return algorithm_entry<CmaEsGreedy>(
      {.name = "cma-es-greedy",
       .summary = "CMA-ES with rounding, repaired and trimmed by the greedy searches",
       .source = "Neshat's thesis, algorithm 7.3",
       .needs = {.choices = true}});
}

}  // namespace skerry
