#include "archipelago/coordinator.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "archipelago/rank_map.hpp"

namespace skerry {
namespace {

constexpr double kProgressSeconds = 0.2;
constexpr double kSyncSeconds = 1;
constexpr double kLeastAutoSeconds = 10;
/// Any sooner, and the islands might never get a turn between two checkpoints.
constexpr double kLeastSeconds = 1e-3;
/// With `every = "auto"`, checkpoints take at most about a hundredth of the run.
constexpr double kAutoRatio = 100;

/// The exact model can find a design infeasible, or reorder close members of a front.
void keep_confirmed_front(std::vector<Result>& results, const Problem& problem) {
  Front front(results.size());
  for (std::size_t i = 0; i < results.size(); ++i) {
    Solution score{{}, results[i].report.objectives, results[i].report.violation};
    for (std::size_t k = 0; k < score.costs.size(); ++k) {
      score.costs[k] *= problem.objectives()[k].sign();
    }
    const auto is_finite = [](double cost) { return std::isfinite(cost); };
    if (score.feasible() && std::all_of(score.costs.begin(), score.costs.end(), is_finite)) {
      front.offer(score, i);
    }
  }
  std::vector<Result> kept;
  for (const std::size_t index : front.serials()) kept.push_back(std::move(results[index]));
  const double sign = problem.objectives().front().sign();
  std::stable_sort(kept.begin(), kept.end(), [&](const Result& a, const Result& b) {
    return sign * a.report.objectives[0] < sign * b.report.objectives[0];
  });
  results = std::move(kept);
}

}  // namespace

Coordinator::Coordinator(const Launch& launch, Messenger& messenger, Monitor& monitor,
                         const Stopwatch& clock)
    : job_(launch.job),
      is_exact_(job_.problem->prices().report == 0),
      messenger_(messenger),
      monitor_(monitor),
      clock_(clock),
      folder_(launch.folder, job_, launch.start),
      journal_(launch.folder),
      ledger_(job_),
      epoch_scheduler_(job_),
      async_scheduler_(job_),
      deadline_(launch, messenger.ranks()),
      watchdog_(launch, messenger.ranks(), monitor),
      pending_(job_.islands.size()),
      earlier_(launch.start.checkpoint.summary),
      totals_(earlier_),
      saved_evaluations_(job_.islands.size()),
      open_epochs_(job_.islands.size()) {
  const Checkpoint& start = launch.start.checkpoint;
  if (launch.start.exists()) Archive::restore(ledger_, start.ledger);
  if (launch.newcomers > 0) {
    const std::vector<IslandTally> all = ledger_.summary().islands;
    earlier_.islands.insert(earlier_.islands.end(), all.begin() + std::ssize(earlier_.islands),
                            all.end());
  }
  for (const EpochRecord& record : start.pending) handle(record);
  // A first checkpoint claims a new folder, or records a changed stop rule or new islands.
  request_snapshots();
}

void Coordinator::handle(EpochRecord record) {
  deadline_.note_epoch();
  if (!record.improved_at.empty()) {
    watchdog_.note_success(
        std::span(record.improved_designs).first(job_.problem->variables().size()));
  }
  if (job_.migration.is_asynchronous()) async_scheduler_.note(record);
  std::deque<EpochRecord>& records = pending_.at(record.island);
  records.push_back(std::move(record));
  has_news_ = true;
}

void Coordinator::handle(const EvaluationDone& finished) {
  if (finished.has_succeeded) watchdog_.note_success(finished.trial.solution.design);
  store([&] { journal_.append(finished.trial); });
}

void Coordinator::handle(const EvaluationFailed& failed) {
  if (std::optional<Probe> probe = watchdog_.handle(failed, clock_.seconds()))
    messenger_.send_down(failed.rank, std::move(*probe));
}

void Coordinator::handle(const Stalled& stalled) {
  job_.migration.is_asynchronous() ? async_scheduler_.handle(stalled)
                                   : epoch_scheduler_.handle(stalled);
  has_news_ = true;
}

void Coordinator::handle(Snapshot snapshot) {
  // Messages keep their order, so these are exactly the records that the snapshot has behind it.
  const std::size_t island = snapshot.island;
  checkpoint_.pending.insert(checkpoint_.pending.end(), pending_[island].begin(),
                             pending_[island].end());
  store([&] { folder_.add_island(island, snapshot.fields); });
  saved_evaluations_[island] = snapshot.evaluations;
  open_epochs_[island] = std::move(snapshot.open_epoch);
  --awaited_;
}

void Coordinator::handle(Confirmation confirmation) {
  checkpoint_.summary.best[confirmation.index].report = std::move(confirmation.report);
  --awaited_;
}

void Coordinator::tick(bool model_is_busy) {
  if (clock_.seconds() >= next_sync_) {
    store([&] { journal_.sync(); });
    next_sync_ = clock_.seconds() + kSyncSeconds;
  }
  if (awaited_ > 0 || done()) return;
  // A halt ends the evaluation in hand, if it is a long one.
  if (model_is_busy && !end_state_.empty()) return;
  if (phase_ == Phase::confirming) return conclude();
  if (phase_ == Phase::collecting && !end_state_.empty()) return save_last();
  if (phase_ == Phase::collecting) save();

  const bool needs_model = job_.stop.target && !is_exact_;
  if (!(model_is_busy && needs_model) && std::exchange(has_news_, false)) {
    enter_completed_epochs();
    schedule();
  }
  if (end_state_.empty()) decide_on_ending("");
  if (!end_state_.empty()) return request_snapshots();
  const double now = clock_.seconds();
  if (now >= next_checkpoint_) request_snapshots();
  if (now >= next_progress_) {
    next_progress_ = now + kProgressSeconds;
    monitor_.progressed(with_totals(summary_so_far()), deadline_.left(now));
  }
}

bool Coordinator::tidy() {
  if (phase_ != Phase::searching) return false;
  const double start = clock_.seconds();
  const bool worked = folder_.tidy(start - last_tidied_);
  last_tidied_ = clock_.seconds();
  if (!worked) return false;
  totals_.storage_seconds += last_tidied_ - start;
  pass_on_warnings();
  return true;
}

void Coordinator::pass_on_warnings() {
  for (const std::string& warning : folder_.take_warnings()) monitor_.warned(warning);
}

void Coordinator::enter_completed_epochs() {
  const auto has_some = [](const auto& records) { return !records.empty(); };
  const bool is_asynchronous = job_.migration.is_asynchronous();
  while (true) {
    const std::span due = std::span(pending_).first(
        is_asynchronous ? pending_.size() : job_.islands_in(ledger_.epochs()));
    if (is_asynchronous ? std::none_of(due.begin(), due.end(), has_some)
                        : !std::all_of(due.begin(), due.end(), has_some))
      return;
    for (std::deque<EpochRecord>& records : due) {
      if (records.empty()) continue;
      ledger_.enter(records.front(), folder_.rows());
      records.pop_front();
      if (folder_.is_full()) store([&] { folder_.spill(); });
    }
    ledger_.close_epoch();
  }
}

void Coordinator::schedule() {
  if (job_.migration.is_asynchronous()) {
    const RankMap rank_map{job_.islands.size(), messenger_.ranks()};
    const std::vector<BudgetGrant> grants = async_scheduler_.next(ledger_);
    decide_on_ending(async_scheduler_.finished_by());
    if (!end_state_.empty()) return;
    for (const BudgetGrant& grant : grants)
      messenger_.send_down(rank_map.rank_of(grant.island), grant);
    return;
  }
  std::optional<Grant> grant = epoch_scheduler_.next(ledger_, pending_);
  decide_on_ending(epoch_scheduler_.finished_by());
  if (grant && end_state_.empty()) messenger_.send_to_all(std::move(*grant));
}

void Coordinator::decide_on_ending(const std::string& finished_by) {
  const auto end = [&](const char* state, std::string reason) {
    end_state_ = state;
    end_reason_ = std::move(reason);
  };
  const double now = clock_.seconds();
  if (!finished_by.empty()) return end("finished", finished_by);
  if (now >= deadline_.of_run()) return end("finished", "time");
  if (now >= deadline_.of_launch()) return end("stopped", "time");
  if (signalled_) end("stopped", "signal");
}

void Coordinator::request_snapshots() {
  phase_ = Phase::collecting;
  stored_before_ = totals_.storage_seconds;
  checkpoint_.pending.clear();
  awaited_ = job_.islands.size();
  messenger_.send_to_all(SnapshotRequest{!end_state_.empty()});
}

void Coordinator::store(const std::function<void()>& write) {
  const Stopwatch watch;
  write();
  totals_.storage_seconds += watch.seconds();
}

void Coordinator::save() {
  ++totals_.checkpoints;
  checkpoint_.ledger = Archive::save(ledger_);
  checkpoint_.summary = with_totals(summary_so_far());
  checkpoint_.evaluations_made = std::reduce(saved_evaluations_.begin(), saved_evaluations_.end());
  // Only `conclude` may say "finished", or a kill before it would leave the results unconfirmed.
  checkpoint_.summary.run_state = end_state_.empty() ? "running" : "stopped";
  checkpoint_.summary.reason = end_reason_;
  store([&] {
    folder_.save(checkpoint_);
    journal_.trim(saved_evaluations_);
  });
  const double now = clock_.seconds();
  const double writing = totals_.storage_seconds - stored_before_;
  const double every =
      job_.checkpoint.seconds.value_or(std::max(kLeastAutoSeconds, kAutoRatio * writing));
  next_checkpoint_ = now + std::max(every, kLeastSeconds);
  deadline_.note_checkpoint(writing, folder_.bytes_to_copy());
  if (end_state_.empty()) watchdog_.check_disk(now, folder_.history_bytes(), ledger_.evaluations());
  phase_ = Phase::searching;
}

// Results end on a whole epoch, so that they are a prefix of any longer run's. One more is shown
// for a budget that ends within an epoch, and for a launch too short to complete that one or the
// first. Evaluations that are dear, or on no fixed path, are all shown.
Summary Coordinator::last_results() {
  std::size_t epochs = 0;
  if (end_reason_ == "evaluations" || ledger_.epochs() == 0 ||
      ledger_.evaluations() < earlier_.evaluations()) {
    epochs = 1;
  }
  const bool is_paused = end_reason_ == "time" || end_reason_ == "signal";
  if (job_.migration.is_asynchronous() || (is_paused && is_costly(*job_.problem)))
    epochs = kEpochWindow + 1;
  Ledger shown = ledger_;
  for (std::size_t k = 0; k < epochs; ++k) {
    for (std::size_t i = 0; i < pending_.size(); ++i) {
      // The records of an island that has yet to join begin so many epochs later.
      const std::size_t joins =
          job_.migration.is_asynchronous() ? 0 : job_.source.growth.first_epoch_of(i);
      const std::size_t wait = joins - std::min(joins, ledger_.epochs());
      if (k < wait || k - wait > pending_[i].size()) continue;
      const EpochRecord& record =
          k - wait < pending_[i].size() ? pending_[i][k - wait] : open_epochs_[i];
      if (record.evaluations > 0) shown.enter(record, folder_.rows());
    }
  }
  return shown.summary();
}

void Coordinator::save_last() {
  // The islands have halted, so their last records can go in too.
  enter_completed_epochs();
  std::erase_if(checkpoint_.pending, [&](const EpochRecord& record) {
    return job_.migration.is_asynchronous() || record.epoch < ledger_.epochs();
  });
  save();

  checkpoint_.summary = with_totals(last_results());
  checkpoint_.summary.run_state = end_state_;
  checkpoint_.summary.reason = end_reason_;
  if (end_state_ == "finished") watchdog_.require_a_success(checkpoint_.summary);
  // The search's last best may turn out worse than the design that met the target.
  std::vector<Result>& results = checkpoint_.summary.best;
  const auto met_target = [&](const Result& result) {
    return result.design == ledger_.target_design();
  };
  if (end_reason_ == "target" && !is_exact_ &&
      std::none_of(results.begin(), results.end(), met_target)) {
    results.push_back({ledger_.target_design(), {}});
  }
  monitor_.saved(checkpoint_.summary);

  phase_ = Phase::confirming;
  confirming_since_ = clock_.seconds();
  awaited_ = is_exact_ ? 0 : results.size();
  for (std::size_t i = 0; i < awaited_; ++i) {
    messenger_.send_down(i % messenger_.ranks(), ConfirmRequest{i, results[i].design});
  }
}

void Coordinator::conclude() {
  totals_.confirm_seconds += clock_.seconds() - confirming_since_;
  Summary& summary = checkpoint_.summary;
  for (Result& result : summary.closest) {
    if (!is_exact_) result.report = job_.problem->report(result.design);
  }
  keep_confirmed_front(summary.best, *job_.problem);
  summary.confirmed = true;
  summary = with_totals(std::move(summary));
  folder_.conclude(checkpoint_);
  pass_on_warnings();
  monitor_.ended(summary);
  phase_ = Phase::done;
}

// A budget that ended within an epoch has shown results that the ledger has yet to reach.
Summary Coordinator::summary_so_far() const {
  return ledger_.evaluations() < earlier_.evaluations() ? earlier_ : ledger_.summary();
}

Summary Coordinator::with_totals(Summary summary) const {
  summary.seconds = earlier_.seconds + clock_.seconds();
  summary.storage_seconds = totals_.storage_seconds;
  summary.confirm_seconds = totals_.confirm_seconds;
  summary.coordination_seconds = totals_.coordination_seconds;
  summary.checkpoints = totals_.checkpoints;
  summary.confirmed = summary.confirmed || is_exact_;
  summary.last_failure = watchdog_.last_failure();
  return summary;
}

}  // namespace skerry
