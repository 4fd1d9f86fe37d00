#include "forecast/forecast_problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "forecast/scores.hpp"

namespace skerry::forecast {
namespace {

using Rule = learning::Optimiser::Rule;

/// A width for each layer follows these.
enum Place : std::size_t { kLayers, kBatch, kRate, kOptimiser, kWidths };

Variable choice(std::string name, std::vector<double> values,
                std::vector<std::string> labels = {}) {
  const auto last = static_cast<double>(values.size() - 1);
  return {std::move(name), 0, last, "", std::move(values), std::move(labels)};
}

std::vector<Variable> variables_of(const Choices& choices) {
  const std::map<std::string, Rule> rules{
      {"sgd", Rule::sgd}, {"adam", Rule::adam}, {"rmsprop", Rule::rmsprop}};
  std::vector<double> codes;
  for (const std::string& name : choices.optimisers)
    codes.push_back(static_cast<int>(rules.at(name)));
  std::vector<Variable> variables{choice("layers", choices.layers),
                                  choice("batch", choices.batches),
                                  choice("learning_rate", choices.learning_rates),
                                  choice("optimiser", std::move(codes), choices.optimisers)};
  for (int layer = 1; layer <= choices.layers.back(); ++layer) {
    variables.push_back(choice(fmt::format("width_{}", layer), choices.widths));
  }
  return variables;
}

std::string unit_of(const Settings& settings) {
  return signal_named(settings.task.target) == kPower ? settings.task.format.power_unit : "m/s";
}

/// Tunes an LSTM that forecasts a turbine's wind speed or power (Neshat's thesis, chapters 5 and
/// 6). The search sees the validation part's error; only `report` reads the test part.
class ForecastProblem final : public Problem {
 public:
  using Settings = forecast::Settings;

  explicit ForecastProblem(const Settings& settings)
      : Problem(variables_of(settings.choices),
                {{"validation_rmse", Sense::minimise, unit_of(settings)}}),
        settings_(settings),
        data_(settings) {}

  double evaluate(std::span<const double> design, std::span<double> objectives) override {
    const Recipe recipe = recipe_of(design);
    if (!errors_.contains(recipe)) {
      learning::Trained trained = train(recipe, [this] { attend(); });
      errors_[recipe] = rmse_of(trained);
      if (trained.error < kept_.error) keep(recipe, std::move(trained));
    }
    objectives[0] = errors_[recipe];
    return 0;
  }

  Report report(std::span<const double> design) override {
    const Forecaster forecaster = forecaster_of(design);
    const auto errors_in = [&](const Period& period) {
      return errors_of(forecaster.forecasts(*settings_.series, period.lasts), period.targets);
    };
    const std::string& unit = objectives()[0].unit;
    const Errors test = errors_in(data_.test());
    Report report{{rmse_of(kept_)}};
    const auto add = [&](std::string name, double value, std::string its_unit = "") {
      report.metrics.push_back({std::move(name), {value}, std::move(its_unit)});
    };
    const std::vector<Baseline> others = baselines();
    for (const Baseline& other : others)
      add("validation_rmse_" + other.name, other.validation, unit);
    add("test_rmse", test.rmse, unit);
    for (const Baseline& other : others) add("test_rmse_" + other.name, other.test, unit);
    add("test_mse", test.mse, "(" + unit + ")²");
    add("test_mae", test.mae, unit);
    // Power is often near 0, where a percentage means nothing.
    if (signal_named(settings_.task.target) == kSpeed) add("test_mape", test.mape, "%");
    add("test_r", test.r);
    add("training_rmse", errors_in(data_.training()).rmse, unit);
    add("epochs", static_cast<double>(kept_.epochs));
    return report;
  }

  bool save_trained(std::span<const double> design, Archive& archive) override {
    forecaster_of(design).state(archive);
    return true;
  }

  /// Of a design in the middle of every list.
  [[nodiscard]] Prices prices() const override {
    Design middle;
    for (const Variable& variable : variables()) middle.push_back(std::floor(variable.upper / 2));
    const Recipe recipe = recipe_of(middle);
    const double seconds = static_cast<double>(epochs_of(recipe)) * epoch_seconds(recipe);
    return {.evaluation = seconds, .gradient = seconds, .report = 1.5 * seconds};
  }

  /// Populations are small, because a run affords only some hundreds of trainings.
  [[nodiscard]] std::vector<IslandPlan> portfolio() const override {
    const std::int64_t population = 6;
    return {{"sade", {{"population", population}}},
            {"cma-es", {{"population", population}}},
            {"de", {{"population", population}, {"crossover", std::string("bin")}}},
            {"gwo", {{"population", population}, {"generations", std::int64_t{10}}}}};
  }

  [[nodiscard]] std::string summary() const override {
    const Task& task = settings_.task;
    const std::size_t samples = data_.training().lasts.size();
    const std::size_t kept = data_.examples().training.size();
    return fmt::format(
        "{} {} minutes ahead from {}; {} samples to train{}, {} to validate and {} to test",
        task.target, task.horizon, fmt::join(task.inputs, ", "), kept,
        settings_.clean ? fmt::format(" ({} cleaned away)", samples - kept) : "",
        data_.validation().lasts.size(), data_.test().lasts.size());
  }

