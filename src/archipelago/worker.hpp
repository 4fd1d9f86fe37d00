#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "archipelago/island.hpp"
#include "archipelago/post.hpp"

namespace skerry {

/// Runs one rank's islands as far as the coordinator allows.
class Worker {
 public:
  /// `saved` has a state for each of this rank's islands, or none for a new run.
  Worker(const Job& job, Post& post, const std::vector<State>& saved);

  void handle(Parcel parcel);
  void handle(Grant grant);
  void handle(const SnapshotRequest& request);
  void handle(ConfirmRequest request);

  /// Does one short piece of work. Returns false if there was none to do.
  bool advance();

 private:
  /// How many evaluations the island may have made in its current epoch.
  [[nodiscard]] std::size_t cap_of(const Island& island) const;
  void report_if_stalled(const Island& island);
  void send(std::vector<Parcel> parcels);
  EpochRecord stamped(EpochRecord record) const;

  const Job& job_;
  Post& post_;
  Topology topology_;
  std::vector<std::unique_ptr<Island>> islands_;
  Grant grant_;
  bool halted_ = false;
  std::deque<ConfirmRequest> to_confirm_;
};

}  // namespace skerry
