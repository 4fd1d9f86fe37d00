#pragma once

#include <algorithm>
#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "problems/function/function_problem.hpp"
#include "skerry/layout.hpp"
#include "skerry/registry.hpp"

namespace skerry::testing {

using Keys = std::map<std::string, Value>;

inline std::unique_ptr<Problem> function_problem(const Keys& keys) {
  Options options(keys);
  return function_entry().make(options);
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
        evaluator(problem, [this](const Solution& solution, Evaluator::Kind /*kind*/) {
          ++evaluations;
          if (better(solution, best)) best = solution;
          if (recording) path.push_back(solution.design);
        }) {}

  /// Goes on until `total` evaluations have been made, or the best is below `target`.
  Search& run_to(std::size_t total, std::size_t room = kAnyRoom,
                 double target = -std::numeric_limits<double>::infinity()) {
    while (evaluations < total && !(best.feasible() && best.costs[0] < target)) {
      evaluator.set_room(std::min(room, total - evaluations));
      algorithm->step(evaluator, random);
    }
    return *this;
  }

  std::vector<Solution> emigrants(std::size_t count) { return algorithm->emigrants(count, random); }
  bool immigrate(const Solution& migrant) { return algorithm->immigrate(migrant, random); }

  std::unique_ptr<Algorithm> algorithm;
  Random random;
  Evaluator evaluator;
  std::size_t evaluations = 0;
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
    std::vector<Variable> list;
    for (std::size_t i = 0; i < layout.count(); ++i) {
      list.push_back({"x", layout.site().lower().x, layout.site().upper().x});
      list.push_back({"y", layout.site().lower().y, layout.site().upper().y});
    }
    list.insert(list.end(), {{"tiny", 1e-9, 3e-9}, {"fixed", 7, 7}, {"huge", -1e9, 1e9}});
    return list;
  }

  Layout layout_;
};

}  // namespace skerry::testing
