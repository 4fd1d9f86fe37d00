#include "archipelago/coordinator.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace skerry {
namespace {

constexpr double kProgressSeconds = 0.2;
constexpr double kLeastAutoSeconds = 10;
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

Coordinator::Coordinator(const Launch& launch, Post& post, Monitor& monitor, const Stopwatch& clock)
    : job_(launch.job),
      post_(post),
      monitor_(monitor),
      clock_(clock),
      folder_(launch.folder, job_, launch.start),
      ledger_(job_),
      pacer_(job_),
      pending_(job_.islands.size()),
      earlier_(launch.start.checkpoint.summary),
      open_epochs_(job_.islands.size()),
      storage_seconds_(launch.start.checkpoint.summary.storage_seconds),
      confirm_seconds_(launch.start.checkpoint.summary.confirm_seconds) {
  const Checkpoint& start = launch.start.checkpoint;
  if (!start.islands.empty()) Archive::restore(ledger_, start.ledger);
  for (const EpochRecord& record : start.pending) pending_.at(record.island).push_back(record);

  // The search ends early enough for the exact model to fit within the limit.
  const std::size_t rounds = (job_.run.front.value_or(1) + post.ranks() - 1) / post.ranks();
  const double confirming = static_cast<double>(rounds) * job_.problem->prices().report;
  const auto less_reserve = [&](double limit) { return limit - std::min(confirming, limit / 10); };
  if (launch.seconds) launch_limit_ = less_reserve(*launch.seconds);
  if (job_.stop.seconds) run_limit_ = less_reserve(*job_.stop.seconds - earlier_.seconds);

  // A first checkpoint claims a new folder, or records a changed stop rule.
  request_snapshots();
}

void Coordinator::handle(EpochRecord record) {
  const std::size_t island = record.island;
  pending_[island].push_back(std::move(record));
}

void Coordinator::handle(Snapshot snapshot) {
  // Messages keep their order, so these are exactly the records that the snapshot has behind it.
  const std::size_t island = snapshot.open_epoch.island;
  checkpoint_.pending.insert(checkpoint_.pending.end(), pending_[island].begin(),
                             pending_[island].end());
  checkpoint_.islands[island] = std::move(snapshot.island);
  open_epochs_[island] = std::move(snapshot.open_epoch);
  --awaited_;
}

void Coordinator::handle(Confirmation confirmation) {
  checkpoint_.summary.best[confirmation.index].report = std::move(confirmation.report);
  --awaited_;
}

void Coordinator::tick() {
  if (awaited_ > 0) return;
  if (phase_ == Phase::confirming) return conclude();
  if (phase_ == Phase::collecting && !end_state_.empty()) return save_last();
  if (phase_ == Phase::collecting) save();

  enter_completed_epochs();
  std::optional<Grant> grant = pacer_.next(ledger_, pending_);
  decide_on_ending();
  if (!end_state_.empty()) return request_snapshots();
  if (grant) post_.send_to_all(std::move(*grant));
  const double now = clock_.seconds();
  if (now >= next_checkpoint_) request_snapshots();
  if (now >= next_progress_) {
    next_progress_ = now + kProgressSeconds;
    monitor_.progressed(timed(summary_so_far()), seconds_left());
  }
}

void Coordinator::enter_completed_epochs() {
  const auto has_none = [](const auto& records) { return records.empty(); };
  while (std::none_of(pending_.begin(), pending_.end(), has_none)) {
    for (std::deque<EpochRecord>& records : pending_) {
      ledger_.enter(records.front(), folder_.rows());
      records.pop_front();
    }
    ledger_.close_epoch();
    const Stopwatch watch;
    folder_.spill_if_large();
    storage_seconds_ += watch.seconds();
  }
}

std::optional<double> Coordinator::seconds_left() const {
  if (!launch_limit_ && !run_limit_) return std::nullopt;
  const double limit = std::min(launch_limit_.value_or(HUGE_VAL), run_limit_.value_or(HUGE_VAL));
  return std::max(0.0, limit - clock_.seconds());
}

void Coordinator::decide_on_ending() {
  const auto end = [&](const char* state, std::string reason) {
    end_state_ = state;
    end_reason_ = std::move(reason);
  };
  const double now = clock_.seconds();
  if (!pacer_.finished_by().empty()) return end("finished", pacer_.finished_by());
  if (run_limit_ && now >= *run_limit_) return end("finished", "time");
  if (launch_limit_ && now >= *launch_limit_) return end("stopped", "time");
  if (signalled_) end("stopped", "signal");
}

void Coordinator::request_snapshots() {
  phase_ = Phase::collecting;
  checkpoint_.pending.clear();
  checkpoint_.islands.assign(job_.islands.size(), {});
  awaited_ = job_.islands.size();
  post_.send_to_all(SnapshotRequest{!end_state_.empty()});
}

void Coordinator::save() {
  const Stopwatch watch;
  checkpoint_.ledger = Archive::save(ledger_);
  checkpoint_.summary = timed(summary_so_far());
  checkpoint_.evaluations_made = ledger_.evaluations();
  for (const auto* records : {&checkpoint_.pending, &open_epochs_}) {
    for (const EpochRecord& record : *records) checkpoint_.evaluations_made += record.evaluations;
  }
  // Only `conclude` may say "finished", or a kill before it would leave the results unconfirmed.
  checkpoint_.summary.run_state = end_state_.empty() ? "running" : "stopped";
  checkpoint_.summary.reason = end_reason_;
  folder_.save(checkpoint_, signalled_ || !end_state_.empty());
  storage_seconds_ += watch.seconds();
  next_checkpoint_ = clock_.seconds() + job_.checkpoint.seconds.value_or(std::max(
                                            kLeastAutoSeconds, kAutoRatio * watch.seconds()));
  phase_ = Phase::searching;
}

void Coordinator::save_last() {
  // The islands have halted, so their last records can go in too.
  enter_completed_epochs();
  std::erase_if(checkpoint_.pending,
                [&](const EpochRecord& record) { return record.epoch < ledger_.epochs(); });
  save();

  // Results end on a whole epoch, so that they are a prefix of any longer run's. The exceptions
  // are a budget that ends within an epoch, and a launch too short to complete that one or the
  // first.
  Ledger shown = ledger_;
  if (end_reason_ == "evaluations" || ledger_.epochs() == 0 ||
      ledger_.evaluations() < earlier_.evaluations()) {
    for (std::size_t i = 0; i < pending_.size(); ++i) {
      const EpochRecord& record = pending_[i].empty() ? open_epochs_[i] : pending_[i].front();
      if (record.evaluations > 0) shown.enter(record, folder_.rows());
    }
  }
  checkpoint_.summary = timed(shown.summary());
  checkpoint_.summary.run_state = end_state_;
  checkpoint_.summary.reason = end_reason_;
  // The search's last best may turn out worse than the design that met the target.
  std::vector<Result>& results = checkpoint_.summary.best;
  const auto met_target = [&](const Result& result) {
    return result.design == ledger_.target_design();
  };
  if (end_reason_ == "target" && std::none_of(results.begin(), results.end(), met_target)) {
    results.push_back({ledger_.target_design(), {}});
  }
  monitor_.saved(checkpoint_.summary);

  phase_ = Phase::confirming;
  confirming_since_ = clock_.seconds();
  awaited_ = checkpoint_.summary.best.size();
  for (std::size_t i = 0; i < awaited_; ++i) {
    post_.send(i % post_.ranks(), ConfirmRequest{i, checkpoint_.summary.best[i].design});
  }
}

void Coordinator::conclude() {
  confirm_seconds_ += clock_.seconds() - confirming_since_;
  Summary& summary = checkpoint_.summary;
  for (Result& result : summary.closest) result.report = job_.problem->report(result.design);
  keep_confirmed_front(summary.best, *job_.problem);
  summary.confirmed = true;
  summary = timed(std::move(summary));
  folder_.conclude(checkpoint_);
  monitor_.ended(summary);
  phase_ = Phase::done;
}

// A budget that ended within an epoch has shown results that the ledger has yet to reach.
Summary Coordinator::summary_so_far() const {
  return ledger_.evaluations() < earlier_.evaluations() ? earlier_ : ledger_.summary();
}

Summary Coordinator::timed(Summary summary) const {
  summary.seconds = earlier_.seconds + clock_.seconds();
  summary.storage_seconds = storage_seconds_;
  summary.confirm_seconds = confirm_seconds_;
  return summary;
}

}  // namespace skerry
