#include "forecast/dataset.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "forecast/cleaning.hpp"
#include "forecast/stamps.hpp"

namespace skerry::forecast {
namespace {

[[noreturn]] void refuse(const Settings& settings, std::string_view part) {
  const std::vector<Reading>& readings = settings.series->readings();
  const std::string flaws = settings.series->flaws();
  const Task& task = settings.task;
  throw InputError(
      {settings.file_name},
      fmt::format(
          "the {} part has no sample. One needs {} rows ('window') that follow each other "
          "by {} minutes ('step'), and a row {} minutes later ('horizon'). The file has {}{}",
          part, task.window, task.format.step, task.horizon,
          readings.empty()
              ? "no usable row"
              : fmt::format("{} usable rows, from {} to {}", readings.size(),
                            stamp_text(readings.front().time), stamp_text(readings.back().time)),
          flaws.empty() ? "" : "; " + flaws));
}

/// Without the samples whose last row or target is an outlier. Few windows have none at all.
Period cleaned(const Period& training, std::span<const Reading> readings,
               const Settings& settings) {
  std::vector<Pair> curve;
  for (const Reading& reading : readings) {
    curve.push_back({reading.values[kSpeed], reading.values[kPower]});
  }
  Random random(settings.training_seed);
  const std::vector<bool> outliers =
      find_outliers(std::move(curve), settings.clusters, settings.outlier_threshold, random);
  Period kept;
  for (std::size_t i = 0; i < training.lasts.size(); ++i) {
    const std::size_t last = training.lasts[i];
    const auto target =
        settings.series->reading_at(readings[last].time + 60 * settings.task.horizon);
    if (outliers[last] || !target || outliers[*target]) continue;
    kept.lasts.push_back(last);
    kept.targets.push_back(training.targets[i]);
  }
  if (kept.lasts.empty()) refuse(settings, "cleaned training");
  return kept;
}

std::vector<Scale> feature_scales(const Task& task, std::span<const Reading> readings) {
  std::vector<std::vector<double>> columns(task.features({}).size());
  for (const Reading& reading : readings) {
    const std::vector<double> values = task.features(reading);
    for (std::size_t i = 0; i < values.size(); ++i) columns[i].push_back(values[i]);
  }
  std::vector<Scale> scales(columns.size());
  std::transform(columns.begin(), columns.end(), scales.begin(), Scale::of);
  return scales;
}

}  // namespace

Dataset::Dataset(const Settings& settings) {
  const Task& task = settings.task;
  const std::vector<Reading>& readings = settings.series->readings();
  const auto early = std::span(readings).first(split(settings));
  const Period kept = settings.clean ? cleaned(training_, early, settings) : training_;

  const auto changes_in = [&](const Period& period) {
    std::vector<double> changes = period.targets;
    for (std::size_t i = 0; i < changes.size(); ++i) {
      changes[i] -= task.base(readings[period.lasts[i]]);
    }
    return changes;
  };
  untrained_ = {task, feature_scales(task, early)};
  untrained_.scales.push_back(Scale::of(changes_in(kept)));
  table_ = untrained_.table(*settings.series);

  const auto samples_of = [&](const Period& period) {
    const std::vector<double> changes = changes_in(period);
    std::vector<learning::Sample> samples(changes.size());
    for (std::size_t i = 0; i < changes.size(); ++i) {
      samples[i] = {period.lasts[i] + 1 - task.window,
                    untrained_.scales.back().applied(changes[i])};
    }
    return samples;
  };
  kept_ = samples_of(kept);
  held_ = samples_of(validation_);
}

std::size_t Dataset::split(const Settings& settings) {
  const Series& series = *settings.series;
  const std::vector<Reading>& readings = series.readings();
  if (readings.empty()) refuse(settings, "training");
  const Task& task = settings.task;
  const std::int64_t validation_start = series.time_after(settings.training_share());
  const std::int64_t test_start = series.time_after(1 - settings.test_share);

  const Signal signal = signal_named(task.target);
  for (std::size_t last = 0; last < readings.size(); ++last) {
    const std::int64_t time = readings[last].time + 60 * task.horizon;
    const std::optional<std::size_t> target = series.reading_at(time);
    if (!target || !series.ends_run(last, task.window)) continue;
    Period& period =
        time < validation_start ? training_ : (time < test_start ? validation_ : test_);
    period.lasts.push_back(last);
    period.targets.push_back(readings[*target].values[signal]);
  }
  if (training_.lasts.empty()) refuse(settings, "training");
  if (validation_.lasts.empty()) refuse(settings, "validation");
  if (test_.lasts.empty()) refuse(settings, "test");
  return std::ranges::lower_bound(readings, validation_start, {}, &Reading::time) -
         readings.begin();
}

}  // namespace skerry::forecast
