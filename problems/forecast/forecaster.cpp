#include "forecast/forecaster.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include "forecast/stamps.hpp"

namespace skerry::forecast {

std::vector<double> Task::features(const Reading& reading) const {
  std::vector<double> values;
  const auto add_angle = [&](double turns) {
    values.push_back(std::sin(2 * std::numbers::pi * turns));
    values.push_back(std::cos(2 * std::numbers::pi * turns));
  };
  for (const std::string& input : inputs) {
    const Signal signal = signal_named(input);
    if (signal == kSignals) {
      add_angle(static_cast<double>(reading.time % kDaySeconds) / kDaySeconds);
    } else if (signal == kDirection) {
      add_angle(reading.values[signal] / 360);
    } else {
      values.push_back(reading.values[signal]);
    }
  }
  return values;
}

double Task::base(const Reading& last) const {
  const bool is_input = std::count(inputs.begin(), inputs.end(), target) > 0;
  return is_input ? last.values.at(signal_named(target)) : 0;
}

void Task::state(Archive& archive) {
  archive.field("target", target);
  archive.field("horizon", horizon);
  archive.field("inputs", inputs);
  archive.field("window", window);
  archive.field("format", format);
}

std::vector<float> Forecaster::table(const Series& series) const {
  std::vector<float> scaled;
  for (const Reading& reading : series.readings()) {
    const std::vector<double> values = task.features(reading);
    for (std::size_t i = 0; i < values.size(); ++i) scaled.push_back(scales[i].applied(values[i]));
  }
  return scaled;
}

std::vector<double> Forecaster::forecasts(const Series& series,
                                          const std::vector<std::size_t>& lasts) const {
  std::vector<learning::Sample> samples;
  samples.reserve(lasts.size());
  for (const std::size_t last : lasts) samples.push_back({last + 1 - task.window});
  const std::vector<float> outputs = learning::predict(network, table(series), samples);
  std::vector<double> values(lasts.size());
  for (std::size_t i = 0; i < lasts.size(); ++i) {
    values[i] = task.base(series.readings()[lasts[i]]) + scales.back().mean +
                scales.back().deviation * outputs[i];
  }
  return values;
}

void Forecaster::state(Archive& archive) {
  archive.field("task", task);
  archive.field("scales", scales);
  archive.field("network", network);
  const learning::Shape& shape = network.shape;
  if (network.weights.empty() || shape.widths.empty() || shape.steps != task.window ||
      shape.inputs != task.features({}).size() || scales.size() != shape.inputs + 1 ||
      task.window == 0 || task.format.step <= 0) {
    throw std::runtime_error("the saved network does not fit its task");
  }
}

std::string predict_rows(const State& model, const InputFile& rows) {
  Forecaster forecaster;
  Archive::restore(forecaster, model);
  Task& task = forecaster.task;
  const Series series(rows, task.format, task.inputs);
  std::vector<std::size_t> lasts;
  for (std::size_t i = 0; i < series.readings().size(); ++i) {
    if (series.ends_run(i, task.window)) lasts.push_back(i);
  }
  if (lasts.empty()) {
    const std::string flaws = series.flaws();
    throw InputError({rows.name},
                     fmt::format("a forecast needs {} rows that follow each other by {} minutes, "
                                 "and the file has no such run{}",
                                 task.window, task.format.step, flaws.empty() ? "" : ": " + flaws));
  }
  const std::vector<double> values = forecaster.forecasts(series, lasts);
  std::vector<std::optional<double>> by_row(series.rows().size());
  for (std::size_t i = 0; i < lasts.size(); ++i)
    by_row[series.readings()[lasts[i]].row] = values[i];

  const auto stamp = [&](std::int64_t time) {
    return stamp_text(time) + (series.is_utc() ? "Z" : "");
  };
  std::string text = fmt::format("time,forecast_time,{},note\n", task.target);
  for (std::size_t i = 0; i < by_row.size(); ++i) {
    const Series::Row& row = series.rows()[i];
    const std::optional<double>& value = by_row[i];
    if (row.time) text += stamp(*row.time);
    if (row.time && value) {
      text += fmt::format(",{},{:.7g},\n", stamp(*row.time + 60 * task.horizon), *value);
    } else {
      text += fmt::format(",,,{}\n",
                          row.flaw == Flaw::none ? "too few rows just before" : in_words(row.flaw));
    }
  }
  return text;
}

}  // namespace skerry::forecast
