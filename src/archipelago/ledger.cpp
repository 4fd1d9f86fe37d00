#include "archipelago/ledger.hpp"

#include <algorithm>
#include <cmath>

namespace skerry {
namespace {

/// A line that beats this one by no more has reached the same optimum. The second term is for an
/// objective with a large constant part.
double tie_margin(const Line& line) {
  return std::min(1e-6 * std::abs(line.cost), 1e-4 * line.gain());
}

}  // namespace

Ledger::Ledger(const Job& job) : job_(&job), front_(job.run.front.value_or(1)) {
  add_missing_islands();
}

void Ledger::add_missing_islands() {
  for (std::size_t index = tallies_.size(); index < job_->islands.size(); ++index) {
    IslandTally& tally = tallies_.emplace_back();
    tally.name = job_->islands[index].name;
    tally.algorithm = job_->islands[index].algorithm.name;
    tally.best.assign(job_->problem->objectives().size(), std::numeric_limits<double>::quiet_NaN());
    tally.joined = job_->source.growth.first_epoch_of(index);
    if (job_->migration.is_asynchronous()) epochs_of_.push_back(tally.joined);
  }
}

void Ledger::enter(const EpochRecord& record, HistoryRows& rows) {
  IslandTally& tally = tallies_[record.island];
  tally.evaluations += record.evaluations;
  tally.gradients += record.gradients;
  tally.failures += record.failures;
  for (std::size_t i = 0; i < record.migrant_sources.size(); ++i) {
    ++tallies_[record.migrant_sources[i]].migrants_sent;
    ++tally.migrants_received;
    tally.migrants_accepted += record.migrant_accepted[i];
  }

  const std::vector<Objective>& objectives = job_->problem->objectives();
  const std::size_t width = job_->problem->variables().size();
  Solution solution;
  solution.costs.resize(objectives.size());
  for (std::size_t row = 0; row < record.improved_at.size(); ++row) {
    const double* design = record.improved_designs.data() + row * width;
    solution.design.assign(design, design + width);
    std::erase_if(solution.design, [](double value) { return std::isnan(value); });
    solution.violation = record.improved_violations[row];
    for (std::size_t i = 0; i < objectives.size(); ++i) {
      const double value = record.improved_objectives[row * objectives.size() + i];
      solution.costs[i] = objectives[i].sign() * value;
      const bool is_best =
          std::isnan(tally.best[i]) || solution.costs[i] < objectives[i].sign() * tally.best[i];
      if (solution.feasible() && is_best) tally.best[i] = value;
    }
    front_.offer(solution);
  }
  if (!record.best_line.empty()) {
    Line line = Line::from(record.best_line);
    // Another line that only reaches the same optimum must not take the credit by its last digits.
    const bool is_rival = line_.has_begun() && line.first != line_.first;
    if (line.cost < line_.cost - (is_rival ? tie_margin(line_) : 0)) line_ = std::move(line);
  }

  rows.append(record, evaluations_, tally);
  evaluations_ += record.evaluations;
  if (!epochs_of_.empty()) ++epochs_of_[record.island];
}

void Ledger::close_epoch() {
  front_.prune();
  if (job_->stop.target && !target_epoch()) check_target();
  epochs_ =
      epochs_of_.empty() ? epochs_ + 1 : *std::min_element(epochs_of_.begin(), epochs_of_.end());
}

std::optional<std::size_t> Ledger::target_epoch() const {
  if (!target_reached_ || job_->stop.target != target_) return std::nullopt;
  return target_epoch_;
}

void Ledger::check_target() {
  if (*job_->stop.target != target_) {
    search_bias_ = 0;
    target_design_.clear();
  }
  target_ = *job_->stop.target;
  target_reached_ = false;
  const auto best = std::min_element(front_.members().begin(), front_.members().end(), better);
  const double sign = job_->problem->objectives().front().sign();
  if (best == front_.members().end() || !best->feasible()) return;
  // The bias keeps a search that hovers at the target from calling the exact model every epoch.
  if (best->costs[0] + search_bias_ > sign * target_) return;
  if (best->design == target_design_) return;
  const bool is_exact = job_->problem->prices().report == 0;
  const Report report =
      is_exact ? Report{{sign * best->costs[0]}} : job_->problem->report(best->design);
  const double exact = sign * report.objectives[0];
  target_reached_ = exact <= sign * target_ && report.violation == 0;
  target_design_ = best->design;
  target_epoch_ = epochs_;
  if (std::isfinite(exact)) search_bias_ = exact - best->costs[0];
}

Summary Ledger::summary() const {
  Summary summary;
  summary.epoch = epochs_;
  summary.islands = tallies_;
  summary.records_lineage = job_->source.records_lineage;
  summary.line = line_;
  const std::vector<Objective>& objectives = job_->problem->objectives();
  for (const Objective& objective : objectives) {
    summary.objective_names.push_back(objective.name);
    summary.objective_units.push_back(objective.unit);
  }

  Front front = front_;
  front.prune();
  std::vector<Solution> members = front.members();
  std::stable_sort(members.begin(), members.end(), better);
  for (Solution& member : members) {
    for (std::size_t i = 0; i < objectives.size(); ++i) member.costs[i] *= objectives[i].sign();
    (member.feasible() ? summary.best : summary.closest)
        .push_back({std::move(member.design), {std::move(member.costs), member.violation}});
    if (!summary.closest.empty()) break;
  }
  return summary;
}

void Ledger::state(Archive& archive) {
  archive.field("islands", tallies_);
  archive.field("front", front_);
  if (job_->source.records_lineage) archive.field("line", line_);
  archive.field("epochs", epochs_);
  if (!epochs_of_.empty()) archive.field("epochs_of", epochs_of_);
  archive.field("evaluations", evaluations_);
  archive.field("target", target_);
  archive.field("target_reached", target_reached_);
  archive.field("target_epoch", target_epoch_);
  archive.field("target_design", target_design_);
  archive.field("search_bias", search_bias_);
  if (archive.restoring()) add_missing_islands();
}

}  // namespace skerry
