#include <algorithm>
#include <cmath>

#include "water/search/network_search.hpp"
#include "water/search/searches.hpp"
#include "water/search/split_pipes.hpp"

namespace skerry::water {
namespace {

const LoopModel& model_of(const Problem& problem) {
  return dynamic_cast<const WaterProblem&>(problem).scorer().loops()->model();
}

/// Where trees hold much of the cost, sizing them exactly does more than the linear model, which
/// cannot follow all their leaves at once.
Annealer::Style style_for(const Problem& problem) {
  return model_of(problem).is_mesh() ? Annealer::Style::guided : Annealer::Style::blind;
}

/// Basin hopping over the routes that the water takes. Linear programmes descend to the nearest
/// split-pipe optimum, whose cost says cheaply how good those routes are; only a promising one is
/// rounded and annealed.
class Lp final : public NetworkSearch {
 public:
  struct Settings {
    std::size_t programmes = 30;
    double fresh = 0.1;
    double sweeps = 10;
    double warm = 0.15;
    double sharing = 0;
    bool bold = true;

    void declare(Options& options) {
      options.number("programmes", programmes, {1, 1000}, {"The most in one descent."});
      options.number("fresh", fresh, {0, 1}, {"Share of the descents that start from scratch."});
      options.number("sweeps", sweeps, {1, 1e6},
                     {"Guided evaluations a pipe in annealing a rounded optimum; ten times as many "
                      "if they are blind."});
      options.number("warm", warm, {1e-6, 1e6},
                     {"First temperature of that, in mean costs of a one-size move."});
      declare_sharing(options, sharing);
      options.formerly("bold", false);
      options.flag("bold", bold,
                   {"Whether a programme may first shift a loop's flow by 80 % of its mean, or "
                    "else by 8 %."});
    }
    void resolve(Options& options, const Problem& problem) const {
      require_suitable(options, problem, true);
    }
  };

  Lp(const Settings& settings, const Problem& problem)
      : NetworkSearch(problem, style_for(problem), settings.sharing),
        settings_(settings),
        model_(model_of(problem)),
        moves_(problem_.sizing(), nullptr),
        relaxation_(problem_.sizing(), model_, settings.bold) {}

  /// The programme has a row for each reach in each load case.
  [[nodiscard]] double memory() const override {
    const auto rows = static_cast<double>(model_.reaches.size() * problem_.sizing().cases.size());
    return NetworkSearch::memory() + 1000 * rows;
  }

 private:
  double step_between_coolings(Evaluator& evaluator, Random& random) override {
    if (!is_descending_) {
      begin_descent(evaluator, random);
      return 1;
    }
    is_descending_ = relaxation_.iterate();
    const double seconds = programme_seconds(problem_.sizing(), model_);
    evaluator.charge(seconds);
    Solution rounded{relaxation_.rounded(), {}};
    evaluator.evaluate(rounded);
    annealer_.adopt(rounded);
    if (is_descending_ && descent_is_over()) end_descent(rounded.design);
    return effort() * seconds / (10 * problem_.prices().evaluation);
  }

  /// How many of its annealer's evaluations do the work of a guided one.
  [[nodiscard]] double effort() const {
    return style_for(problem_) == Annealer::Style::blind ? 10 : 1;
  }

  void search_state(Archive& archive) override {
    archive.field("relaxation", relaxation_);
    archive.field("is_descending", is_descending_);
    archive.field("base", base_);
    archive.field("base_cost", base_cost_);
  }

  void begin_descent(Evaluator& evaluator, Random& random) {
    Solution start;
    if (base_.empty() && problem_.first_design()) {
      start.design = *problem_.first_design();
    } else if (base_.empty() || random.chance(settings_.fresh)) {
      start.design = uninformed_design(random);
    } else {
      start.design = rerouted(random.chance(0.75) ? base_ : annealer_.record(), random);
    }
    evaluator.start_afresh();
    // On this rank, never a spare one: the descent reads the solver's flows next.
    evaluator.evaluate_by([&](std::span<Solution> one) { problem_.scorer().score(one); },
                          {&start, 1});
    annealer_.adopt(start);
    std::vector<std::vector<double>> flows(problem_.sizing().cases.size());
    is_descending_ = true;
    for (std::size_t c = 0; c < flows.size(); ++c) {
      for (std::size_t k = 0; k < model_.reaches.size(); ++k) {
        is_descending_ &=
            std::isfinite(flows[c].emplace_back(problem_.scorer().loops()->flow(c, k, 0)));
      }
    }
    relaxation_.begin(std::move(flows));
  }

  /// Throttles one pipe of the core and evens out the sizes around it, so that the water finds
  /// other ways there.
  Design rerouted(Design design, Random& random) const {
    std::size_t centre = kNone;
    for (int tries = 0; tries < 4 && model_.core > 0; ++tries) {
      centre = model_.reaches[random.index(model_.core)].decision;
      if (centre != kNone && design[centre] > 0) break;
    }
    if (centre == kNone) return uninformed_design(random);
    const auto wanted = static_cast<std::size_t>(
        std::pow(0.4 * static_cast<double>(design.size()) + 4, random.uniform(0.4, 1)));
    const std::vector<std::size_t> region = moves_.around(centre, wanted);
    const double level = std::max(design[centre], 1.0);
    for (const std::size_t decision : region) design[decision] = level + 0.5 * random.normal();
    if (random.chance(0.5)) design[centre] = 0;
    problem_.repair(design, random);
    return design;
  }

  [[nodiscard]] bool descent_is_over() const {
    constexpr std::size_t kWindow = 3;
    const std::vector<double>& costs = relaxation_.costs();
    if (costs.size() >= settings_.programmes || model_.loops() == 0) return true;
    if (costs.size() <= kWindow + 1) return false;
    const double change = std::abs(costs[costs.size() - 1 - kWindow] - costs.back());
    return change < 2e-5 * costs.back() || 3 * change < costs.back() - base_cost_;
  }

  void end_descent(const Design& rounded) {
    is_descending_ = false;
    const double cost = relaxation_.costs().back();
    if (cost > base_cost_ * (1 - 1e-4)) return;
    base_ = rounded;
    base_cost_ = cost;
    annealer_.begin(rounded, {settings_.warm, settings_.warm / 5, settings_.sweeps * effort()});
  }

  Settings settings_;
  const LoopModel& model_;
  Moves moves_;
  SplitPipes relaxation_;
  bool is_descending_ = false;
  Design base_;  ///< The best split-pipe optimum, rounded.
  double base_cost_ = HUGE_VAL;
};

}  // namespace

AlgorithmEntry lp_entry() {
  return algorithm_entry<Lp>(
      {"lp",
       "Finds a network's best routes by linear programmes, then anneals the rounded sizes",
       "split pipes (Alperovits and Shamir 1977), with the flows as variables",
       {.problem = "water"}});
}

}  // namespace skerry::water
