#include <algorithm>
#include <array>
#include <cmath>

#include "entries.hpp"
#include "layout/displacement/point_climb.hpp"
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
    std::size_t tries = 100;

    void declare(Options& options) {
      options.number("weight", weight, {0, 2}, {"F, the scale of the difference of two points."});
      options.number("crossover_rate", crossover_rate, {0, 1},
                     {"CR, the chance that a coordinate comes from the mutant."});
      options.choice("base", base, {"rand", "current"},
                     {"What the difference is added to: a random point as in the paper, or the "
                      "parent as in its authors' program."});
      options.number("tries", tries, {1, 1e4},
                     {"How many offspring in a row may break the spacing before that costs an "
                      "evaluation. The authors' program has 1."});
    }
  };

  Deem(const Settings& settings, const Problem& problem)
      : PointClimb(problem),
        settings_(settings),
        from_parent_(settings.base == "current"),
        offspring_(2 + layout_.own_variables()) {}

  void state(Archive& archive) override {
    archive.field("editor", editor_);
    archive.field("parents", parents_);
    archive.field("next_parent", next_parent_);
  }

 private:
  /// A parent and three others.
  static constexpr std::size_t kLeastMembers = 4;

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
      if (better(editor_.try_move(replaced, place, evaluator, own), editor_.current())) {
        editor_.keep();
      }
      return;
    }
  }

  /// Random members make up a population that is too small to breed.
  void begin_generation(Random& random) {
    parents_.resize(std::max(layout_.count(), kLeastMembers));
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

  /// Equations 12 and 13.
  void breed(std::size_t parent, Random& random) {
    std::array<std::size_t, kLeastMembers> picks{parent};
    for (auto pick = picks.begin() + 1; pick != picks.end(); ++pick) {
      do {
        *pick = random.index(parents_.size());
      } while (std::find(picks.begin(), pick, *pick) != pick);
    }
    const std::vector<double>& base = parents_[from_parent_ ? parent : picks[1]];
    const std::size_t forced = random.index(offspring_.size());
    for (std::size_t j = 0; j < offspring_.size(); ++j) {
      const double mutant =
          base[j] + settings_.weight * (parents_[picks[2]][j] - parents_[picks[3]][j]);
      const bool crosses = j == forced || random.chance(settings_.crossover_rate);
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
  std::vector<std::vector<double>> parents_;  ///< The members as the generation began.
  std::size_t next_parent_ = 0;
  std::vector<double> offspring_;  ///< Scratch.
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
