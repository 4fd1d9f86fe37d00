#include <algorithm>

#include "entries.hpp"
#include "general/direct/mutation.hpp"
#include "parts/elitist.hpp"

namespace skerry {
namespace {

/// A non-elitist EA whose tournaments see a random sample of the model's terms, the same for a
/// whole generation (Neshat's thesis, section 2.1.5.1). The last generation of each cycle is
/// evaluated in full, and only those scores can be the best.
class PartialEvaluation final : public Elitist<Algorithm> {
 public:
  struct Settings {
    std::size_t population = 10;
    double sample = 0.08;
    std::size_t generations = 50;
    std::string mutation = "uniform";
    std::optional<double> step;

    void declare(Options& options) {
      options.number("population", population, {2, 1e5}, {"Members of the population."});
      options.number("sample", sample, {1e-6, 1},
                     {"The share of the model's terms, such as frequencies, that is used."});
      options.number("generations", generations, {1, 1e9},
                     {"Length of a cycle, whose last generation is evaluated in full."});
      options.choice("mutation", mutation, {"uniform", "normal"},
                     {"Whether a point moves within a disc or by a normal step."});
      options.number("step", step, {1e-12, 1},
                     {"The radius or standard deviation, as a share of the site or the range.",
                      "1/16 if uniform, 0.018 if normal"});
    }

    void resolve(Options& /*options*/, const Problem& /*problem*/) {
      // The normal step is 10 m on the thesis's site for 16 buoys.
      if (!step) step = mutation == "uniform" ? 1.0 / 16 : 0.018;
    }
  };

  PartialEvaluation(const Settings& settings, const Problem& problem)
      : settings_(settings),
        noise_(settings.mutation == "uniform" ? Noise::uniform : Noise::normal),
        problem_(problem) {}

  void step(Evaluator& evaluator, Random& random) override {
    if (scored_ == members_.size()) breed(random);
    Solution& member = members_[scored_++];
    if (generation_ % settings_.generations != 0) {
      return evaluator.approximate(member, {.sample = settings_.sample, .draw = draw_});
    }
    evaluator.evaluate(member);
    improve(member);
  }

  void state(Archive& archive) override {
    archive.field("best", best_);
    archive.field("members", members_);
    archive.field("scored", scored_);
    archive.field("generation", generation_);
    archive.field("draw", draw_);
    archive.field("migrant_waits", migrant_waits_);
  }

 private:
  void breed(Random& random) {
    std::vector<Solution> children(settings_.population);
    for (Solution& child : children) {
      const Solution* parent = tournament(random);
      if (parent == nullptr) {
        child.design = problem_.random_design(random);
        continue;
      }
      child.design = parent->design;
      mutate_one_part(problem_, noise_, *settings_.step, child.design, random);
    }
    if (take_waiting_migrant()) children.front().design = best_.design;
    if (!members_.empty()) ++generation_;
    members_ = std::move(children);
    scored_ = 0;
    draw_ = random();
  }

  /// Null if neither contestant has a score.
  const Solution* tournament(Random& random) const {
    if (members_.empty()) return nullptr;
    const Solution& first = members_[random.index(members_.size())];
    const Solution& winner = std::min(first, members_[random.index(members_.size())], better);
    return winner.failed() ? nullptr : &winner;
  }

  Settings settings_;
  Noise noise_;
  const Problem& problem_;
  std::vector<Solution> members_;
  std::size_t scored_ = 0;
  std::size_t generation_ = 0;  ///< The first is in full too, so that a short run has a result.
  std::uint64_t draw_ = 0;
};

}  // namespace

AlgorithmEntry partial_evaluation_entry() {
  return algorithm_entry<PartialEvaluation>(
      {.name = "partial-evaluation",
       .summary = "Non-elitist EA that selects on a random sample of the model's terms",
       .source = "Neshat's thesis, section 2.1.5.1",
       .needs = {.extras = {.sampling = true}}});
}

}  // namespace skerry
