#pragma once

#include <deque>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "archipelago/island.hpp"
#include "archipelago/local_evaluator.hpp"
#include "archipelago/rank_map.hpp"

namespace skerry {

/// Runs one rank's islands as far as the coordinator allows, or evaluates for another rank's.
///
/// While it waits, on spare ranks or within a long evaluation, it has the rank read its messages.
/// So any `handle` may be called from within `advance`.
class Worker {
 public:
  /// Reads the messages that have come. The flag says that an evaluation is under way.
  using MessageReader = std::function<void(bool)>;

  /// In a resumed run each island waits for its `SavedIsland` or `NewIsland`.
  Worker(const Job& job, Messenger& messenger, bool is_resumed, MessageReader read_messages);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker() { job_.problem->set_attendant({}); }

  void handle(SavedIsland saved);
  void handle(NewIsland joining);
  void handle(MigrantMessage message);
  void handle(Grant grant);
  void handle(const BudgetGrant& grant);
  void handle(const SnapshotRequest& request);
  void handle(Assignment assignment) { assigned_.push_back(std::move(assignment.trial)); }
  void handle(Reply reply) {
    const std::size_t island = reply.trial.island;
    local_island(island).pool->handle(std::move(reply));
  }
  void handle(ConfirmRequest request) { to_confirm_.push_back(std::move(request)); }
  void handle(Probe probe) { probe_ = std::move(probe.design); }
  void handle(const Quit& /*quit*/) { has_quit_ = true; }

  /// Does one piece of work, a short one if the model allows. Returns false if there was none.
  bool advance();
  [[nodiscard]] bool has_quit() const { return has_quit_; }

 private:
  struct LocalIsland {
    std::unique_ptr<EvaluationPool> pool;  ///< Null if the island has nothing to gain from one.
    std::unique_ptr<Island> island;
    bool is_ready = false;
    // In an asynchronous run: the most evaluations in all, and whether it has asked for more.
    std::size_t allowed = 0;
    bool has_asked = false;
  };

  LocalIsland& local_island(std::size_t island) { return islands_.at(rank_map_.place_of(island)); }
  void begin(LocalIsland& hosted);
  bool advance_islands();
  void step(LocalIsland& hosted);
  void evaluate_assigned();
  /// Runs `work`, during which the rank stays in touch. Returns false if a stop cut it short.
  bool attended(const std::function<void()>& work);
  void attend(bool from_model);
  void report_if_slow();

  /// How many evaluations the island may have made in its current epoch.
  [[nodiscard]] std::size_t cap_of(const LocalIsland& hosted) const;
  void report_if_stalled(LocalIsland& hosted);
  void send(std::vector<MigrantMessage> messages);
  void send_snapshot(Snapshot snapshot);

  const Job& job_;
  Messenger& messenger_;
  const MessageReader read_messages_;
  const RankMap rank_map_;
  const bool is_costly_;
  Routes routes_;
  LocalEvaluator local_;
  std::vector<LocalIsland> islands_;
  Grant grant_;
  bool halted_ = false;
  bool has_quit_ = false;
  Design probe_;
  std::deque<Trial> assigned_;
  std::deque<ConfirmRequest> to_confirm_;

  // An island cannot be saved within a step. With a costly model it is saved before each, and the
  // journal has the rest. Otherwise its snapshot waits for the step's end.
  LocalIsland* stepping_ = nullptr;
  std::optional<Snapshot> before_step_;
  bool owes_snapshot_ = false;
  bool is_attending_ = false;
  std::exception_ptr error_in_poll_;
  Stopwatch since_poll_;
};

}  // namespace skerry
