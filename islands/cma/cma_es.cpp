#include "cma/cma_es.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "cma/folded_box.hpp"
#include "cma/strategy.hpp"
#include "discrete/greedy.hpp"
#include "skerry/layout.hpp"

namespace skerry {
namespace {

/// By how much `ahead` beats `behind`: in violation if they differ there, or else in cost.
double lead(const Solution& ahead, const Solution& behind) {
  if (ahead.violation != behind.violation) return behind.violation - ahead.violation;
  return ahead.failed() ? 0 : behind.costs[0] - ahead.costs[0];
}

/// Tells when a run has nothing more to give.
class Progress {
 public:
  void note(const Solution& best, const Solution& median) {
    const bool flat = best.failed() || (best.violation == median.violation &&
                                        lead(best, median) <= 1e-12 * std::abs(best.costs[0]));
    flat_generations_ = flat ? flat_generations_ + 1 : 0;
    ++generations_since_record_;
    if (!better(median, record_median_)) return;
    record_median_.costs = median.costs;
    record_median_.violation = median.violation;
    generations_since_record_ = 0;
  }

  [[nodiscard]] bool ended(const CmaStrategy& strategy) const {
    const std::size_t patience = 120 + 30 * strategy.mean().size() / strategy.population();
    return strategy.step() < 1e-14 || flat_generations_ >= 10 ||
           generations_since_record_ > patience;
  }

  void state(Archive& archive) {
    archive.field("record_median", record_median_);
    archive.field("generations_since_record", generations_since_record_);
    archive.field("flat_generations", flat_generations_);
  }

 private:
  Solution record_median_;
  std::size_t generations_since_record_ = 0;
  std::size_t flat_generations_ = 0;
};

/// Active CMA-ES with IPOP restarts (Auger and Hansen 2005), whose doubling stops at a cap and
/// whose stopping tests are simpler than the paper's. The strategy learns from its samples as
/// drawn: folding and repair count as part of the objective, so they cannot bias the adaptation.
///
/// Only a migrant that beats all that the island has seen is taken, or else old elites would drag
/// each restart back. It is injected (Hansen 2011) into every generation until a sample beats it.
///
/// Choices are sampled as real numbers and rounded to the nearest.
class CmaEs : public BatchAlgorithm {
 public:
  struct Settings {
    std::optional<std::size_t> population;
    std::optional<double> step;
    bool active = true;
    std::optional<bool> separable;
    bool restarts = true;
    std::optional<std::size_t> max_population;

    void declare(Options& options) {
      options.number("population", population, {4, 1e5},
                     {"Lambda, the samples in a generation of the first run.", "4 + 3 ln n"});
      options.number("step", step, {1e-12, 0.5},
                     {"The first standard deviation, as a share of each variable's range.",
                      "0.3, over the root of the number of points in a layout"});
      options.flag("active", active, {"Also learn from the worst samples."});
      options.flag("separable", separable,
                   {"Learn variances only, in linear time and memory.", "above 500 variables"});
      options.flag("restarts", restarts, {"When a run ends, start one with twice the population."});
      options.number("max_population", max_population, {4, 1e5},
                     {"Where the doubling stops.", "64 times the population"});
    }

    void resolve(Options& options, const Problem& problem) {
      const std::size_t n = FoldedBox(problem).dimensions();
      if (!population) population = 4 + static_cast<std::size_t>(3 * std::log(n));
      if (!max_population) max_population = std::min<std::size_t>(64 * *population, 100'000);
      if (!separable) separable = n > 500;
      // Points are interchangeable, so a step past their neighbours explores nothing new.
      const Layout* layout = problem.layout();
      if (!step) step = layout != nullptr ? 0.3 / std::sqrt(layout->count()) : 0.3;

      if (*max_population < *population) {
        options.fail("max_population", "'max_population' must be at least the population, " +
                                           std::to_string(*population));
      }
      if (!*separable && n > 10'000) {
        options.fail("separable", "a full covariance matrix of " + std::to_string(n) +
                                      " variables is too large; set 'separable' to true");
      }
    }
  };

  CmaEs(const Settings& settings, const Problem& problem)
      : settings_(settings),
        problem_(problem),
        has_choices_(
            std::any_of(problem.variables().begin(), problem.variables().end(),
                        [](const Variable& variable) { return !variable.choices.empty(); })),
        box_(problem),
        strategy_(box_.dimensions(), {settings.active, *settings.separable}),
        point_(box_.dimensions()) {}

  std::vector<Solution> emigrants(std::size_t count, Random& /*random*/) override {
    std::vector<Solution> elites = best_of(last_generation_, count);
    elites.insert(elites.begin(), best_);
    return best_of(elites, count);
  }

  bool immigrate(const Solution& migrant, Random& /*random*/) override {
    if (!better(migrant, best_)) return false;
    best_ = migrant;
    following_migrant_ = true;
    return true;
  }

 protected:
  [[nodiscard]] const Solution& best() const { return best_; }
  [[nodiscard]] std::size_t runs() const { return runs_; }

  void propose(std::vector<Solution>& batch, Random& random) override {
    if (strategy_.population() == 0) start(*settings_.population, random);
    strategy_.draw(random);
    batch.resize(strategy_.population());
    for (std::size_t i = 0; i < batch.size(); ++i) {
      strategy_.sample(i, point_);
      box_.decode(point_, batch[i].design);
      for (std::size_t k = 0; k < batch[i].design.size() && has_choices_; ++k) {
        if (!problem_.variables()[k].choices.empty())
          batch[i].design[k] = std::floor(batch[i].design[k] + 0.5);
      }
      problem_.repair(batch[i].design, random);
    }
  }

