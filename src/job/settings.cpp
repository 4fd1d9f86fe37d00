#include "job/settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "skerry/duration.hpp"

namespace skerry {
namespace {

constexpr std::size_t kEpochsToDouble = 16;
/// Four islands are then fully connected, and news takes two more epochs for each tenfold count.
constexpr std::size_t kRegionNeighbours = 3;
constexpr double kFirstEpochSeconds = 2e-3;

std::string not_a_time(const std::string& text) {
  return fmt::format("\"{}\" is not a time; write one like 90s, 10m, 1h30m, 3d or 12:00:00", text);
}

double duration_of(const Options& options, std::string_view key, const std::string& text) {
  const std::optional<double> seconds = parse_duration(text);
  if (!seconds) options.fail(key, not_a_time(text));
  return *seconds;
}

/// How many things at `price` seconds each fit into `seconds`, within limits.
std::size_t affordable(double seconds, double price, double least, double most) {
  return static_cast<std::size_t>(std::clamp(seconds / price, least, most));
}

}  // namespace

double required_duration(const std::string& text, const Origin& origin) {
  const std::optional<double> seconds = parse_duration(text);
  if (!seconds) throw InputError(origin, not_a_time(text));
  return *seconds;
}

void RunSettings::declare(Options& options) {
  options.number("seed", seed, {0}, {"Every random draw of the run follows from it."});
  options.number("islands", islands, {1, 100'000},
                 {"How many islands; the portfolio, or the [[island]] tables, repeat to fill them.",
                  "the [[island]] tables, or the least multiple of the ranks that is 4 or more; "
                  "for a free count of turbines, at most one for each 3000 evaluations"});
  options.choice(
      "history", history, {"full", "objectives", "improvements"},
      {"What history.h5 keeps of each evaluation: its design and values, its values, or "
       "nothing unless it improved.",
       "objectives, or improvements if an evaluation or a move takes under 20 microseconds"});
  options.number("front", front, {2, 10'000},
                 {"With several objectives, the most designs that the reported front holds.",
                  "100, or as many as the exact model confirms in 45 s"});
  options.texts(
      "initial", initial,
      {"Designs to start from: design files, fronts, or the folders of earlier runs.", "none"});
}

void RunSettings::resolve(Options& /*options*/, const Problem& problem,
                          std::size_t default_islands) {
  const Prices prices = problem.prices();
  if (!islands) islands = default_islands;
  if (history.empty()) history = prices.least() < 20e-6 ? "improvements" : "objectives";
  if (!front && problem.objectives().size() > 1)
    front = affordable(45, std::max(prices.report, 1e-9), 10, 100);
}

void StopSettings::declare(Options& options) {
  options.number("evaluations", evaluations, {1, 1e15},
                 {"Evaluations over all islands and launches; met exactly.", "none"});
  options.text("time", time, {"Wall time over all launches, such as \"72h\".", "none"});
  options.number("target", target, {},
                 {"A value of the first objective that is good enough.", "none"});
}

void StopSettings::resolve(Options& options) {
  if (!time.empty()) seconds = duration_of(options, "time", time);
}

void MigrationSettings::declare(Options& options) {
  options.choice("topology", topology, {"ring", "fully-connected", "torus", "random", "none"},
                 {"Which islands each island sends its elites to.",
                  "ring, or random for the default islands of a network or a farm of fixed count, "
                  "with one objective"});
  options.number("elites", elites, {0, 1000}, {"Designs sent to each neighbour after an epoch."});
  options.number(
      "interval", interval, {1, 1e9},
      {"Work of an island in one epoch, in evaluations; a gradient or a move counts by its price.",
       "about a tenth of a second, from 10 to 1000, or more if the problem asks; 2 if an "
       "evaluation takes half a second"});
  options.number("first_interval", first_interval, {1, 1e9},
                 {"Work in the first epoch. Each later one is longer by a sixteenth of this, up to "
                  "'interval'.",
                  "'interval', or less for the default islands of a network or a "
                  "farm of fixed count, with one objective"});
  options.number("neighbours", neighbours, {1, 1000},
                 {"How many islands each sends to, in a ring or random topology.",
                  "1, or 3 where the topology is random by default"});
  options.flag(
      "adapt", adapt,
      {"Whether an island takes up a neighbour's algorithm while that gains far more.",
       "true for a farm's default islands with one objective, but for a wave farm's power"});
  options.choice("mode", mode, {"synchronous", "asynchronous"},
                 {"Asynchronous islands never wait for each other, which suits evaluations of very "
                  "uneven cost, but the run cannot be repeated bit for bit."});
}

void MigrationSettings::resolve(Options& options, const Problem& problem, bool islands_are_listed,
                                std::size_t islands) {
  const bool has_one_objective = problem.objectives().size() == 1;
  // With a table of pairs the default islands differ only in their hops, and gain most by that.
  if (!options.given("adapt"))
    adapt = !islands_are_listed && has_one_objective && problem.layout() != nullptr &&
            !problem.extras().pairs;
  if (adapt && !has_one_objective) {
    options.fail("adapt", "'adapt' compares gains in one objective, and this job has several");
  }
  const Prices prices = problem.prices();
  if (!interval) {
    interval = std::max(affordable(0.1, prices.evaluation, prices.evaluation < 0.5 ? 10 : 2, 1000),
                        affordable(prices.epoch, prices.evaluation, 1, 1e6));
  }
  if (!islands_are_listed && has_one_objective && problem.extras().regions) {
    // News then reaches all islands in a few epochs, and a short run has many of those.
    if (!options.given("topology")) {
      topology = "random";
      if (!options.given("neighbours")) neighbours = kRegionNeighbours;
    }
    if (!first_interval && !options.given("interval")) {
      const double seconds = std::max({kFirstEpochSeconds, 2 * prices.gradient, prices.epoch / 3,
                                       kRecordSeconds * static_cast<double>(islands)});
      first_interval = affordable(seconds, prices.evaluation, 1, static_cast<double>(*interval));
    }
  }
}

std::size_t MigrationSettings::neighbours_among(std::size_t islands) const {
  if (topology == "none") return 0;
  if (topology == "fully-connected") return islands - 1;
  return std::min(topology == "torus" ? 4 : neighbours, islands - 1);
}

double MigrationSettings::epochs_for(double work) const {
  const auto full = static_cast<double>(*interval);
  const auto first = static_cast<double>(interval_in(0));
  constexpr auto kDoubling = static_cast<double>(kEpochsToDouble);
  const double rising = std::min(work, kDoubling * (full / first - 1) * (full + first) / 2);
  return kDoubling * (std::sqrt(1 + 2 * rising / (kDoubling * first)) - 1) + (work - rising) / full;
}

std::size_t MigrationSettings::interval_in(std::size_t epoch) const {
  return first_interval
             ? std::min(*interval, *first_interval + *first_interval * epoch / kEpochsToDouble)
             : *interval;
}

void CheckpointSettings::declare(Options& options) {
  options.text("every", every,
               {"Time between checkpoints, such as \"5m\". \"auto\" is 10 s, or 100 times as long "
                "as the last one took if that is more."});
}

void CheckpointSettings::resolve(Options& options) {
  if (every != "auto") seconds = duration_of(options, "every", every);
}

}  // namespace skerry
