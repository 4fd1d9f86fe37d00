#include "archipelago/island.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "archipelago/clock.hpp"
#include "skerry/layout.hpp"

namespace skerry {
namespace {

/// Between slices a rank reads its messages and signals.
constexpr double kSliceSeconds = 2e-3;

Evaluator::Delegate through(EvaluationPool* pool, const Island& island) {
  if (pool == nullptr) return {};
  return [pool, &island](std::span<Solution> batch, std::span<const Solution> later) {
    pool->evaluate(batch, later, island.evaluations());
  };
}

}  // namespace

Island::Island(const Job& job, std::size_t index, Routes& routes, EvaluationPool* pool)
    : job_(job),
      routes_(routes),
      keeps_values_(job.run.history != "improvements"),
      keeps_designs_(job.run.history == "full"),
      has_free_count_(job.problem->layout() != nullptr &&
                      job.problem->layout()->counting() == Counting::free),
      evaluation_seconds_(job.problem->prices().evaluation),
      gradient_price_(std::max(1.0, job.problem->prices().gradient / evaluation_seconds_)),
      slice_(std::max(1.0, kSliceSeconds / evaluation_seconds_) *
             static_cast<double>(pool != nullptr ? pool->size() : 1)),
      is_costly_(is_costly(*job.problem)),
      evaluator_(
          *job.problem,
          [this](const Solution& solution, Evaluator::Kind kind) { observe(solution, kind); },
          through(pool, *this)),
      initial_designs_(job, index),
      switcher_(job, index),
      random_(job.run.seed, index),
      front_(job.run.front.value_or(1)) {
  record_.island = index;
  record_.epoch = job.source.growth.first_epoch_of(index);
  record_.method = switcher_.method();
  if (!job.source.records_lineage) return;
  lineage_.emplace(index, job.problem->objectives().front().sign(), switcher_.method());
  evaluator_.observe_descent([this](Evaluator::Descent descent, const Solution* relative) {
    lineage_->told(descent, relative);
  });
}

void Island::join(std::vector<Seed> seeds) {
  seeds_ = std::move(seeds);
  offer_seeds();
}

// An algorithm may refuse a design until it has a population, so a seed is offered again after each
// epoch until the island has beaten it.
void Island::offer_seeds() {
  for (Seed& seed : std::exchange(seeds_, {})) {
    const auto beats = [&](const Solution& own) { return dominates(own, seed.solution); };
    if (std::any_of(front_.members().begin(), front_.members().end(), beats)) continue;
    if (!take_in(seed.source, seed.solution, seed.line)) seeds_.push_back(std::move(seed));
  }
}

std::vector<Seed> Island::saved_elites(const Job& job, std::size_t index, const State& saved) {
  struct Part {
    Front front;
    Lineage lineage;

    void state(Archive& archive) {
      archive.field("front", front);
      if (archive.holds("lineage")) archive.field("lineage", lineage);
    }
  } part{Front(job.run.front.value_or(1)), {index, job.problem->objectives().front().sign(), 0}};
  Archive::restore(part, saved);
  std::vector<Seed> elites;
  elites.reserve(part.front.members().size());
  for (const Solution& member : part.front.members())
    elites.push_back({index, member, part.lineage.line_of(member)});
  return elites;
}

double Island::work_left() const {
  // From the counts, so that it does not depend on where the steps were cut.
  return static_cast<double>(job_.migration.interval_in(epoch())) -
         static_cast<double>(record_.evaluations) -
         static_cast<double>(record_.gradients) * (gradient_price_ - 1) - charged_;
}

std::vector<MigrantMessage> Island::work(std::size_t cap) {
  const Stopwatch watch;
  double clock_due = 0;
  // Reading the clock would add a tenth to the cheapest steps.
  const auto has_time = [&] {
    if (is_costly_) return false;
    if (clock_due > 0 && work_left() > clock_due) return true;
    clock_due = work_left() - slice_ / 100;
    return watch.seconds() < kSliceSeconds;
  };
  do {
    // Even if all of them are gradients, only an epoch's very last evaluation may overshoot.
    const double fitting = std::max(1.0, std::min(slice_, work_left() / gradient_price_));
    const std::size_t room = std::min(cap - record_.evaluations, static_cast<std::size_t>(fitting));
    evaluator_.set_room(room);
    if (initial_designs_.is_over(evaluations())) {
      switcher_.active().step(evaluator_, random_);
    } else {
      initial_designs_.step(evaluations(), evaluator_);
      offer_initial_designs();
    }
    charged_ += evaluator_.take_charges() / evaluation_seconds_;
    if (evaluator_.room() == room) {
      throw std::logic_error(job_.islands[index()].name + " made a step with no evaluation");
    }
  } while (has_work() && record_.evaluations < cap && has_time());
  record_.seconds += watch.seconds();
  if (has_work()) return {};

  // No island is further behind than this, so none can still need older elites.
  std::erase_if(sent_, [&](const Sent& sent) { return sent.epoch + kEpochWindow + 2 < epoch(); });
  if (job_.migration.elites > 0 && !routes_.targets(index(), epoch()).empty()) {
    const auto [method, gain] = switcher_.payoff();
    for (Solution& elite : switcher_.active().emigrants(job_.migration.elites, random_)) {
      if (!elite.failed() && is_whole(elite)) {
        Line line = lineage_ ? lineage_->line_of(elite) : Line();
        sent_.push_back({epoch(), std::move(elite), method, gain, std::move(line)});
      }
    }
  }
  return messages_of(epoch());
}

void Island::offer_initial_designs() {
  if (!initial_designs_.is_over(evaluations())) return;
  const auto takes = [&](const Solution& solution) {
    const bool is_accepted = switcher_.active().immigrate(solution, random_);
    if (is_accepted && lineage_) lineage_->accepted(solution);
    return is_accepted;
  };
  initial_designs_.offer(takes, front_);
}

bool Island::is_whole(const Solution& solution) const {
  return has_free_count_ || solution.design.size() == job_.problem->variables().size();
}

void Island::observe(const Solution& solution, Evaluator::Kind kind) {
  using Kind = Evaluator::Kind;
  const bool is_stand_in = kind == Kind::approximate || kind == Kind::approximate_with_gradient;
  const std::size_t at = record_.evaluations++;
  if (kind == Kind::with_gradient || kind == Kind::approximate_with_gradient) ++record_.gradients;
  if (solution.failed()) ++record_.failures;
  if (keeps_values_) {
    // A stand-in's value would pass for a result.
    const Solution unscored;
    add_objectives(record_.objectives, is_stand_in ? unscored : solution);
    record_.violations.push_back(solution.violation);
  }
  if (keeps_designs_) job_.problem->append_padded(solution.design, record_.designs);
  if (is_stand_in || !is_whole(solution)) return;
  if (lineage_) {
    initial_designs_.is_over(earlier_evaluations_ + at)
        ? lineage_->evaluated(solution, evaluations())
        : lineage_->given(solution, evaluations());
  }
  if (!front_.offer(solution, earlier_evaluations_ + at) || solution.costs.size() > 1) return;
  switcher_.found(solution);
  // Single moves can improve thousands of times an epoch, so only the last of a streak is kept.
  if (kind == Kind::edit && improved_by_edit_) drop_last_improvement();
  improved_by_edit_ = kind == Kind::edit;
  add_improvement(record_, solution, at);
}

void Island::drop_last_improvement() {
  record_.improved_at.pop_back();
  record_.improved_objectives.pop_back();
  record_.improved_violations.pop_back();
  record_.improved_designs.resize(record_.improved_at.size() * job_.problem->variables().size());
}

void Island::add_objectives(std::vector<double>& to, const Solution& solution) const {
  const std::vector<Objective>& objectives = job_.problem->objectives();
  for (std::size_t i = 0; i < objectives.size(); ++i) {
    to.push_back(solution.failed() ? std::numeric_limits<double>::quiet_NaN()
                                   : objectives[i].sign() * solution.costs[i]);
  }
}

void Island::add_improvement(EpochRecord& record, const Solution& solution, std::size_t at) const {
  record.improved_at.push_back(at);
  add_objectives(record.improved_objectives, solution);
  record.improved_violations.push_back(solution.violation);
  job_.problem->append_padded(solution.design, record.improved_designs);
}

// With several objectives a large share of all designs enters the front, so only those still on
// it at the end of the epoch count as improvements.
void Island::add_front_gains(EpochRecord& record, Front& front) const {
  if (job_.problem->objectives().size() == 1) return;
  front.prune();
  for (std::size_t i = 0; i < front.members().size(); ++i) {
    if (front.serials()[i] < earlier_evaluations_) continue;
    add_improvement(record, front.members()[i], front.serials()[i] - earlier_evaluations_);
  }
}

std::vector<MigrantMessage> Island::messages_of(std::size_t epoch) {
  std::vector<Solution> elites;
  std::vector<Line> lines;
  Payoff payoff;
  for (const Sent& sent : sent_) {
    if (sent.epoch != epoch) continue;
    elites.push_back(sent.elite);
    if (lineage_) lines.push_back(sent.line);
    payoff = {sent.method, sent.gain};
  }
  std::vector<MigrantMessage> messages;
  for (const std::size_t target : routes_.targets(index(), epoch)) {
    messages.push_back({epoch, index(), target, elites, payoff, lines});
  }
  return messages;
}

std::vector<MigrantMessage> Island::recent_messages() {
  std::vector<MigrantMessage> messages;
  const std::size_t end = has_work() ? epoch() : epoch() + 1;
  for (std::size_t sent = end - std::min(end, kEpochWindow + 2); sent < end; ++sent) {
    for (MigrantMessage& message : messages_of(sent)) messages.push_back(std::move(message));
  }
  return messages;
}

void Island::deliver(MigrantMessage message) {
  const bool is_asynchronous = job_.migration.is_asynchronous();
  if (!is_asynchronous && message.epoch + 1 < epoch()) return;
  const std::pair key{is_asynchronous ? 0 : message.epoch, message.source};
  inbox_[key] = std::move(message);
}

std::vector<std::size_t> Island::awaited_sources() {
  if (epoch() == 0 || job_.migration.is_asynchronous()) return {};
  return routes_.sources(index(), epoch() - 1);
}

bool Island::can_close_epoch() {
  if (has_work()) return false;
  const std::vector<std::size_t> sources = awaited_sources();
  return std::all_of(sources.begin(), sources.end(), [&](std::size_t source) {
    return inbox_.contains({epoch() - 1, source});
  });
}

void Island::take_in(const MigrantMessage& message) {
  switcher_.heard(message.payoff, job_.migration.is_asynchronous() ? epoch() : message.epoch);
  const Line none;
  for (std::size_t i = 0; i < message.migrants.size(); ++i)
    take_in(message.source, message.migrants[i], lineage_ ? message.lines[i] : none);
}

bool Island::take_in(std::size_t source, const Solution& migrant, const Line& line) {
  switcher_.received(migrant);
  const bool is_accepted = switcher_.active().immigrate(migrant, random_);
  record_.migrant_sources.push_back(source);
  add_objectives(record_.migrant_objectives, migrant);
  record_.migrant_accepted.push_back(is_accepted ? 1 : 0);
  if (lineage_) lineage_->received(migrant, line, is_accepted);
  return is_accepted;
}

EpochRecord Island::close_epoch() {
  for (const std::size_t source : awaited_sources())
    take_in(inbox_.extract({epoch() - 1, source}).mapped());
  if (job_.migration.is_asynchronous()) {
    for (const auto& entry : std::exchange(inbox_, {})) take_in(entry.second);
  }
  offer_initial_designs();
  offer_seeds();
  const Solution* handed_over = switcher_.close_epoch(epoch(), random_);
  if (lineage_) {
    lineage_->take_up(switcher_.method());
    if (handed_over != nullptr) lineage_->accepted(*handed_over);
    lineage_->close_epoch(record_);
  }
  add_front_gains(record_, front_);
  earlier_evaluations_ += record_.evaluations;
  charged_ = 0;
  improved_by_edit_ = false;
  EpochRecord next;
  next.island = index();
  next.epoch = epoch() + 1;
  next.method = switcher_.method();
  return std::exchange(record_, std::move(next));
}

Snapshot Island::snapshot() {
  Snapshot snapshot{index(), evaluations(), Archive::save(*this), record_};
  Front front = front_;
  add_front_gains(snapshot.open_epoch, front);
  if (lineage_) Lineage(*lineage_).close_epoch(snapshot.open_epoch);
  return snapshot;
}

void Island::Sent::columns(Archive& archive, std::vector<Sent>& sent) {
  archive.column("epoch", sent, &Sent::epoch);
  archive.column("elite", sent, &Sent::elite);
  if (!archive.holds("gain")) return;
  archive.column("method", sent, &Sent::method);
  archive.column("gain", sent, &Sent::gain);
  if (archive.holds("line")) archive.column("line", sent, &Sent::line);
}

void Island::state(Archive& archive) {
  initial_designs_.state(archive);
  switcher_.state(archive);
  if (lineage_) archive.field("lineage", *lineage_);
  archive.field("random", random_);
  archive.field("epoch", record_);
  archive.field("charged", charged_);
  if (archive.holds("improved_by_edit")) archive.field("improved_by_edit", improved_by_edit_);
  archive.field("earlier_evaluations", earlier_evaluations_);
  archive.field("front", front_);
  archive.field("sent", sent_);
  if (index() >= job_.founders()) archive.field("seeds", seeds_);
  if (!archive.restoring() || job_.migration.is_asynchronous()) return;
  // Its neighbours may have been restored first, and sent what it no longer needs.
  std::erase_if(inbox_, [&](const auto& entry) { return entry.second.epoch + 1 < epoch(); });
}

}  // namespace skerry
