#include <algorithm>
#include <array>

#include "entries.hpp"
#include "general/multi_objective/genetic_algorithm.hpp"
#include "general/multi_objective/hyper_heuristic_rules.hpp"
#include "general/multi_objective/ibea.hpp"
#include "general/multi_objective/nsga_ii.hpp"
#include "general/multi_objective/spea2.hpp"

namespace skerry {
namespace {

// The paper reads a clock, which would make runs differ. Counted work stands in for it.
constexpr double kEvaluationSeconds = 1e-3;
constexpr double kComparisonSeconds = 1e-8;

/// In the order of the paper's best fixed sequence.
enum Heuristic : std::size_t { kSpea2, kNsgaII, kIbea, kHeuristics };

/// The selection hyper-heuristics of Li, Özcan and John 2017 (algorithm 1). SPEA2, NSGA-II and IBEA
/// differ only in their ranking, so to run one is to breed the population under its ranking.
class HyperHeuristic final : public GeneticAlgorithm {
 public:
  struct Settings : GeneticAlgorithm::Settings {
    std::string selection;
    std::string acceptance;
    std::size_t generations = 40;
    std::size_t trial_generations = 20;
    /// One place in the ranking is worth one decision. The paper's 10 is in processor seconds of
    /// its own program, and in counted time would never give the last heuristic another turn.
    double alpha = 2;
    double sharing = 0.01;
    bool effort = false;
    double rise = 0.0009;  ///< The paper's 0.01 stands beside hypervolumes of about 11.2 (table 1).
    IbeaSettings ibea;

    void declare(Options& options) {
      options.choice("selection", selection, {"random", "sequence", "choice-function"},
                     {"How the next of SPEA2, NSGA-II and IBEA is chosen."});
      options.choice("acceptance", acceptance, {"all", "deluge", "best"},
                     {"What becomes of the population that it returns."});
      options.number("generations", generations, {1, 1e9}, {"Generations between decisions."});
      options.number("trial_generations", trial_generations, {1, 1e9},
                     {"Generations of each heuristic's trial, which starts the choice function."});
      options.number("alpha", alpha, {0, 1e9},
                     {"The choice function's weight on performance: one place in its ranking "
                      "outweighs this many thousand evaluations since a heuristic last ran."});
      options.number(
          "sharing", sharing, {0, 1},
          {"The niche radius of the UD indicator, as a share of each objective's range."});
      options.formerly("effort", true);
      options.flag("effort", effort,
                   {"Let the choice function rank by AE too. Time is counted and not measured, so "
                    "NSGA-II always wins that ranking."});
      options.number("rise", rise, {0, 1},
                     {"The deluge's rise at each acceptance, as a share of the hypervolume."});
      GeneticAlgorithm::Settings::declare(options);
      ibea.declare(options);
    }

    void resolve(Options& options, const Problem& problem) {
      if (variation.operators.empty() && problem.layout() != nullptr)
        variation.operators = "layout";
      GeneticAlgorithm::Settings::resolve(options, problem);
    }
  };

  HyperHeuristic(const Settings& settings, const Problem& problem)
      : GeneticAlgorithm(settings, problem),
        settings_(settings),
        rankings_{spea2_ranking(), nsga_ii_ranking(), ibea_ranking(settings.ibea)},
        deluge_(settings.rise) {}

  bool immigrate(const Solution& migrant, Random& random) override {
    if (!GeneticAlgorithm::immigrate(migrant, random)) return false;
    // A refusal of the current run must not lose it.
    if (!accepted_.empty() && !holds_design(accepted_, migrant.design)) {
      std::vector<Solution> newcomers{migrant};
      ranking().select(newcomers, accepted_, settings_.population);
    }
    return true;
  }

 private:
  /// A heuristic's latest run.
  struct Record {
    std::vector<Costs> costs;
    double effort = 0;
    double ended = 0;  ///< Nominal seconds.

    void state(Archive& archive) {
      archive.field("costs", costs);
      archive.field("effort", effort);
      archive.field("ended", ended);
    }
  };

  Ranking& ranking() override { return *rankings_[heuristic_]; }

  [[nodiscard]] bool learns() const { return settings_.selection == "choice-function"; }
  [[nodiscard]] bool is_on_trial() const { return learns() && records_.size() < kHeuristics; }

