#include <algorithm>
#include <array>
#include <cmath>

#include "entries.hpp"
#include "general/differential/success_history.hpp"
#include "layout/displacement/point_climb.hpp"
#include "parts/lead.hpp"
#include "parts/own_variables.hpp"

namespace skerry {
namespace {

/// Differential evolution whose members are the points of one layout (Wang et al. 2018,
/// algorithm 2). A member is a point's x, y and own variables.
class Deem final : public PointClimb {
 public:
  struct Settings {
    double weight = 0.9;
    double crossover_rate = 0.9;
    std::string base = "rand";
    std::size_t differences = 1;
    bool adaptive = false;
    std::size_t tries = 100;

    void declare(Options& options) {
      options.number("weight", weight, {0, 2}, {"F, the scale of the difference of two points."});
      options.number("crossover_rate", crossover_rate, {0, 1},
                     {"CR, the chance that a coordinate comes from the mutant."});
      options.choice("base", base, {"rand", "current", "current-to-rand"},
                     {"What the difference is added to: a random point as in the paper, the parent "
                      "as in its authors' program, or a random place between the two."});
      options.number("differences", differences, {1, 2},
                     {"How many differences are added; 2 gives DEEM/rand/2."});
      options.flag("adaptive", adaptive,
                   {"Learn F and CR as SHADE does, in place of weight and crossover_rate."});
      options.number("tries", tries, {1, 1e4},
                     {"How many offspring in a row may break the spacing before that costs an "
                      "evaluation. The authors' program has 1."});
    }

    void resolve(const Options& options, const Problem& /*problem*/) const {
      const Settings usual;
      if (!adaptive || (weight == usual.weight && crossover_rate == usual.crossover_rate)) return;
      options.fail("adaptive", "'adaptive' learns the weight and the crossover rate; remove them");
    }
  };

  Deem(const Settings& settings, const Problem& problem)
      : PointClimb(problem),
        settings_(settings),
        from_parent_(settings.base == "current"),
        from_between_(settings.base == "current-to-rand"),
        least_members_(2 + 2 * settings.differences),
        offspring_(2 + layout_.own_variables()) {}

  void state(Archive& archive) override {
    archive.field("editor", editor_);
    archive.field("parents", parents_);
    archive.field("next_parent", next_parent_);
    if (!settings_.adaptive) return;
    archive.field("weights", weights_);
    archive.field("crossover_rates", crossover_rates_);
    archive.field("successes", successes_);
  }

 private:
  static constexpr std::size_t kMostPicks = 6;  ///< A parent, a base and two differences.
  static constexpr std::size_t kSlots = 100;    ///< SHADE's H.

  void move_a_point(Evaluator& evaluator, Random& random) override {
    for (std::size_t tries = 1;; ++tries) {
      if (next_parent_ == 0) begin_generation(random);
      breed(next_parent_, random);
      next_parent_ = (next_parent_ + 1) % layout_.count();

      const std::size_t replaced = random.index(layout_.count());
      Point place = layout_.site().nearest(point_at(offspring_, 0));
      if (!editor_.is_free(place, replaced)) {
        if (tries < settings_.tries) continue;
        place = editor_.point(replaced);  // A step must evaluate, even in a packed site.
      }
      const auto own = std::span(offspring_).subspan(2);
      for (std::size_t k = 0; k < own.size(); ++k) {
        own[k] = allowed(own[k], own_variable(problem_, replaced, k), random);
      }
      const Solution& trial = editor_.try_move(replaced, place, evaluator, own);
      if (!better(trial, editor_.current())) return;
      if (settings_.adaptive) {
        successes_.push_back({weight_, crossover_rate_, lead(trial, editor_.current())});
      }
      return editor_.keep();
    }
  }

  /// Random members make up a population that is too small to breed.
  void begin_generation(Random& random) {
    if (settings_.adaptive) learn();
    parents_.resize(std::max(layout_.count(), least_members_));
    for (std::size_t i = 0; i < parents_.size(); ++i) {
      const bool is_real = i < layout_.count();
      const Point place = is_real ? editor_.point(i) : layout_.site().random_point(random);
      parents_[i].assign({place.x, place.y});
      for (std::size_t k = 0; k < layout_.own_variables(); ++k) {
        parents_[i].push_back(is_real ? own_values(layout_, editor_.current().design, i)[k]
                                      : random_value(own_variable(problem_, 0, k), random));
      }
    }
  }

  void learn() {
    for (const std::vector<double>& success : successes_) {
      weights_.note(success[0], success[2]);
      crossover_rates_.note(success[1], success[2]);
    }
    successes_.clear();
    weights_.update();
    crossover_rates_.update();
  }

  /// Equations 12 and 13, and the variants of section VI.
  void breed(std::size_t parent, Random& random) {
    if (settings_.adaptive) {
      const std::size_t slot = random.index(kSlots);
      weight_ = weights_.draw_cauchy(slot, random);
      crossover_rate_ = crossover_rates_.draw_normal(slot, random);
    }
    std::array<std::size_t, kMostPicks> picks{parent};
    for (auto pick = picks.begin() + 1; pick != picks.begin() + least_members_; ++pick) {
      do {
        *pick = random.index(parents_.size());
      } while (std::find(picks.begin(), pick, *pick) != pick);
    }
    const double share = from_between_ ? random.uniform() : from_parent_ ? 0 : 1;
    const std::size_t forced = random.index(offspring_.size());
    for (std::size_t j = 0; j < offspring_.size(); ++j) {
      double mutant = std::lerp(parents_[parent][j], parents_[picks[1]][j], share);
      for (std::size_t k = 2; k < least_members_; k += 2) {
        mutant += weight_ * (parents_[picks[k]][j] - parents_[picks[k + 1]][j]);
      }
      const bool crosses = j == forced || random.chance(crossover_rate_);
      offspring_[j] = crosses ? mutant : parents_[parent][j];
    }
  }

  /// Clamps, and rounds a choice without bias.
  static double allowed(double value, const Variable& variable, Random& random) {
    if (!variable.choices.empty()) value = std::floor(value + random.uniform());
    return std::clamp(value, variable.lower, variable.upper);
  }

  Settings settings_;
  bool from_parent_;
  bool from_between_;
  std::size_t least_members_;                 ///< A parent, a base, and two for each difference.
  std::vector<std::vector<double>> parents_;  ///< The members as the generation began.
  std::size_t next_parent_ = 0;
  SuccessHistory weights_{kSlots, SuccessHistory::Mean::lehmer, 1};
  SuccessHistory crossover_rates_{kSlots, SuccessHistory::Mean::arithmetic, 1};
  /// F, CR and gain of this generation's successes. A checkpoint can fall within a generation, and
  /// `SuccessHistory` saves only what it has learned from whole ones.
  std::vector<std::vector<double>> successes_;

  // The offspring in hand, and its F and CR.
  std::vector<double> offspring_;
  double weight_ = settings_.weight;
  double crossover_rate_ = settings_.crossover_rate;
};

}  // namespace

AlgorithmEntry deem_entry() {
  return algorithm_entry<Deem>(
      {.name = "deem",
       .summary = "Differential evolution whose population is the points of one layout",
       .source = "Wang et al. 2018",
       .needs = {.layout = true}});
}

}  // namespace skerry
