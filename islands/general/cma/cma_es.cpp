#include "general/cma/cma_es.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "entries.hpp"
#include "skerry/layout.hpp"

namespace skerry {

void CmaEs::Settings::declare(Options& options) {
  options.number("population", population, {4, 1e5},
                 {"Lambda, the samples in a generation of the first run.", "4 + 3 ln n"});
  options.number("step", step, {1e-12, 0.5},
                 {"The first standard deviation, as a share of each variable's range.",
                  step ? "" : "0.3, over the root of the number of points in a layout"});
  options.flag("active", active, {"Also learn from the worst samples."});
  options.flag("separable", separable,
               {"Learn variances only, in linear time and memory.", "above 500 variables"});
  options.flag("restarts", restarts, {"When a run ends, start one with twice the population."});
  options.number("max_population", max_population, {4, 1e5},
                 {"Where the doubling stops.", "64 times the population"});
  options.choice("rounding", rounding, {"nearest", "up"},
                 {"How a sample of a categorical variable, such as a pipe's size, is rounded."});
}

void CmaEs::Settings::resolve(Options& options, const Problem& problem) {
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

CmaEs::CmaEs(const Settings& settings, const Problem& problem)
    : settings_(settings),
      problem_(problem),
      has_choices_(std::any_of(problem.variables().begin(), problem.variables().end(),
                               [](const Variable& variable) { return !variable.choices.empty(); })),
      rounds_up_(settings.rounding == "up"),
      box_(problem),
      strategy_(box_.dimensions(), {settings.active, *settings.separable}),
      point_(box_.dimensions()) {}

std::vector<Solution> CmaEs::emigrants(std::size_t count, Random& /*random*/) {
  std::vector<Solution> elites = best_of(last_generation_, count);
  elites.insert(elites.begin(), best_);
  return best_of(elites, count);
}

bool CmaEs::immigrate(const Solution& migrant, Random& /*random*/) {
  if (!better(migrant, best_)) return false;
  best_ = migrant;
  following_migrant_ = true;
  return true;
}

// Of the first run: each sample as drawn, coloured and weighted, and the covariance and its axes.
double CmaEs::memory() const {
  const auto n = static_cast<double>(box_.dimensions());
  const auto samples = static_cast<double>(*settings_.population);
  return sizeof(double) * n * (3 * samples + 2 * (*settings_.separable ? 1 : n));
}

void CmaEs::propose(std::vector<Solution>& batch, Random& random) {
  if (strategy_.population() == 0) start(*settings_.population, random);
  strategy_.draw(random);
  batch.resize(strategy_.population());
  for (std::size_t i = 0; i < batch.size(); ++i) {
    strategy_.sample(i, point_);
    box_.decode(point_, batch[i].design);
    for (std::size_t k = 0; k < batch[i].design.size() && has_choices_; ++k) {
      batch[i].design[k] = rounded(batch[i].design[k], problem_.variables()[k]);
    }
    problem_.repair(batch[i].design, random);
  }
}

// To round up, the range starts one step below the first choice, which could otherwise never be
// drawn. Each choice then has an equal share of the range, and an exact choice still maps to
// itself.
double CmaEs::rounded(double value, const Variable& variable) const {
  if (variable.choices.empty() || variable.upper == 0) return value;
  if (!rounds_up_) return std::floor(value + 0.5);
  return std::max(0.0, std::ceil(value * (variable.upper + 1) / variable.upper - 1));
}

void CmaEs::start(std::size_t population, Random& random) {
  const std::vector<double> centre(box_.dimensions(), 0.5);
  strategy_.start(box_.encode(problem_.random_design(random), centre), *settings_.step, population);
  progress_ = {};
  ++runs_;
}

void CmaEs::absorb(std::vector<Solution>& batch, Random& random) {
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

void CmaEs::follow_migrant(const Solution& best, const Solution& median) {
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

void CmaEs::search_state(Archive& archive) {
  archive.field("strategy", strategy_);
  archive.field("progress", progress_);
  archive.field("best", best_);
  archive.field("following_migrant", following_migrant_);
  archive.field("last_generation", last_generation_);
  archive.field("runs", runs_);
}

AlgorithmEntry cma_es_entry() {
  return algorithm_entry<CmaEs>(
      {.name = "cma-es",
       .summary = "Evolution strategy that learns the landscape's shape, with restarts",
       .source = "Hansen 2016; Auger and Hansen 2005"});
}

}  // namespace skerry