  [[nodiscard]] std::vector<std::string> warnings() const override {
    const std::string flaws = settings_.series->flaws();
    if (flaws.empty()) return {};
    return {fmt::format("{}: {}", settings_.file_name, flaws)};
  }

 private:
  /// A design's values, without the widths of layers that it lacks.
  using Recipe = std::vector<double>;

  struct Baseline {
    std::string name;
    double validation;
    double test;
  };

  [[nodiscard]] Recipe recipe_of(std::span<const double> design) const {
    Recipe recipe(design.size());
    for (std::size_t i = 0; i < design.size(); ++i) recipe[i] = variables()[i].shown(design[i]);
    recipe.resize(kWidths + static_cast<std::size_t>(recipe[kLayers]));
    return recipe;
  }

  [[nodiscard]] std::size_t features() const { return data_.untrained().scales.size() - 1; }

  [[nodiscard]] learning::Shape shape_of(const Recipe& recipe) const {
    return {features(), settings_.task.window, {recipe.begin() + kWidths, recipe.end()}};
  }

  [[nodiscard]] double epoch_seconds(const Recipe& recipe) const {
    const learning::Examples examples = data_.examples();
    return learning::epoch_seconds(shape_of(recipe), static_cast<std::size_t>(recipe[kBatch]),
                                   examples.training.size(), examples.validation.size());
  }

  /// This stands in for the penalty on training time of equation 5.9, which needs a clock.
  [[nodiscard]] std::size_t epochs_of(const Recipe& recipe) const {
    const double affordable = settings_.training_seconds / epoch_seconds(recipe);
    return static_cast<std::size_t>(
        std::clamp(affordable, 1.0, static_cast<double>(settings_.epochs)));
  }

  [[nodiscard]] learning::Trained train(const Recipe& recipe,
                                        const std::function<void()>& attendant = {}) const {
    const learning::Regimen regimen{.rule = static_cast<Rule>(recipe[kOptimiser]),
                                    .rate = recipe[kRate],
                                    .batch = static_cast<std::size_t>(recipe[kBatch]),
                                    .epochs = epochs_of(recipe),
                                    .patience = settings_.patience,
                                    .seed = settings_.training_seed};
    return learning::train(shape_of(recipe), regimen, data_.examples(), attendant);
  }

  [[nodiscard]] double rmse_of(const learning::Trained& trained) const {
    return data_.untrained().scales.back().deviation * std::sqrt(trained.error);
  }

  void keep(const Recipe& recipe, learning::Trained trained) {
    kept_recipe_ = recipe;
    kept_ = std::move(trained);
  }

  /// It attends to nothing, since a run that is stopping still needs its result.
  Forecaster forecaster_of(std::span<const double> design) {
    const Recipe recipe = recipe_of(design);
    if (recipe != kept_recipe_) keep(recipe, train(recipe));
    Forecaster forecaster = data_.untrained();
    forecaster.network = kept_.network;
    return forecaster;
  }

  /// Persistence, ridge on the target's own past, and ridge on all that the network sees.
  [[nodiscard]] std::vector<Baseline> baselines() const {
    const Task& task = settings_.task;
    std::vector<double> past;
    for (const Reading& reading : settings_.series->readings()) {
      past.push_back(reading.values[signal_named(task.target)]);
    }
    const auto persist = [&](const Period& period) {
      std::vector<double> values(period.lasts.size());
      for (std::size_t i = 0; i < values.size(); ++i) values[i] = past[period.lasts[i]];
      return values;
    };
    const std::span<const float> table = data_.examples().table;
    const Ridge own(past, 1, task.window, data_.training());
    const Ridge all({table.begin(), table.end()}, features(), task.window, data_.training());
    const auto scored = [&](const char* name, const auto& forecast) {
      const auto rmse = [&](const Period& period) {
        return errors_of(forecast(period), period.targets).rmse;
      };
      return Baseline{name, rmse(data_.validation()), rmse(data_.test())};
    };
    return {scored("persistence", persist),
            scored("ridge", [&](const Period& period) { return own.forecasts(period); }),
            scored("ridge_inputs", [&](const Period& period) { return all.forecasts(period); })};
  }

  Settings settings_;
  Dataset data_;
  std::map<Recipe, double> errors_;  ///< Searches often come back to a design.
  // The best that this rank has trained, or the last that it reported.
  Recipe kept_recipe_;
  learning::Trained kept_;
};

}  // namespace

ProblemEntry forecast_entry() {
  ProblemEntry entry = problem_entry<ForecastProblem>(
      "forecast", "Tunes an LSTM that forecasts a turbine's wind speed or power from SCADA data");
  entry.predict = predict_rows;
  return entry;
}

}  // namespace skerry::forecast
