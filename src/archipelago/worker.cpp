#include "archipelago/worker.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "storage/packed_state.hpp"

namespace skerry {
namespace {

/// With more islands, a dataset for each field would keep rank 0 writing for too long.
constexpr std::size_t kMostPlainIslands = 16;
/// A model may call `attend` far more often than messages can come.
constexpr double kLeastPollSeconds = 5e-4;

/// Unwinds a step or an evaluation when the launch stops. No model takes it for an error of its
/// own.
struct Abandoned {};

}  // namespace

Worker::Worker(const Job& job, Messenger& messenger, bool is_resumed, MessageReader read_messages)
    : job_(job),
      messenger_(messenger),
      read_messages_(std::move(read_messages)),
      rank_map_{job.islands.size(), messenger.ranks()},
      is_costly_(is_costly(*job.problem)),
      routes_(job),
      local_(job, messenger) {
  job.problem->set_attendant([this] { attend(true); });
  for (std::size_t index = 0; index < job.islands.size(); ++index) {
    if (rank_map_.rank_of(index) != messenger.rank()) continue;
    LocalIsland& hosted = islands_.emplace_back();
    std::vector<std::size_t> helpers = rank_map_.helpers_of(index);
    if (!is_worth_sharing(*job.problem)) helpers.clear();
    if (is_costly_ || !helpers.empty() || job.problem->failure_limit() > 0) {
      hosted.pool = std::make_unique<EvaluationPool>(index, helpers, local_, messenger,
                                                     [this] { attend(false); });
    }
    hosted.island = std::make_unique<Island>(job, index, routes_, hosted.pool.get());
    if (!is_resumed) begin(hosted);
  }
}

void Worker::begin(LocalIsland& hosted) {
  hosted.is_ready = true;
  if (!job_.migration.is_asynchronous()) send(hosted.island->recent_messages());
}

void Worker::handle(SavedIsland saved) {
  LocalIsland& hosted = local_island(saved.island);
  Archive::restore(*hosted.island, unpacked(std::move(saved.fields)));
  for (Trial& trial : saved.journal) {
    if (hosted.pool) hosted.pool->remember(std::move(trial));
  }
  begin(hosted);
}

void Worker::handle(NewIsland joining) {
  LocalIsland& hosted = local_island(joining.island);
  hosted.island->join(std::move(joining.seeds));
  begin(hosted);
}

void Worker::handle(MigrantMessage message) {
  Island& target = *local_island(message.target).island;
  target.deliver(std::move(message));
}

void Worker::handle(Grant grant) {
  grant_ = std::move(grant);
  for (LocalIsland& hosted : islands_) report_if_stalled(hosted);
}

void Worker::handle(const BudgetGrant& grant) {
  LocalIsland& hosted = local_island(grant.island);
  hosted.allowed = grant.evaluations;
  hosted.has_asked = false;
}

void Worker::handle(const SnapshotRequest& request) {
  halted_ = request.halt;
  for (LocalIsland& hosted : islands_) {
    if (&hosted != stepping_) {
      send_snapshot(hosted.island->snapshot());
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
  snapshot.open_epoch.rank = messenger_.rank();
  messenger_.send_up(std::move(snapshot));
}

bool Worker::advance() {
  since_poll_ = {};
  if (!to_confirm_.empty()) {
    const ConfirmRequest& request = to_confirm_.front();
    messenger_.send_up(Confirmation{request.index, job_.problem->report(request.design)});
    to_confirm_.pop_front();
    return true;
  }
  if (!probe_.empty() && !halted_) {
    attended([&] { local_.probe(std::exchange(probe_, {})); });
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
  LocalIsland* next = nullptr;
  for (LocalIsland& hosted : islands_) {
    if (!hosted.is_ready) continue;
    Island& island = *hosted.island;
    if (island.can_close_epoch()) {
      EpochRecord record = island.close_epoch();
      record.rank = messenger_.rank();
      messenger_.send_up(std::move(record));
      closed = true;
    }
    if (job_.migration.is_asynchronous()) report_if_stalled(hosted);
    if (!island.has_work() || island.evaluations_in_epoch() >= cap_of(hosted)) continue;
    // The island furthest behind is the one that others may be waiting for.
    if (next == nullptr || island.epoch() < next->island->epoch()) next = &hosted;
  }
  if (next == nullptr) return closed;
  step(*next);
  return true;
}

void Worker::step(LocalIsland& hosted) {
  if (is_costly_) before_step_ = hosted.island->snapshot();
  stepping_ = &hosted;
  if (!attended([&] { send(hosted.island->work(cap_of(hosted))); })) return;
  stepping_ = nullptr;
  if (!hosted.pool) local_.report_failure();
  if (std::exchange(owes_snapshot_, false)) send_snapshot(hosted.island->snapshot());
  report_if_stalled(hosted);
}

void Worker::evaluate_assigned() {
  Trial trial = std::move(assigned_.front());
  assigned_.pop_front();
  if (!attended([&] { local_.evaluate(trial); })) return;
  const std::size_t owner = rank_map_.rank_of(trial.island);
  messenger_.send(owner, Reply{std::move(trial), messenger_.rank()});
}

bool Worker::attended(const std::function<void()>& work) {
  is_attending_ = true;
  try {
    work();
  } catch (const Abandoned&) {
    is_attending_ = false;
    if (error_in_poll_) std::rethrow_exception(error_in_poll_);
    return false;
  }
  is_attending_ = false;
  report_if_slow();
  return true;
}

void Worker::report_if_slow() {
  constexpr double kNoticeableSeconds = 0.02;
  const double seconds = since_poll_.seconds();
  if (seconds > kNoticeableSeconds) messenger_.send_up(SlowStep{seconds});
}

void Worker::attend(bool from_model) {
  if (!is_attending_ || (from_model && since_poll_.seconds() < kLeastPollSeconds)) return;
  if (from_model && stepping_ != nullptr && stepping_->pool) stepping_->pool->note_attentive();
  report_if_slow();
  is_attending_ = false;  // The coordinator may call the exact model.
  try {
    read_messages_(from_model);
  } catch (...) {
    error_in_poll_ = std::current_exception();
  }
  is_attending_ = true;
  since_poll_ = {};
  if (error_in_poll_ || has_quit_ || (halted_ && is_costly_)) throw Abandoned{};
}

std::size_t Worker::cap_of(const LocalIsland& hosted) const {
  const Island& island = *hosted.island;
  if (job_.migration.is_asynchronous()) {
    const std::size_t earlier = island.evaluations() - island.evaluations_in_epoch();
    return hosted.allowed - std::min(hosted.allowed, earlier);
  }
  if (island.epoch() < grant_.limit) return std::numeric_limits<std::size_t>::max();
  return island.epoch() == grant_.limit && !grant_.caps.empty() ? grant_.caps[island.index()] : 0;
}

void Worker::report_if_stalled(LocalIsland& hosted) {
  const Island& island = *hosted.island;
  if (&hosted == stepping_ || !island.has_work() || island.evaluations_in_epoch() < cap_of(hosted))
    return;
  if (job_.migration.is_asynchronous()) {
    if (!std::exchange(hosted.has_asked, true))
      messenger_.send_up(Stalled{island.index(), island.evaluations()});
  } else if (!grant_.caps.empty() && island.epoch() == grant_.limit) {
    messenger_.send_up(Stalled{island.index(), island.evaluations_in_epoch()});
  }
}

void Worker::send(std::vector<MigrantMessage> messages) {
  for (MigrantMessage& message : messages) {
    const std::size_t rank = rank_map_.rank_of(message.target);
    messenger_.send(rank, std::move(message));
  }
}

}  // namespace skerry
