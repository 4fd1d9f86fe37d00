#include "archipelago/worker.hpp"

#include <limits>
#include <utility>

namespace skerry {

Worker::Worker(const Job& job, Post& post, const std::vector<State>& saved)
    : job_(job), post_(post), topology_(job.migration.topology, job.islands.size(), job.run.seed) {
  for (std::size_t index = 0; index < job.islands.size(); ++index) {
    if (rank_of(index, post.ranks()) != post.rank()) continue;
    auto island = std::make_unique<Island>(job, index, topology_);
    if (!saved.empty()) Archive::restore(*island, saved.at(islands_.size()));
    send(island->recent_parcels());
    islands_.push_back(std::move(island));
  }
}

void Worker::handle(Parcel parcel) {
  Island& target = *islands_.at(parcel.target / post_.ranks());
  target.deliver(std::move(parcel));
}

void Worker::handle(Grant grant) {
  grant_ = std::move(grant);
  for (const auto& island : islands_) report_if_stalled(*island);
}

void Worker::handle(const SnapshotRequest& request) {
  halted_ = request.halt;
  for (const auto& island : islands_) {
    post_.send(0, Snapshot{Archive::save(*island), stamped(island->open_epoch())});
  }
}

void Worker::handle(ConfirmRequest request) { to_confirm_.push_back(std::move(request)); }

bool Worker::advance() {
  if (!to_confirm_.empty()) {
    const ConfirmRequest& request = to_confirm_.front();
    post_.send(0, Confirmation{request.index, job_.problem->report(request.design)});
    to_confirm_.pop_front();
    return true;
  }
  if (halted_) return false;

  bool closed = false;
  Island* next = nullptr;
  for (const auto& island : islands_) {
    if (island->can_close_epoch()) {
      post_.send(0, stamped(island->close_epoch()));
      closed = true;
    }
    if (!island->has_work() || island->evaluations_in_epoch() >= cap_of(*island)) continue;
    // The island furthest behind is the one that others may be waiting for.
    if (next == nullptr || island->epoch() < next->epoch()) next = island.get();
  }
  if (next == nullptr) return closed;
  send(next->work(cap_of(*next)));
  report_if_stalled(*next);
  return true;
}

std::size_t Worker::cap_of(const Island& island) const {
  if (island.epoch() < grant_.limit) return std::numeric_limits<std::size_t>::max();
  return island.epoch() == grant_.limit && !grant_.caps.empty() ? grant_.caps[island.index()] : 0;
}

void Worker::report_if_stalled(const Island& island) {
  if (grant_.caps.empty() || island.epoch() != grant_.limit || !island.has_work()) return;
  if (island.evaluations_in_epoch() < cap_of(island)) return;
  post_.send(0, Stalled{island.index(), island.evaluations_in_epoch()});
}

void Worker::send(std::vector<Parcel> parcels) {
  for (Parcel& parcel : parcels) {
    const std::size_t rank = rank_of(parcel.target, post_.ranks());
    post_.send(rank, std::move(parcel));
  }
}

EpochRecord Worker::stamped(EpochRecord record) const {
  record.rank = post_.rank();
  return record;
}

}  // namespace skerry
