#include "local/one_plus_one.hpp"

#include <cmath>

namespace skerry {
namespace {

enum class Mutation { one_variable, each_with_one_in_n };

/// Keeps one design, and replaces it with any mutant that is no worse (Neshat's thesis,
/// algorithms 7.4 and 7.5). Unlike there, a mutant that repeats its parent is drawn again.
template <Mutation kMutation>
class OnePlusOne final : public BatchAlgorithm {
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

  std::vector<Solution> emigrants(std::size_t count, Random& /*random*/) override {
    return best_of({&parent_, 1}, count);
  }

  bool immigrate(const Solution& migrant, Random& /*random*/) override {
    if (!better(migrant, parent_)) return false;
    parent_ = migrant;
    return true;
  }

 private:
  void propose(std::vector<Solution>& batch, Random& random) override {
    batch.resize(1);
    Design& design = batch[0].design;
    design = parent_.failed() ? problem_.random_design(random) : parent_.design;
    for (int tries = 0; tries < 20 && !parent_.failed() && design == parent_.design; ++tries) {
      mutate(design, random);
      problem_.repair(design, random);
    }
  }

  void mutate(Design& design, Random& random) const {
    const auto disturb = [&](std::size_t i) {
      const Variable& variable = problem_.variables()[i];
      design[i] += step_ * (variable.upper - variable.lower) * random.normal();
    };
    bool mutated = false;
    if (kMutation == Mutation::each_with_one_in_n) {
      // The gaps between mutated variables are geometric, which spares a draw for each.
      const auto count = static_cast<double>(design.size());
      const auto gap = [&] {
        return std::floor(std::log(1 - random.uniform()) / std::log1p(-1 / count));
      };
      for (auto i = static_cast<std::size_t>(gap()); i < design.size();
           i += 1 + static_cast<std::size_t>(gap())) {
        disturb(i);
        mutated = true;
      }
    }
    if (!mutated) disturb(random.index(design.size()));
  }

  void absorb(std::vector<Solution>& batch, Random& /*random*/) override {
    if (!better(parent_, batch[0])) std::swap(parent_, batch[0]);
  }

  void search_state(Archive& archive) override { archive.field("parent", parent_); }

  double step_;
  const Problem& problem_;
  Solution parent_;
};

}  // namespace

AlgorithmEntry rls_entry() {
  return algorithm_entry<OnePlusOne<Mutation::one_variable>>(
      {.name = "rls",
       .summary = "Randomised local search: one variable changes at a time",
       .source = "Neshat's thesis, algorithm 7.4"});
}

AlgorithmEntry one_plus_one_entry() {
  return algorithm_entry<OnePlusOne<Mutation::each_with_one_in_n>>(
      {.name = "one-plus-one",
       .summary = "The (1+1)EA: each variable changes with probability 1/n",
       .source = "Neshat's thesis, algorithm 7.5"});
}

}  // namespace skerry
