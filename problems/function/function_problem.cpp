#include "function/function_problem.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "function/pareto_functions.hpp"
#include "function/shift_rotate.hpp"

namespace skerry {
namespace {

template <class Function>
const Function* find_named(std::span<const Function> functions, const std::string& name) {
  const auto found = std::find_if(functions.begin(), functions.end(),
                                  [&](const Function& function) { return function.name == name; });
  return found == functions.end() ? nullptr : &*found;
}

std::vector<std::string> function_names() {
  std::vector<std::string> names;
  for (const ScalarFunction& function : scalar_functions()) names.emplace_back(function.name);
  for (const ParetoFunction& function : pareto_functions()) names.emplace_back(function.name);
  return names;
}

struct FunctionSettings {
  std::string name;
  std::optional<std::size_t> dimensions;
  PlacedFunction::Choice placement;
  std::optional<std::size_t> objective_count;
  std::vector<std::string> objectives;

  [[nodiscard]] const ScalarFunction* scalar() const {
    return find_named(scalar_functions(), name);
  }
  [[nodiscard]] const ParetoFunction* pareto() const {
    return find_named(pareto_functions(), name);
  }
  [[nodiscard]] bool scalable() const { return pareto() != nullptr && pareto()->scalable; }

  [[nodiscard]] std::vector<std::string> all_objectives() const {
    if (name.empty()) return {"f", "f1", "f2", "f3"};
    if (scalar() != nullptr) return {"f"};
    std::vector<std::string> names(scalable() ? objective_count.value_or(3) : 2);
    for (std::size_t i = 0; i < names.size(); ++i) names[i] = fmt::format("f{}", i + 1);
    return names;
  }

  void declare(Options& options) {
    options.choice("name", name, function_names(), {"The function.", "required"});
    options.number("dimensions", dimensions, {1, 1e6},
                   {"The number of variables.", "30, or as in the ZDT and DTLZ papers"});
    options.flag("shift", placement.shift, {"Move the optimum to a random place in the box."});
    options.flag("rotate", placement.rotate, {"Turn the function at random about its optimum."});
    options.number("instance", placement.instance, {0, 1e15},
                   {"Chooses the shift and the rotation."});
    options.number("objective_count", objective_count, {2, 100},
                   {"How many objectives a DTLZ function has.", "3"});
    options.choices("objectives", objectives, all_objectives(),
                    {"The objectives to minimise.", "all"});
  }

  void resolve(Options& options) {
    options.require("name");
    if (objective_count && !scalable()) {
      options.fail("objective_count",
                   fmt::format("'objective_count' is for DTLZ, not {}; remove it", name));
    }
    const std::size_t count = all_objectives().size();
    if (scalable()) objective_count = count;
    if (objectives.empty()) objectives = all_objectives();
    if (!dimensions) {
      dimensions = pareto() != nullptr ? count - 1 + pareto()->usual_distance_variables : 30;
    }
    const std::size_t least = name == "rosenbrock" ? 2 : count;
    if (*dimensions < least) {
      options.fail("dimensions", fmt::format("{} needs 'dimensions' of at least {}", name, least));
    }
    check_placement(options);
  }

  void check_placement(const Options& options) const {
    if (pareto() != nullptr && (placement.shift || placement.rotate)) {
      const char* key = placement.shift ? "shift" : "rotate";
      options.fail(
          key, fmt::format("'{}' would move the front of {} out of the box; remove it", key, name));
    }
    constexpr std::size_t kMostRotated = 2000;
    if (placement.rotate && *dimensions > kMostRotated) {
      options.fail("rotate", fmt::format("'rotate' needs a dense matrix; keep 'dimensions' to {}",
                                         kMostRotated));
    }
  }

  [[nodiscard]] std::vector<Variable> variables() const {
    const ScalarFunction* single = scalar();
    const ParetoFunction* several = pareto();
    const std::size_t positions = all_objectives().size() - 1;
    std::vector<Variable> list(*dimensions);
    for (std::size_t i = 0; i < list.size(); ++i) {
      list[i].name = fmt::format("x{}", i + 1);
      if (i < positions) continue;
      list[i].lower = single != nullptr ? single->lower : several->distance_lower;
      list[i].upper = single != nullptr ? single->upper : several->distance_upper;
    }
    return list;
  }

  [[nodiscard]] std::vector<Objective> chosen_objectives() const {
    std::vector<Objective> list(objectives.size());
    for (std::size_t i = 0; i < list.size(); ++i) list[i].name = objectives[i];
    return list;
  }
};

class FunctionProblem final : public Problem {
 public:
  using Settings = FunctionSettings;

  explicit FunctionProblem(const Settings& settings)
      : Problem(settings.variables(), settings.chosen_objectives()),
        settings_(settings),
        pareto_(settings.pareto()) {
    if (pareto_ == nullptr) {
      scalar_.emplace(*settings.scalar(), *settings.dimensions, settings.placement);
    }
    const std::vector<std::string> all = settings.all_objectives();
    values_.resize(all.size());
    for (const std::string& name : settings.objectives) {
      chosen_.push_back(std::find(all.begin(), all.end(), name) - all.begin());
    }
  }

  double evaluate(std::span<const double> design, std::span<double> objectives) override {
    if (scalar_) return evaluate_with_gradient(design, objectives, {});
    const std::size_t positions = values_.size() - 1;
    pareto_->evaluate(design.first(positions), design.subspan(positions), values_);
    for (std::size_t i = 0; i < chosen_.size(); ++i) objectives[i] = values_[chosen_[i]];
    return 0;
  }

  [[nodiscard]] bool has_gradient() const override { return scalar_.has_value(); }

  double evaluate_with_gradient(std::span<const double> design, std::span<double> objectives,
                                std::span<double> gradient) override {
    objectives[0] = scalar_.value().evaluate(design, gradient);
    return 0;
  }

  /// Functions this cheap cost less than choosing a design does, so the price includes that.
  [[nodiscard]] Prices prices() const override {
    const auto n = static_cast<double>(variables().size());
    const double function = n * (scalar_ ? settings_.scalar()->seconds_a_variable : 1e-8) +
                            (settings_.placement.rotate ? 1e-9 * n * n : 0);
    const double search = 2e-7 + 2e-8 * n;
    return {.evaluation = search + function, .gradient = search + 2 * function, .report = function};
  }

  /// The placement's four vectors, and its rotation.
  [[nodiscard]] double memory() const override {
    const auto n = static_cast<double>(variables().size());
    return sizeof(double) * n * (4 + (settings_.placement.rotate ? n : 0));
  }

  [[nodiscard]] std::string summary() const override {
    const PlacedFunction::Choice& placement = settings_.placement;
    std::string text = fmt::format("{} of {}", settings_.name, Problem::summary());
    if (placement.shift) text += ", shifted";
    if (placement.rotate) text += ", rotated";
    if (placement.shift || placement.rotate) {
      text += fmt::format(" (instance {})", placement.instance);
    }
    return text;
  }

 private:
  Settings settings_;
  const ParetoFunction* pareto_;
  std::optional<PlacedFunction> scalar_;
  std::vector<std::size_t> chosen_;
  std::vector<double> values_;
};

}  // namespace

ProblemEntry function_entry() {
  return problem_entry<FunctionProblem>("function", "Standard test functions with known optima");
}

}  // namespace skerry
