#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <span>
#include <vector>

#include "archipelago/local_evaluator.hpp"

namespace skerry {

/// Gets an island's evaluations made: by its own rank, by its spare ranks, or from the journal. An
/// evaluation follows from the design alone, so the island cannot tell which.
///
/// Spare ranks work ahead through the algorithm's batch, so neither a step's end nor an epoch's
/// holds them up.
class EvaluationPool {
 public:
  /// `attend` reads the rank's messages, and may throw.
  EvaluationPool(std::size_t island, const std::vector<std::size_t>& helpers, LocalEvaluator& local,
                 Messenger& messenger, std::function<void()> attend);

  /// With the island's own rank.
  [[nodiscard]] std::size_t size() const { return helpers_.size() + 1; }

  /// As `Evaluator::Delegate`. `serial` is how many evaluations the island has made.
  void evaluate(std::span<Solution> batch, std::span<const Solution> later, std::size_t serial);
  /// From the journal.
  void remember(Trial trial);
  void handle(Reply reply);
  /// The model has shown that it lets the rank read its messages while it works.
  void note_attentive() { depth_ = 1; }

 private:
  struct Task {
    enum class Stage { waiting, running, done };

    Solution solution;
    Stage stage = Stage::waiting;
  };

  struct Helper {
    std::size_t rank = 0;
    std::size_t backlog = 0;
  };

  void expect(const Solution& solution, std::size_t serial);
  std::map<std::size_t, Task>::iterator first_waiting();
  void hand_out();

  const std::size_t island_;
  LocalEvaluator& local_;
  Messenger& messenger_;
  const std::function<void()> attend_;
  std::vector<Helper> helpers_;
  std::map<std::size_t, Task> tasks_;  ///< By serial.
  /// While an evaluation of its own keeps this rank from its messages, each helper needs a second
  /// design.
  std::size_t depth_ = 2;
};

}  // namespace skerry
