#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "skerry/options.hpp"
#include "skerry/problem.hpp"

namespace skerry {

/// The keys above a job's first table.
struct RunSettings {
  std::uint64_t seed = 1;
  std::optional<std::size_t> islands;
  std::string history;
  std::optional<std::size_t> front;
  std::vector<std::string> initial;

  void declare(Options& options);
  void resolve(Options& options, const Problem& problem, std::size_t default_islands);
};

struct StopSettings {
  std::optional<std::size_t> evaluations;
  std::string time;
  std::optional<double> target;
  std::optional<double> seconds;  ///< `time`, parsed.

  void declare(Options& options);
  void resolve(Options& options);
  [[nodiscard]] bool any() const { return evaluations || seconds || target; }
  bool operator==(const StopSettings&) const = default;
};

/// Rank 0 takes this long for the record that each island sends after each epoch, nominally.
inline constexpr double kRecordSeconds = 50e-6;

struct MigrationSettings {
  std::string topology = "ring";
  std::size_t elites = 2;
  std::optional<std::size_t> interval;
  std::optional<std::size_t> first_interval;
  std::size_t neighbours = 1;
  bool adapt = false;
  std::string mode = "synchronous";

  [[nodiscard]] bool is_asynchronous() const { return mode.front() == 'a'; }
  /// An island's work in this epoch, in evaluations.
  [[nodiscard]] std::size_t interval_in(std::size_t epoch) const;
  /// About how many epochs an island takes for its first `work` evaluations.
  [[nodiscard]] double epochs_for(double work) const;
  /// The most islands that one sends to, or hears from.
  [[nodiscard]] std::size_t neighbours_among(std::size_t islands) const;
  void declare(Options& options);
  void resolve(Options& options, const Problem& problem, bool islands_are_listed,
               std::size_t islands);
};

struct CheckpointSettings {
  std::string every = "auto";
  std::optional<double> seconds;  ///< `every`, parsed; nothing for "auto".

  void declare(Options& options);
  void resolve(Options& options);
};

/// Seconds in a time that the user wrote at `origin`, or an InputError.
double required_duration(const std::string& text, const Origin& origin);

}  // namespace skerry
