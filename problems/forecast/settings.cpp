#include "forecast/settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "skerry/duration.hpp"

namespace skerry::forecast {
namespace {

void declare_format(Options& options, Format& format) {
  options.choice("date_order", format.date_order, {"day-first", "month-first"},
                 {"How to read 01/02/2016.", "as the file's other dates show"});
  options.text("time_column", format.time_column, {"The stamps' heading.", "any usual one"});
  for (std::size_t i = 0; i < kSignals; ++i) {
    options.text(fmt::format("{}_column", kSignalNames[i]), format.columns[i],
                 {"That column's heading.", "any usual one"});
  }
  options.text("power_unit", format.power_unit, {"The unit of the file's power."});
  options.number("max_wind_speed", format.max_wind_speed, {1, 1000},
                 {"A row with more, in m/s, is left out as impossible."});
  options.number("max_power", format.max_power, {0},
                 {"A row with more, or with less than minus a tenth of it, is left out.",
                  "3 times the 99th percentile of positive power"});
}

void declare_choices(Options& options, Choices& choices) {
  options.numbers("layers", choices.layers, {1, 8}, {"Counts of LSTM layers to choose from."});
  options.numbers("widths", choices.widths, {1, 1024}, {"Units in a layer, chosen for each."});
  options.numbers("batches", choices.batches, {1, 1e5}, {"Sizes of a mini-batch to choose from."});
  options.numbers("learning_rates", choices.learning_rates, {1e-8, 10},
                  {"Learning rates to choose from."});
  options.choices("optimisers", choices.optimisers, Choices().optimisers,
                  {"Optimisers to choose from; sgd has momentum."});
}

std::int64_t minutes_in(const Options& options, const char* key, const std::string& text) {
  const double minutes = parse_duration(text).value_or(0) / 60;
  if (minutes < 1 || minutes > 1e5 || std::abs(minutes - std::round(minutes)) > 1e-9) {
    options.fail(key,
                 fmt::format("'{}' must be a time of whole minutes, such as \"10m\" or \"1h\", "
                             "not \"{}\"",
                             key, text));
  }
  return std::llround(minutes);
}

/// Searches take neighbours in a list to be alike.
void put_in_order(std::vector<double>& values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

void require_whole(const Options& options, const char* key, std::vector<double>& values) {
  put_in_order(values);
  for (const double value : values) {
    if (value == std::floor(value)) continue;
    options.fail(key, fmt::format("'{}' must be whole numbers, not {}", key, value));
  }
}

}  // namespace

void Settings::declare(Options& options) {
  options.text("data", data, {"A SCADA file (CSV) with a row for each time.", "required"});
  options.choice("target", task.target, {"power", "wind_speed"}, {"What to forecast."});
  options.text("horizon", horizon, {"How far ahead, such as \"1h\"."});
  options.choices("inputs", task.inputs, {"wind_speed", "power", "direction", kTimeOfDay},
                  {"What the network sees at each step."});
  options.number("window", task.window, {1, 288}, {"Steps that the network sees."});
  options.text("step", step, {"Time between the file's rows."});
  declare_format(options, task.format);
  options.number("validation_share", validation_share, {0.01, 0.45},
                 {"The part of the time, before the test part, on which networks are compared."});
  options.number("test_share", test_share, {0.01, 0.45},
                 {"The last part of the time, which scores only the result."});

  options.flag("clean", clean, {"Train without the outliers of the power curve."});
  options.number("clusters", clusters, {1, 100}, {"Clusters in which cleaning seeks outliers."});
  options.number("outlier_threshold", outlier_threshold, {1, 100},
                 {"An outlier's error, as a multiple of its cluster's mean."});

  declare_choices(options, choices);
  options.number("epochs", epochs, {1, 1e5}, {"The most passes over the training part."});
  options.number("patience", patience, {1, 1e5},
                 {"Passes in a row with no better validation that end a training."});
  options.number("training_seconds", training_seconds, {0.001, 1e6},
                 {"A network gets only the passes that fit into this time, by a formula, or one."});
  options.number("training_seed", training_seed, {0},
                 {"Seeds the cleaning, and every network's first weights and mini-batches."});
}

void Settings::resolve(Options& options) {
  options.require("data");
  task.horizon = minutes_in(options, "horizon", horizon);
  task.format.step = minutes_in(options, "step", step);
  if (task.horizon % task.format.step != 0) {
    options.fail(
        options.given("horizon") ? "horizon" : "step",
        fmt::format("'horizon' is {}, and must be a multiple of 'step', {}", horizon, step));
  }
  if (task.inputs == std::vector<std::string>{kTimeOfDay}) {
    options.fail("inputs", "'inputs' needs something measured too, such as \"wind_speed\"");
  }
  require_whole(options, "layers", choices.layers);
  require_whole(options, "widths", choices.widths);
  require_whole(options, "batches", choices.batches);
  put_in_order(choices.learning_rates);

  std::vector<std::string> needed = task.inputs;
  needed.push_back(task.target);
  if (clean) needed.insert(needed.end(), {kSignalNames[kSpeed], kSignalNames[kPower]});
  const InputFile file = options.file("data");
  file_name = file.name;
  series = std::make_shared<const Series>(file, task.format, needed, training_share());
}

}  // namespace skerry::forecast