  void start(std::size_t population, Random& random) {
    const std::vector<double> centre(box_.dimensions(), 0.5);
    strategy_.start(box_.encode(problem_.random_design(random), centre), *settings_.step,
                    population);
    progress_ = {};
    ++runs_;
  }

  void absorb(std::vector<Solution>& batch, Random& random) override {
    ranking_.resize(batch.size());
    std::iota(ranking_.begin(), ranking_.end(), 0);
    std::sort(ranking_.begin(), ranking_.end(), [&](std::size_t i, std::size_t j) {
      return better(batch[i], batch[j]) || (i < j && !better(batch[j], batch[i]));
    });
    const Solution& best = batch[ranking_.front()];
    const Solution& median = batch[ranking_[batch.size() / 2]];
    progress_.note(best, median);
    if (!better(best_, best)) {
      best_ = best;
      following_migrant_ = false;
    }

    if (following_migrant_) {
      follow_migrant(best, median);
    } else if (!best.failed()) {
      strategy_.update(ranking_);
    }
    if (settings_.restarts && progress_.ended(strategy_)) {
      start(std::min(2 * strategy_.population(), *settings_.max_population), random);
      following_migrant_ = false;
    }
    std::swap(batch, last_generation_);
  }

  /// The migrant takes the worst sample's place and the first rank. If it is out of reach, and
  /// leads the samples by more than they differ, clipped steps would take too long to get there.
  void follow_migrant(const Solution& best, const Solution& median) {
    const std::vector<double> point = box_.encode(best_.design, strategy_.mean());
    const bool out_of_reach = strategy_.inject(ranking_.back(), point);
    const bool far_better = best_.violation < best.violation || median.violation > best.violation ||
                            lead(best_, best) > 2 * lead(best, median);
    if (out_of_reach && far_better) {
      strategy_.jump_to(point);
      progress_ = {};
      return;
    }
    std::rotate(ranking_.begin(), ranking_.end() - 1, ranking_.end());
    strategy_.update(ranking_);
  }

  void search_state(Archive& archive) override {
    archive.field("strategy", strategy_);
    archive.field("progress", progress_);
    archive.field("best", best_);
    archive.field("following_migrant", following_migrant_);
    archive.field("last_generation", last_generation_);
    archive.field("runs", runs_);
  }

 private:
  Settings settings_;
  const Problem& problem_;
  bool has_choices_;
  FoldedBox box_;
  CmaStrategy strategy_;
  Progress progress_;
  Solution best_;  ///< Of all runs and migrants.
  bool following_migrant_ = false;
  std::vector<Solution> last_generation_;
  std::size_t runs_ = 0;
  // Scratch.
  std::vector<double> point_;
  std::vector<std::size_t> ranking_;
};

/// CMAES-GSU-GSD (Neshat's thesis, algorithm 7.3). An infeasible sample that is cheaper than the
/// best is walked up to feasibility and down again, and the best is walked down when a run ends.
/// The thesis compares with a known record instead of the best, and does not ration the walks.
class CmaEsGreedy final : public CmaEs {
 public:
  CmaEsGreedy(const Settings& settings, const Problem& problem)
      : CmaEs(settings, problem), walk_(problem) {}

  std::vector<Solution> emigrants(std::size_t count, Random& random) override {
    std::vector<Solution> elites = CmaEs::emigrants(count, random);
    elites.push_back(walked_best_);
    return best_of(elites, count);
  }

 private:
  void propose(std::vector<Solution>& batch, Random& random) override {
    walk_.is_walking() ? walk_.propose(batch) : CmaEs::propose(batch, random);
  }

  void absorb(std::vector<Solution>& batch, Random& random) override {
    if (walk_.is_walking()) {
      credit_ -= std::ssize(batch);
      walk_.absorb(batch);
      if (better(walk_.current(), walked_best_)) walked_best_ = walk_.current();
      return;
    }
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
    if (runs() > run) {
      walk_.begin(best(), GreedyWalk::Course::up_then_down);
    } else if (!nearest.failed()) {
      walk_.begin(nearest, GreedyWalk::Course::up_then_down);
    }
  }

  void search_state(Archive& archive) override {
    CmaEs::search_state(archive);
    archive.field("walk", walk_);
    archive.field("walked_best", walked_best_);
    archive.field("credit", credit_);
  }

  GreedyWalk walk_;
  Solution walked_best_;
  std::ptrdiff_t credit_ = 0;  ///< Samples less walking evaluations, so walks take about half.
};

}  // namespace

AlgorithmEntry cma_es_greedy_entry() {
  return algorithm_entry<CmaEsGreedy>(
      {.name = "cma-es-greedy",
       .summary = "CMA-ES with rounding, repaired and trimmed by the greedy searches",
       .source = "Neshat's thesis, algorithm 7.3",
       .needs = {.choices = true}});
}

AlgorithmEntry cma_es_entry() {
  return algorithm_entry<CmaEs>(
      {.name = "cma-es",
       .summary = "Evolution strategy that learns the landscape's shape, with restarts",
       .source = "Hansen 2016; Auger and Hansen 2005"});
}

}  // namespace skerry
