#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "function/function_problem.hpp"
#include "skerry/layout_editor.hpp"
#include "skerry/registry.hpp"

namespace skerry::testing {

using Keys = std::map<std::string, Value>;

inline std::unique_ptr<Problem> function_problem(const Keys& keys) {
  Options options(keys);
  return function_entry().make(options);
}

inline Layout square(std::size_t count, double side = 600, Counting counting = Counting::partial,
                     std::vector<double> own = {}) {
  return {count, Site({0, 0}, {side, side}), 50, counting, std::move(own)};
}

inline std::unique_ptr<Algorithm> make_algorithm(
    const std::string& name, const Keys& keys, const Problem& problem,
    const std::vector<AlgorithmEntry>& known = built_in_algorithms()) {
  Options options(keys);
  for (const AlgorithmEntry& entry : known) {
    if (entry.info.name == name) return entry.make(options, problem);
  }
  throw std::logic_error("no algorithm is called " + name);
}

/// One algorithm on one problem, driven as the engine would.
struct Search {
  static constexpr std::size_t kAnyRoom = std::numeric_limits<std::size_t>::max();

  Search(const std::string& name, Problem& problem, std::uint64_t seed, const Keys& keys = {},
         const std::vector<AlgorithmEntry>& known = built_in_algorithms())
      : algorithm(make_algorithm(name, keys, problem, known)),
        random(seed),
        evaluator(problem, [this](const Solution& solution, Evaluator::Kind kind) {
          ++evaluations;
          const bool is_score = kind != Evaluator::Kind::approximate &&
                                kind != Evaluator::Kind::approximate_with_gradient;
          if (is_score && better(solution, best)) best = solution;
          if (recording) path.push_back(solution.design);
        }) {}

  /// Goes on until `total` evaluations have been made, or the best is below `target`.
  Search& run_to(std::size_t total, std::size_t room = kAnyRoom,
                 double target = -std::numeric_limits<double>::infinity()) {
    while (evaluations < total && !(best.feasible() && best.costs[0] < target)) {
      evaluator.set_room(std::min(room, total - evaluations));
      const std::size_t before = evaluations;
      algorithm->step(evaluator, random);
      const double charge = evaluator.take_charges();
      if (evaluations == before) throw std::logic_error("a step made no evaluation");
      if (charge != 0 && evaluations != before + 1) {
        throw std::logic_error("a step that charged for work made several evaluations");
      }
      charged += charge;
    }
    return *this;
  }

  std::vector<Solution> emigrants(std::size_t count) { return algorithm->emigrants(count, random); }
  bool immigrate(const Solution& migrant) { return algorithm->immigrate(migrant, random); }

  std::unique_ptr<Algorithm> algorithm;
  Random random;
  Evaluator evaluator;
  std::size_t evaluations = 0;
  double charged = 0;
  Solution best;  ///< Of the island's own evaluations.
  bool recording = false;
  std::vector<Design> path;
};

inline Solution evaluated(Problem& problem, Design design) {
  Solution solution{std::move(design), {}};
  Evaluator evaluator(problem);
  evaluator.set_room(1);
  evaluator.evaluate(solution);
  return solution;
}

/// The median over seeds 1 to `seeds`.
inline double median_of(std::size_t seeds, const std::function<double(std::uint64_t)>& measure) {
  std::vector<double> values;
  for (std::uint64_t seed = 1; seed <= seeds; ++seed) values.push_back(measure(seed));
  std::sort(values.begin(), values.end());
  return values[seeds / 2];
}

/// A problem that always works out its gradient.
class Smooth : public Problem {
 public:
  using Problem::Problem;

  double evaluate(std::span<const double> design, std::span<double> objectives) override {
    std::vector<double> gradient(design.size());
    return evaluate_with_gradient(design, objectives, gradient);
  }

  [[nodiscard]] bool has_gradient() const override { return true; }
};

/// Points that crowd round the middle of their site, so the spacing binds. Three more variables
/// follow: a tiny one, a fixed one, and a huge one that is feasible only in its upper half.
class Huddle : public Smooth {
 public:
  explicit Huddle(const Layout& layout, std::size_t objectives = 1)
      : Smooth(variables_of(layout), std::vector<Objective>(objectives, {"cost"})),
        layout_(layout) {}

  /// Evaluations for which this holds give NaN.
  std::function<bool(std::span<const double>)> fails;

  double evaluate_with_gradient(std::span<const double> design, std::span<double> objectives,
                                std::span<double> gradient) override {
    std::fill(objectives.begin(), objectives.end(), design[0]);
    objectives[0] = fails && fails(design) ? std::numeric_limits<double>::quiet_NaN() : 0;
    for (std::size_t i = 0; i < design.size(); ++i) {
      const Variable& variable = variables()[i];
      const double range = variable.upper > variable.lower ? variable.upper - variable.lower : 1;
      const double off_centre = (design[i] - (variable.lower + variable.upper) / 2) / range;
      objectives[0] += off_centre * off_centre;
      gradient[i] = 2 * off_centre / range;
    }
    return layout_.violation(design) + std::max(0.0, -design.back() / 1e9);
  }

  [[nodiscard]] const Layout* layout() const override { return &layout_; }

 private:
  static std::vector<Variable> variables_of(const Layout& layout) {
    std::vector<Variable> list = point_variables(layout);
    list.insert(list.end(), {{"tiny", 1e-9, 3e-9}, {"fixed", 7, 7}, {"huge", -1e9, 1e9}});
    return list;
  }

