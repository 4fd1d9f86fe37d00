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
  bool choices = false;   ///< Every variable a choice. With `layout` too, either one will do.
  std::string problem{};  ///< The one type of problem that it can search.
  bool partial = false;   ///< A layout that can be scored with points missing.
  Extras extras{};
};

struct AlgorithmInfo {
  std::string name;  ///< Lower case with hyphens.
  std::string summary;
  std::string source;  ///< The paper.
  Needs needs{};
  /// If not, it pursues the first objective of a problem that has several.
  bool multi_objective = false;
  /// Whether it can search a layout whose count is free, and so take migrants of any count.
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
  std::vector<AlgorithmEntry> searches{};  ///< That only this problem can use.
  /// For `skerry predict`: CSV from a model that `Problem::save_trained` saved, and the user's
  /// rows.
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

/// All that jobs can name.
struct Registry {
  std::vector<AlgorithmEntry> algorithms;
  std::vector<ProblemEntry> problems;
};

std::vector<AlgorithmEntry> built_in_algorithms();
std::vector<ProblemEntry> built_in_problems();

}  // namespace skerry
