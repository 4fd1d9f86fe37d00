#include <cmath>

#include "water/search/network_search.hpp"
#include "water/search/searches.hpp"

namespace skerry::water {
namespace {

/// Coolings from scratch, each twice as long as the last since the budget is unknown, in turn
/// with reheatings of the best design.
template <Annealer::Style kStyle>
class Anneal final : public NetworkSearch {
 public:
  struct Settings {
    double hot = 4;
    double cold = 0.03;
    double warm = 0.6;
    double sweeps = kStyle == Annealer::Style::blind ? 100 : 10;
    bool restarts = true;
    double sharing = 0;

    void declare(Options& options) {
      options.number("hot", hot, {1e-6, 1e6},
                     {"First temperature from scratch, in mean costs of a one-size move."});
      options.number("warm", warm, {1e-6, 1e6}, {"Highest temperature of a reheating."});
      options.number("cold", cold, {1e-6, 1e6}, {"Last temperature."});
      options.number("sweeps", sweeps, {1, 1e6}, {"Evaluations a pipe in the first cooling."});
      options.flag("restarts", restarts, {"If false, after the first cooling it only reheats."});
      declare_sharing(options, sharing);
    }
    void resolve(Options& options, const Problem& problem) const {
      require_suitable(options, problem, kStyle == Annealer::Style::guided);
    }
  };

  Anneal(const Settings& settings, const Problem& problem)
      : NetworkSearch(problem, kStyle, settings.sharing), settings_(settings) {}

 private:
  void search_state(Archive& archive) override { archive.field("coolings", coolings_); }

  double step_between_coolings(Evaluator& evaluator, Random& random) override {
    evaluator.start_afresh();
    const std::size_t turn = coolings_++;
    const double doublings = settings_.restarts ? std::floor(0.5 * static_cast<double>(turn))
                                                : std::log2(1 + 0.25 * static_cast<double>(turn));
    const double sweeps = settings_.sweeps * std::exp2(std::min(doublings, 20.0));
    if (turn == 0 && problem_.first_design()) {
      annealer_.begin(*problem_.first_design(), {2 * settings_.cold, settings_.cold, sweeps});
    } else if (turn == 0 || (settings_.restarts && turn % 2 == 0)) {
      annealer_.begin(uninformed_design(random), {settings_.hot, settings_.cold, sweeps});
    } else {
      const double lowest = 2 * settings_.cold;
      const double warm = lowest * std::pow(settings_.warm / lowest, random.uniform());
      evaluator.descend_from(annealer_.best());
      annealer_.begin(annealer_.record(), {warm, settings_.cold, sweeps});
    }
    return 0;
  }

  Settings settings_;
  std::size_t coolings_ = 0;
};

}  // namespace

AlgorithmEntry anneal_entry() {
  return algorithm_entry<Anneal<Annealer::Style::blind>>(
      {"anneal",
       "Anneals a network's core, a chain in each SIMD lane, and sizes its trees exactly",
       "simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983)",
       {.problem = "water"}});
}

AlgorithmEntry guided_anneal_entry() {
  return algorithm_entry<Anneal<Annealer::Style::guided>>(
      {"guided-anneal",
       "Anneals a network with moves that its sensitivities have already approved",
       "surrogate transitions (Liu 2001)",
       {.problem = "water"}});
}

}  // namespace skerry::water