  void absorb(std::vector<Solution>& batch, Random& random) override {
    const std::size_t comparisons = ranking().select(batch, population(), settings_.population);
    if (accepted_.empty()) {
      if (population().empty()) return;
      accepted_ = population();
      return begin_run(settings_.selection == "random" ? random.index(kHeuristics) : kSpea2);
    }
    run_seconds_ += kEvaluationSeconds * static_cast<double>(settings_.population) +
                    kComparisonSeconds * static_cast<double>(comparisons);
    if (++generation_ < (is_on_trial() ? settings_.trial_generations : settings_.generations))
      return;
    if (!is_on_trial()) judge_population();
    if (learns()) record_run();
    begin_run(next_heuristic(random));
  }

  void begin_run(std::size_t heuristic) {
    heuristic_ = heuristic;
    generation_ = 0;
    run_seconds_ = 0;
    population().clear();
    std::vector<Solution> starters = accepted_;
    ranking().select(starters, population(), settings_.population);
  }

  void judge_population() {
    if (settings_.acceptance == "best") {
      accepted_ = best_of_both(population(), accepted_, settings_.population, *rankings_[kNsgaII]);
      return;
    }
    const std::vector<Costs> before = feasible_costs(accepted_);
    // Until something is feasible there is no front to cover.
    if (settings_.acceptance == "all" || before.empty() ||
        deluge_.accepts(coverage_gain(feasible_costs(population()), before))) {
      accepted_ = population();
    }
  }

  void record_run() {
    clock_ += run_seconds_;
    if (is_on_trial()) records_.emplace_back();
    records_[heuristic_] = {feasible_costs(population()),
                            algorithm_effort(generation_ * settings_.population, run_seconds_),
                            clock_};
  }

  std::size_t next_heuristic(Random& random) const {
    if (settings_.selection == "random") return random.index(kHeuristics);
    if (!learns() || is_on_trial()) return (heuristic_ + 1) % kHeuristics;
    std::vector<std::vector<Costs>> sets;
    sets.reserve(kHeuristics);
    for (const Record& record : records_) sets.push_back(record.costs);
    std::vector<Indicators> indicators = indicators_of(std::move(sets), settings_.sharing);
    for (std::size_t h = 0; h < kHeuristics && settings_.effort; ++h) {
      indicators[h].ae = records_[h].effort;
    }
    std::vector<double> scores = intensification(indicators);
    // Equation 2.
    for (std::size_t h = 0; h < kHeuristics; ++h) {
      scores[h] = settings_.alpha * scores[h] + (clock_ - records_[h].ended);
    }
    return std::max_element(scores.begin(), scores.end()) - scores.begin();
  }

  void search_state(Archive& archive) override {
    GeneticAlgorithm::search_state(archive);
    archive.field("accepted", accepted_);
    archive.field("heuristic", heuristic_);
    archive.field("generation", generation_);
    archive.field("run_seconds", run_seconds_);
    archive.field("clock", clock_);
    archive.field("records", records_);
    archive.field("deluge", deluge_);
  }

  Settings settings_;
  std::array<std::unique_ptr<Ranking>, kHeuristics> rankings_;
  std::vector<Solution> accepted_;  ///< What each run starts from.
  std::size_t heuristic_ = kSpea2;
  std::size_t generation_ = 0;  ///< Of this run.
  double run_seconds_ = 0;
  double clock_ = 0;
  std::vector<Record> records_;  ///< For the choice function, by heuristic.
  Deluge deluge_;
};

struct Rule {
  std::string initials;
  std::string option;
  std::string words;
};

}  // namespace

std::vector<AlgorithmEntry> hyper_heuristic_entries() {
  const std::vector<Rule> selections{{"rc", "random", "random choice"},
                                     {"fs", "sequence", "fixed sequence"},
                                     {"cf", "choice-function", "choice function"}};
  const std::vector<Rule> acceptances{
      {"am", "all", "all-moves"}, {"gda", "deluge", "great-deluge"}, {"ba", "best", "best"}};
  HyperHeuristic::Settings defaults;
  defaults.population = 50;
  defaults.largest_population = kLargestSpea2Population;
  std::vector<AlgorithmEntry> entries;
  for (const Rule& selection : selections) {
    for (const Rule& acceptance : acceptances) {
      defaults.selection = selection.option;
      defaults.acceptance = acceptance.option;
      entries.push_back(algorithm_entry<HyperHeuristic>(
          {.name = "hh-" + selection.initials + "-" + acceptance.initials,
           .summary = "SPEA2, NSGA-II and IBEA by " + selection.words + ", with " +
                      acceptance.words + " acceptance",
           .source = "Li, Özcan and John 2017",
           .multi_objective = true,
           .free_count = true},
          defaults));
    }
  }
  return entries;
}

}  // namespace skerry
