#include "archipelago/worker.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "storage/packed_state.hpp"

namespace skerry {
namespace {

/// With more islands, a dataset for each field would keep rank 0 writing for too long.
constexpr std::size_t kMostPlainIslands = 16;
/// A model may call `attend` far more often than there can be mail.
constexpr double kLeastMailSeconds = 5e-4;

/// Unwinds a step or an evaluation when the launch stops. No model takes it for an error of its
/// own.
struct Abandoned {};

}  // namespace

Worker::Worker(const Job& job, Post& post, bool is_resumed, Mail read_mail)
    : job_(job),
      post_(post),
      read_mail_(std::move(read_mail)),
      seating_{job.islands.size(), post.ranks()},
      is_costly_(is_costly(*job.problem)),
      topology_(job.migration.topology, job.islands.size(), job.run.seed),
      bench_(job, post) {
  job.problem->set_attendant([this] { attend(true); });
  for (std::size_t index = 0; index < job.islands.size(); ++index) {
    if (seating_.rank_of(index) != post.rank()) continue;
    Seat& seat = seats_.emplace_back();
    std::vector<std::size_t> helpers = seating_.helpers_of(index);
    if (!is_worth_sharing(*job.problem)) helpers.clear();
    if (is_costly_ || !helpers.empty() || job.problem->failure_limit() > 0) {
      seat.crew = std::make_unique<Crew>(index, helpers, bench_, post, [this] { attend(false); });
    }
    seat.island = std::make_unique<Island>(job, index, topology_, seat.crew.get());
    if (!is_resumed) begin(seat);
  }
}

void Worker::begin(Seat& seat) {
  seat.is_ready = true;
  if (!job_.migration.is_asynchronous()) send(seat.island->recent_parcels());
}

void Worker::handle(SavedIsland saved) {
  Seat& seat = seat_of(saved.island);
  Archive::restore(*seat.island, unpacked(std::move(saved.fields)));
  for (Trial& trial : saved.journal) {
    if (seat.crew) seat.crew->remember(std::move(trial));
  }
  begin(seat);
}

void Worker::handle(Parcel parcel) {
  Island& target = *seat_of(parcel.target).island;
  target.deliver(std::move(parcel));
}

void Worker::handle(Grant grant) {
  grant_ = std::move(grant);
  for (Seat& seat : seats_) report_if_stalled(seat);
}

void Worker::handle(const Allowance& allowance) {
  Seat& seat = seat_of(allowance.island);
  seat.allowed = allowance.evaluations;
  seat.has_asked = false;
}

void Worker::handle(const SnapshotRequest& request) {
  halted_ = request.halt;
  for (Seat& seat : seats_) {
    if (&seat != stepping_) {
      send_snapshot(seat.island->snapshot());
    } else if (before_step_) {
      send_snapshot(*before_step_);
    } else {
      owes_snapshot_ = true;
    }
  }
}

void Worker::send_snapshot(Snapshot snapshot) {
  if (job_.islands.size() > kMostPlainIslands) snapshot.fields = packed(snapshot.fields);
  if (!halted_) snapshot.open_epoch = {};
  snapshot.open_epoch.rank = post_.rank();
  post_.send_up(std::move(snapshot));
}

bool Worker::advance() {
  since_mail_ = {};
  if (!to_confirm_.empty()) {
    const ConfirmRequest& request = to_confirm_.front();
    post_.send_up(Confirmation{request.index, job_.problem->report(request.design)});
    to_confirm_.pop_front();
    return true;
  }
  if (!probe_.empty() && !halted_) {
    attended([&] { bench_.probe(std::exchange(probe_, {})); });
    return true;
  }
  // An island that owes a snapshot needs its helpers to complete its step.
  if (!assigned_.empty() && !(halted_ && is_costly_)) {
    evaluate_assigned();
    return true;
  }
  return !halted_ && advance_islands();
}

bool Worker::advance_islands() {
  bool closed = false;
  Seat* next = nullptr;
  for (Seat& seat : seats_) {
    if (!seat.is_ready) continue;
    Island& island = *seat.island;
    if (island.can_close_epoch()) {
      EpochRecord record = island.close_epoch();
      record.rank = post_.rank();
      post_.send_up(std::move(record));
      closed = true;
    }
    if (job_.migration.is_asynchronous()) report_if_stalled(seat);
    if (!island.has_work() || island.evaluations_in_epoch() >= cap_of(seat)) continue;
    // The island furthest behind is the one that others may be waiting for.
    if (next == nullptr || island.epoch() < next->island->epoch()) next = &seat;
  }
  if (next == nullptr) return closed;
  step(*next);
  return true;
}

void Worker::step(Seat& seat) {
  if (is_costly_) before_step_ = seat.island->snapshot();
  stepping_ = &seat;
  if (!attended([&] { send(seat.island->work(cap_of(seat))); })) return;
  stepping_ = nullptr;
  if (!seat.crew) bench_.report_failure();
  if (std::exchange(owes_snapshot_, false)) send_snapshot(seat.island->snapshot());
  report_if_stalled(seat);
}

void Worker::evaluate_assigned() {
  Trial trial = std::move(assigned_.front());
  assigned_.pop_front();
  if (!attended([&] { bench_.evaluate(trial); })) return;
  const std::size_t owner = seating_.rank_of(trial.island);
  post_.send(owner, Reply{std::move(trial), post_.rank()});
}

bool Worker::attended(const std::function<void()>& work) {
  is_attending_ = true;
  try {
    work();
  } catch (const Abandoned&) {
    is_attending_ = false;
    if (error_in_mail_) std::rethrow_exception(error_in_mail_);
    return false;
  }
  is_attending_ = false;
  report_if_deaf();
  return true;
}

void Worker::report_if_deaf() {
  constexpr double kNoticeableSeconds = 0.02;
  const double seconds = since_mail_.seconds();
  if (seconds > kNoticeableSeconds) post_.send_up(Deaf{seconds});
}

void Worker::attend(bool from_model) {
  if (!is_attending_ || (from_model && since_mail_.seconds() < kLeastMailSeconds)) return;
  if (from_model && stepping_ != nullptr && stepping_->crew) stepping_->crew->note_attentive();
  report_if_deaf();
  is_attending_ = false;  // The coordinator may call the exact model.
  try {
    read_mail_(from_model);
  } catch (...) {
    error_in_mail_ = std::current_exception();
  }
  is_attending_ = true;
  since_mail_ = {};
  if (error_in_mail_ || has_quit_ || (halted_ && is_costly_)) throw Abandoned{};
}

std::size_t Worker::cap_of(const Seat& seat) const {
  const Island& island = *seat.island;
  if (job_.migration.is_asynchronous()) {
    const std::size_t earlier = island.evaluations() - island.evaluations_in_epoch();
    return seat.allowed - std::min(seat.allowed, earlier);
  }
  if (island.epoch() < grant_.limit) return std::numeric_limits<std::size_t>::max();
  return island.epoch() == grant_.limit && !grant_.caps.empty() ? grant_.caps[island.index()] : 0;
}

void Worker::report_if_stalled(Seat& seat) {
  const Island& island = *seat.island;
  if (&seat == stepping_ || !island.has_work() || island.evaluations_in_epoch() < cap_of(seat))
    return;
  if (job_.migration.is_asynchronous()) {
    if (!std::exchange(seat.has_asked, true))
      post_.send_up(Stalled{island.index(), island.evaluations()});
  } else if (!grant_.caps.empty() && island.epoch() == grant_.limit) {
    post_.send_up(Stalled{island.index(), island.evaluations_in_epoch()});
  }
}

void Worker::send(std::vector<Parcel> parcels) {
  for (Parcel& parcel : parcels) {
    const std::size_t rank = seating_.rank_of(parcel.target);
    post_.send(rank, std::move(parcel));
  }
}

}  // namespace skerry
