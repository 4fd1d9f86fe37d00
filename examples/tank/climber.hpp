#pragma once

#include <cmath>
#include <skerry/algorithm.hpp>

/// Keeps one design, and tries steps of every scale around it. It suits any problem.
class Climber final : public skerry::Algorithm {
 public:
  /// The keys of the job's [[island]] table.
  struct Settings {
    double decades = 6;

    void declare(skerry::Options& options) {
      options.number("decades", decades, {0, 15}, {"Powers of ten that the steps span."});
    }
  };

  Climber(const Settings& settings, const skerry::Problem& problem)
      : decades_(settings.decades), problem_(problem) {}

  void step(skerry::Evaluator& evaluator, skerry::Random& random) override {
    skerry::Solution trial;
    trial.design = best_.failed() ? problem_.random_design(random) : best_.design;
    const double scale = std::pow(10, -decades_ * random.uniform());
    for (std::size_t i = 0; i < trial.design.size(); ++i) {
      const skerry::Variable& variable = problem_.variable_of(trial.design, i);
      trial.design[i] += scale * (variable.upper - variable.lower) * random.normal();
    }
    problem_.repair(trial.design, random);
    evaluator.evaluate(trial);
    immigrate(trial, random);
  }

  std::vector<skerry::Solution> emigrants(std::size_t count, skerry::Random&) override {
    return skerry::best_of({&best_, 1}, count);
  }

  bool immigrate(const skerry::Solution& migrant, skerry::Random&) override {
    if (!skerry::better(migrant, best_)) return false;
    best_ = migrant;
    return true;
  }

  /// All that changes. This one line saves it in checkpoints and restores it.
  void state(skerry::Archive& archive) override { archive.field("best", best_); }

 private:
  double decades_;
  const skerry::Problem& problem_;
  skerry::Solution best_;
};
