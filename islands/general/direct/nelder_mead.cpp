#include "general/direct/nelder_mead.hpp"

#include <cmath>

#include "entries.hpp"
#include "parts/elitist.hpp"
#include "parts/folded_box.hpp"
#include "parts/simplex.hpp"

namespace skerry {
namespace {

/// Runs of Nelder and Mead's search, each from the end of the last. When one gains nothing, the
/// next starts from a random design, or from the first mutant that beats the best (Neshat's
/// thesis, algorithm 3.1).
class NelderMead final : public Elitist<PopulationSearch> {
 public:
  struct Settings {
    double step = 0.1;
    bool mutation = false;

    void declare(Options& options) {
      options.number("step", step, {1e-9, 1},
                     {"The edge of a new simplex, as a share of each variable's range."});
      options.flag("mutation", mutation,
                   {"When a run gains nothing, mutate the best instead of starting anew."});
    }

    void resolve(Options& options, const Problem& problem) const {
      check_simplex_size(problem.variables().size(), options);
    }
  };

  NelderMead(const Settings& settings, const Problem& problem)
      : settings_(settings), problem_(problem), box_(problem), step_(settings.step) {}

  [[nodiscard]] double memory() const override {
    return static_cast<double>(sizeof(double) * box_.dimensions() * (box_.dimensions() + 1));
  }

 private:
  void follow_migrant() override {
    origin_ = best_;
    simplex_ = {};
  }

  void propose(std::vector<Solution>& batch, Random& random) override {
    batch.resize(1);
    Design& design = batch[0].design;
    if (!origin_.failed()) {
      if (!simplex_.started()) start_run(random);
      box_.decode(simplex_.ask(), design);
    } else if (settings_.mutation && !best_.failed()) {
      design = best_.design;
      mutate(design, random);
    } else {
      design = problem_.random_design(random);
    }
    problem_.repair(design, random);
  }

  void start_run(Random& random) {
    std::vector<double> steps(box_.dimensions());
    for (double& step : steps) step = random.chance(0.5) ? step_ : -step_;
    simplex_.start(box_.encode(origin_.design, std::vector<double>(steps.size(), 0.5)), steps);
    simplex_.tell(origin_);
    run_best_ = origin_;
    stalls_ = 0;
  }

  /// The thesis gives no deviation, so it is drawn over three decades.
  void mutate(Design& design, Random& random) const {
    const double deviation = 2 * settings_.step * std::pow(1e-3, random.uniform());
    for (std::size_t j = 0; j < design.size(); ++j) {
      const Variable& variable = problem_.variables()[j];
      design[j] += deviation * (variable.upper - variable.lower) * random.normal();
    }
  }

  void absorb(std::vector<Solution>& batch, Random& /*random*/) override {
    const Solution& trial = batch[0];
    const bool is_record = improve(trial);
    if (origin_.failed()) {
      if (is_record || !settings_.mutation) origin_ = trial;
      return;
    }
    simplex_.tell(trial);
    ++stalls_;
    if (better(trial, run_best_)) {
      run_best_ = trial;
      stalls_ = 0;
    }
    if (stalls_ < 20 * (box_.dimensions() + 1) && !simplex_.has_collapsed(1e-10)) return;
    origin_ = better(run_best_, origin_) ? run_best_ : Solution();
    simplex_ = {};
  }

  void take_over(std::vector<Solution>& members, Random& /*random*/) override {
    best_ = origin_ = members[0];
  }

  /// A turn is too short for a simplex to shrink far, so one that gained nothing passes on a
  /// smaller step.
  void hand_over(std::vector<Solution>& batch) override {
    if (!better(best_, origin_)) step_ = step_ > 1e-6 * settings_.step ? step_ / 4 : settings_.step;
    batch = {best_};
    best_ = origin_ = run_best_ = {};
    simplex_ = {};
  }

  [[nodiscard]] std::size_t overhead() const override { return box_.dimensions(); }

  void search_state(Archive& archive) override {
    archive.field("best", best_);
    archive.field("origin", origin_);
    archive.field("run_best", run_best_);
    archive.field("simplex", simplex_);
    archive.field("stalls", stalls_);
    archive.field("step", step_);
  }

  Settings settings_;
  const Problem& problem_;
  FoldedBox box_;
  double step_;
  Solution origin_;  ///< Of this run; failed while one is being looked for.
  Solution run_best_;
  Simplex simplex_;
  std::size_t stalls_ = 0;
};

}  // namespace

void check_simplex_size(std::size_t variables, const Options& options) {
  constexpr std::size_t kMost = 5000;  // 200 MB.
  if (variables <= kMost) return;
  options.fail("algorithm", "a simplex of " + std::to_string(variables) +
                                " variables is too large; choose an algorithm without Nelder-Mead");
}

AlgorithmEntry nelder_mead_entry() {
  return algorithm_entry<NelderMead>(
      {.name = "nelder-mead",
       .summary = "Simplex search without derivatives, with restarts",
       .source = "Nelder and Mead 1965, as in Neshat's thesis, table 3.4"});
}

AlgorithmEntry nelder_mead_mutation_entry() {
  return algorithm_entry<NelderMead>(
      {.name = "nelder-mead-mutation",
       .summary = "Simplex search that mutates its best when it has converged",
       .source = "Neshat's thesis, algorithm 3.1"},
      {.mutation = true});
}

std::unique_ptr<PopulationSearch> make_nelder_mead(const Problem& problem,
                                                   std::size_t /*population*/) {
  return std::make_unique<NelderMead>(NelderMead::Settings(), problem);
}

}  // namespace skerry
