#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "general/direct/mutation.hpp"
#include "parts/elitist.hpp"
#include "skerry/options.hpp"

namespace skerry {

enum class Mutated { one_variable, each_with_one_in_n };

/// Keeps one design, and replaces it with any mutant that is no worse (Neshat's thesis,
/// algorithms 7.4 and 7.5). Unlike there, a mutant that repeats its parent is drawn again.
template <Mutated kMutation>
class OnePlusOne final : public Elitist<BatchAlgorithm> {
 public:
  struct Settings {
    double step = 0.25;

    void declare(Options& options) {
      options.number("step", step, {1e-12, 1},
                     {"The standard deviation of a mutation, as a share of the variable's range."});
    }
  };

  OnePlusOne(const Settings& settings, const Problem& problem)
      : step_(settings.step), problem_(problem) {}

 private:
  void propose(std::vector<Solution>& batch, Random& random) override {
    batch.resize(1);
    Design& design = batch[0].design;
    design = best_.failed() ? problem_.random_design(random) : best_.design;
    for (int tries = 0; tries < 20 && !best_.failed() && design == best_.design; ++tries) {
      mutate(design, random);
      problem_.repair(design, random);
    }
  }

  void mutate(Design& design, Random& random) const {
    const auto disturb = [&](std::size_t i) {
      const Variable& variable = problem_.variables()[i];
      design[i] += step_ * (variable.upper - variable.lower) * random.normal();
    };
    if (kMutation == Mutated::one_variable) return disturb(random.index(design.size()));
    change_about_one(design.size(), random, disturb);
  }

  void absorb(std::vector<Solution>& batch, Random& /*random*/) override {
    if (!better(best_, batch[0])) std::swap(best_, batch[0]);
  }

  void search_state(Archive& archive) override { archive.field("parent", best_); }

  double step_;
  const Problem& problem_;
};

}  // namespace skerry
