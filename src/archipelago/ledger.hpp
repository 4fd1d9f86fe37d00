#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <vector>

#include "archipelago/front.hpp"
#include "job/job.hpp"
#include "storage/history_rows.hpp"

namespace skerry {

/// The run's results so far. Records enter in order of epoch, then island, whichever rank made
/// them and whenever they came, so nothing here depends on timing. In an asynchronous run they
/// enter as they come.
class Ledger {
 public:
  explicit Ledger(const Job& job);

  /// Enters a record and adds its rows to the history.
  void enter(const EpochRecord& record, HistoryRows& rows);
  /// After every island's record of the epoch; in an asynchronous run, after any records.
  void close_epoch();

  /// How many epochs every island has completed.
  [[nodiscard]] std::size_t epochs() const { return epochs_; }
  [[nodiscard]] std::size_t evaluations() const { return evaluations_; }
  [[nodiscard]] std::size_t evaluations_of(std::size_t island) const {
    return tallies_[island].evaluations;
  }
  /// The epoch in which the exact model first confirmed the job's target.
  [[nodiscard]] std::optional<std::size_t> target_epoch() const;

  /// The design that met it.
  [[nodiscard]] const Design& target_design() const { return target_design_; }

  /// Its values are the search model's, and its times are zero.
  [[nodiscard]] Summary summary() const;

  void state(Archive& archive);

 private:
  void add_missing_islands();
  void check_target();

  const Job* job_;
  std::vector<IslandTally> tallies_;
  Front front_;
  Line line_;                           ///< Of the best design.
  std::vector<std::size_t> epochs_of_;  ///< Each island, in an asynchronous run.
  std::size_t epochs_ = 0;
  std::size_t evaluations_ = 0;

  double target_ = std::numeric_limits<double>::quiet_NaN();  ///< That the next four are about.
  bool target_reached_ = false;
  std::size_t target_epoch_ = 0;
  Design target_design_;
  double search_bias_ = 0;  ///< How much the search model flattered the last design checked.
};

}  // namespace skerry
