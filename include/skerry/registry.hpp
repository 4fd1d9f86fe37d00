#pragma once

#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "skerry/algorithm.hpp"
#include "skerry/options.hpp"
#include "skerry/problem.hpp"

namespace skerry {

/// What an algorithm asks of a problem. A job that pairs the wrong two is refused.
struct Needs {
  bool layout = false;
  bool gradient = false;
  bool choices = false;   ///< All variables are categorical. With `layout`, either will do.
  std::string problem{};  ///< If set, it can search this type of problem alone.
  bool partial = false;   ///< The layout can be scored with points missing.
  Extras extras{};
};

struct AlgorithmInfo {
  std::string name;  ///< A name is in lower case, with hyphens.
  std::string summary;
  std::string source;  ///< This cites the paper that defines the method.
  Needs needs{};
  /// An algorithm that is not multi-objective pursues the first objective of a problem with
  /// several.
  bool multi_objective = false;
  /// This says whether it can search a layout whose count is free, and so take migrants of any
  /// count.
  bool free_count = false;
};

struct AlgorithmEntry {
  AlgorithmInfo info;
  std::function<void(Options&)> declare;
  std::function<std::unique_ptr<Algorithm>(Options&, const Problem&)> make;
};

struct ProblemEntry {
  std::string name;
  std::string summary;
  std::function<void(Options&)> declare;
  std::function<std::unique_ptr<Problem>(Options&)> make;
  std::vector<AlgorithmEntry> searches{};  ///< Only this problem can use these algorithms.
  /// `skerry predict` calls this with a model that `Problem::save_trained` saved and the user's
  /// rows. It returns CSV.
  std::function<std::string(const State& model, const InputFile& rows)> predict{};
};

/// `T` is built from a `T::Settings` (see `read_settings`) and the problem, which outlives it.
/// Construction must be quick: `skerry check` builds every island.
/// Methods that differ by an option are entries of one `T` with other `defaults`.
template <class T>
AlgorithmEntry algorithm_entry(AlgorithmInfo info, const typename T::Settings& defaults = {}) {
  return {std::move(info),
          [defaults](Options& options) { typename T::Settings(defaults).declare(options); },
          [defaults](Options& options, const Problem& problem) -> std::unique_ptr<Algorithm> {
            return std::make_unique<T>(read_settings_over(defaults, options, problem), problem);
          }};
}

/// `T` is built from a `T::Settings`. Leave costly tables to the first evaluation, so that
/// `skerry check` and `skerry status` stay instant.
template <class T>
ProblemEntry problem_entry(std::string name, std::string summary) {
  return {std::move(name), std::move(summary),
          [](Options& options) { typename T::Settings().declare(options); },
          [](Options& options) -> std::unique_ptr<Problem> {
            return std::make_unique<T>(read_settings<typename T::Settings>(options));
          }};
}

/// The algorithms and problems that jobs can name.
struct Registry {
  std::vector<AlgorithmEntry> algorithms;
  std::vector<ProblemEntry> problems;
};

std::vector<AlgorithmEntry> built_in_algorithms();
std::vector<ProblemEntry> built_in_problems();

}  // namespace skerry