  Layout layout_;
};

/// A small farm with every extra. A point yields more towards the east and less near the others,
/// and most with its own variables, if it has any, at 0.7. Each costs 0.5, so too many do not pay.
/// The other objectives are cable and area.
class Orchard : public Smooth {
 public:
  explicit Orchard(const Layout& layout, std::size_t objectives = 1)
      : Smooth(variables_of(layout), objectives_of(objectives)), layout_(layout) {}

  /// Evaluations for which this holds give NaN.
  std::function<bool(std::span<const double>)> fails;

  double evaluate_with_gradient(std::span<const double> design, std::span<double> objectives,
                                std::span<double> gradient) override {
    return approximate(design, {}, objectives, gradient);
  }

  double approximate(std::span<const double> design, const Approximation& approximation,
                     std::span<double> objectives, std::span<double> gradient) override {
    std::vector<double> slopes(design.size());
    const std::vector<double> each = yields(design, approximation.widening, slopes);
    std::copy_n(slopes.begin(), gradient.size(), gradient.begin());
    objectives[0] = (1 - approximation.sample) * 0.01 * Random(approximation.draw).uniform();
    // It flatters, so that a search which takes it for a result is found out.
    if (approximation.coarse) objectives[0] += 0.02;
    for (const double yield : each) objectives[0] += yield - 0.5;
    if (fails && fails(design)) objectives[0] = std::numeric_limits<double>::quiet_NaN();
    if (objectives.size() > 1) objectives[1] = layout_.cable_length(design);
    if (objectives.size() > 2) objectives[2] = layout_.hull_area(design);
    return layout_.violation(design);
  }

  [[nodiscard]] Extras extras() const override { return {true, true, true}; }
  [[nodiscard]] Prices prices() const override { return {.move = 1e-7, .lift = 1e-7}; }
  [[nodiscard]] const Layout* layout() const override { return &layout_; }
  std::unique_ptr<MoveModel> move_model() override { return std::make_unique<Moves>(*this); }

 private:
  class Moves : public MoveModel {
   public:
    explicit Moves(Orchard& orchard) : orchard_(orchard) {}

    double start(std::span<const double> design, std::span<double> objectives) override {
      base_.assign(design.begin(), design.end());
      return orchard_.evaluate(design, objectives);
    }
    double score(const Edit& /*edit*/, std::span<const double> edited,
                 std::span<double> objectives) override {
      scored_.assign(edited.begin(), edited.end());
      return orchard_.evaluate(edited, objectives);
    }
    void keep() override { base_ = scored_; }
    std::vector<double> shares() override {
      std::vector<double> slopes(base_.size());
      return orchard_.yields(base_, 1, slopes);
    }

   private:
    Orchard& orchard_;
    Design base_;
    Design scored_;
  };

  std::vector<double> yields(std::span<const double> design, double widening,
                             std::vector<double>& slopes) const {
    const double width = layout_.site().upper().x - layout_.site().lower().x;
    const double range = 4 * std::pow(widening * layout_.spacing(), 2);
    std::vector<double> each(layout_.count_of(design), 1);
    for (std::size_t i = 0; i < each.size(); ++i) {
      each[i] += 0.2 * (design[2 * i] - layout_.site().lower().x) / width;
      slopes[2 * i] += 0.2 / width;
      for (std::size_t k = 0; k < layout_.own_variables(); ++k) {
        const std::size_t own = layout_.own_start(design, i) + k;
        each[i] -= 0.2 * (design[own] - 0.7) * (design[own] - 0.7);
        slopes[own] = -0.4 * (design[own] - 0.7);
      }
      for (std::size_t j = 0; j < i; ++j) {
        const double near =
            1 / (1 + squared_distance(point_at(design, i), point_at(design, j)) / range);
        each[i] -= 0.2 * near;
        each[j] -= 0.2 * near;
        for (std::size_t axis = 0; axis < 2; ++axis) {
          const double push = 0.8 * near * near * (design[2 * i + axis] - design[2 * j + axis]);
          slopes[2 * i + axis] += push / range;
          slopes[2 * j + axis] -= push / range;
        }
      }
    }
    return each;
  }

  static std::vector<Variable> variables_of(const Layout& layout) {
    std::vector<Variable> list = point_variables(layout);
    list.insert(list.end(), layout.count() * layout.own_variables(), {"own", 0, 1});
    return list;
  }

  static std::vector<Objective> objectives_of(std::size_t count) {
    std::vector<Objective> all{{"profit", Sense::maximise}, {"cable"}, {"area"}};
    all.resize(count);
    return all;
  }

  Layout layout_;
};

/// Its pairs gain only when they stand 100 m apart, east to west. Its coarse model has a quarter
/// of the price.
class Paired : public Orchard {
 public:
  using Orchard::Orchard;

  [[nodiscard]] Extras extras() const override { return {.moves = true, .pairs = true}; }
  [[nodiscard]] Prices prices() const override {
    Prices prices = Orchard::prices();
    prices.coarse = prices.gradient / 4;
    return prices;
  }
  [[nodiscard]] double pair_gain(double east, double north) const override {
    return 0.05 * std::exp(-squared_distance({std::abs(east), north}, {100, 0}) / 400);
  }
};

}  // namespace skerry::testing
