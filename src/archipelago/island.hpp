#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "archipelago/algorithm_switcher.hpp"
#include "archipelago/evaluation_pool.hpp"
#include "archipelago/front.hpp"
#include "archipelago/initial_designs.hpp"
#include "archipelago/lineage.hpp"
#include "archipelago/messages.hpp"
#include "archipelago/routes.hpp"
#include "job/job.hpp"

namespace skerry {

/// One algorithm working through its epochs. An epoch is: work, send elites, take in the elites
/// that were sent one epoch before. All of it follows from the seed and from those migrants, and
/// it can be saved between any two evaluations. In an asynchronous run it takes in each
/// neighbour's latest elites instead, and waits for none.
class Island {
 public:
  /// Without a `pool` it calls the problem itself.
  Island(const Job& job, std::size_t index, Routes& routes, EvaluationPool* pool);
  Island(const Island&) = delete;
  Island& operator=(const Island&) = delete;

  [[nodiscard]] std::size_t index() const { return record_.island; }
  [[nodiscard]] std::size_t epoch() const { return record_.epoch; }
  [[nodiscard]] std::size_t evaluations_in_epoch() const { return record_.evaluations; }
  [[nodiscard]] std::size_t evaluations() const {
    return earlier_evaluations_ + record_.evaluations;
  }
  [[nodiscard]] bool has_work() const { return work_left() > 0; }

  /// Works for a few milliseconds at most, keeping the epoch's evaluations within `cap`. Returns
  /// the elites to send if that completed the epoch's work.
  std::vector<MigrantMessage> work(std::size_t cap);

  /// Begins an island that is added to a run. The seeds are offered to its algorithm as migrants.
  void join(std::vector<Seed> seeds);
  /// The front of an island's own designs, from its saved state.
  static std::vector<Seed> saved_elites(const Job& job, std::size_t index, const State& saved);

  /// Repeats and messages that are no longer needed do no harm.
  void deliver(MigrantMessage message);
  /// What it sent lately. After a resume its neighbours may still be waiting for these.
  std::vector<MigrantMessage> recent_messages();

  /// Whether the work is done and the migrants have come.
  bool can_close_epoch();
  EpochRecord close_epoch();
  /// With the record that the epoch would have if the run ended here.
  Snapshot snapshot();

  void state(Archive& archive);

 private:
  struct Sent {
    std::size_t epoch = 0;
    Solution elite;
    std::size_t method = 0;
    double gain = 0;
    Line line{};

    static void columns(Archive& archive, std::vector<Sent>& sent);
  };

  [[nodiscard]] double work_left() const;
  [[nodiscard]] bool is_whole(const Solution& solution) const;
  void observe(const Solution& solution, Evaluator::Kind kind);
  void add_objectives(std::vector<double>& to, const Solution& solution) const;
  void add_improvement(EpochRecord& record, const Solution& solution, std::size_t at) const;
  void drop_last_improvement();
  void add_front_gains(EpochRecord& record, Front& front) const;
  void offer_initial_designs();
  void offer_seeds();
  std::vector<std::size_t> awaited_sources();
  void take_in(const MigrantMessage& message);
  bool take_in(std::size_t source, const Solution& migrant, const Line& line);
  std::vector<MigrantMessage> messages_of(std::size_t epoch);

  const Job& job_;
  Routes& routes_;
  const bool keeps_values_;
  const bool keeps_designs_;
  const bool has_free_count_;
  const double evaluation_seconds_;
  const double gradient_price_;  ///< In evaluations.
  const double slice_;           ///< The most evaluations in one step.
  const bool is_costly_;
  Evaluator evaluator_;

  InitialDesigns initial_designs_;
  AlgorithmSwitcher switcher_;
  std::optional<Lineage> lineage_;
  Random random_;
  EpochRecord record_;
  double charged_ = 0;             ///< In this epoch, in evaluations.
  bool improved_by_edit_ = false;  ///< Of this epoch's last improvement.
  std::size_t earlier_evaluations_ = 0;
  Front front_;  ///< Of its own evaluations.
  std::vector<Sent> sent_;
  std::vector<Seed> seeds_;  ///< Those that its algorithm has yet to take in.
  /// By epoch and source. Not saved: on resuming the sources send again.
  std::map<std::pair<std::size_t, std::size_t>, MigrantMessage> inbox_;
};

}  // namespace skerry
