#include "general/cooperative/team.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "parts/lead.hpp"

namespace skerry {

Team::Team(const Problem& problem, std::vector<Optimiser> optimisers)
    : problem_(problem),
      optimisers_(std::move(optimisers)),
      learnt_(optimisers_.size()),
      context_(problem) {}

void Team::set_up() {
  search_.reset();
  part_.emplace(problem_, context().design, group_);
  search_ = optimisers_[optimiser_].make(*part_, optimisers_[optimiser_].population);
}

void Team::begin(Turn turn, std::vector<Design> members, Random& random) {
  optimiser_ = turn.optimiser;
  group_ = std::move(turn.group);
  set_up();
  const State learnt = std::exchange(learnt_[optimiser_], {});
  if (!learnt.empty()) Archive::restore(*search_, learnt);
  left_ = turn.evaluations + search_->overhead();
  before_ = context();

  batch_ = {{part_->extract(before_.design), before_.costs, before_.violation}};
  // Copies of the context, which a converged turn leaves, have nothing to teach.
  std::erase(members, batch_[0].design);
  members.resize(optimisers_[optimiser_].population - 1);
  for (Design& member : members) {
    if (member.empty()) member = part_->random_design(random);
    part_->repair(member, random);
    batch_.push_back({std::move(member), {}});
  }
  evaluated_ = 1;
  scoring_members_ = true;
  if (batch_.size() == 1) end_batch(random);
}

void Team::step(Evaluator& evaluator, Random& random) {
  if (evaluated_ == 0) search_->propose(batch_, random);
  evaluate(evaluator);
  if (evaluated_ == batch_.size()) end_batch(random);
}

void Team::evaluate(Evaluator& evaluator) {
  const std::span<Solution> waiting = std::span(batch_).subspan(evaluated_);
  const bool singly = part_->is_one_point() || batch_.size() == 1;
  wholes_.resize(singly ? 1 : std::min(evaluator.room(), waiting.size()));
  for (std::size_t k = 0; k < wholes_.size(); ++k)
    part_->embed(waiting[k].design, wholes_[k].design);
  if (singly) {
    context_.challenge(wholes_[0], evaluator);
  } else {
    evaluator.evaluate(wholes_);
    for (const Solution& whole : wholes_) context_.offer(whole);
  }
  for (std::size_t k = 0; k < wholes_.size(); ++k) {
    waiting[k].costs = wholes_[k].costs;
    waiting[k].violation = wholes_[k].violation;
  }
  evaluated_ += wholes_.size();
}

void Team::end_batch(Random& random) {
  evaluated_ = 0;
  if (std::exchange(scoring_members_, false)) {
    search_->take_over(batch_, random);
  } else {
    left_ -= std::min(left_, batch_.size());
    search_->absorb(batch_, random);
  }
  if (left_ > 0) return;
  search_->hand_over(batch_);
  learnt_[optimiser_] = Archive::save(*search_);
  search_.reset();
}

std::vector<Design> Team::take_members() {
  std::stable_sort(batch_.begin(), batch_.end(), better);
  std::vector<Design> members;
  members.reserve(batch_.size());
  for (Solution& member : batch_) members.push_back(std::move(member.design));
  batch_.clear();
  return members;
}

/// Equation 3.20.
double Team::improvement() const {
  const double gain = lead(context(), before_);
  const double scale =
      context().violation == before_.violation ? std::abs(before_.costs[0]) : before_.violation;
  return gain > 0 ? gain / std::max(scale, gain) : 0;
}

void Team::state(Archive& archive) {
  archive.field("learnt", learnt_);
  archive.field("context", context_);
  archive.field("before", before_);
  archive.field("optimiser", optimiser_);
  archive.field("group", group_);
  archive.field("left", left_);
  archive.field("scoring_members", scoring_members_);
  archive.field("batch", batch_);
  archive.field("evaluated", evaluated_);
  bool busy = is_busy();
  archive.field("busy", busy);
  if (!busy) return search_.reset();
  if (archive.restoring()) set_up();
  archive.field("search", *search_);
}

std::size_t Contributions::greatest(std::size_t last) const {
  std::size_t best = (last + 1) % values_.size();
  for (std::size_t k = 2; k <= values_.size(); ++k) {
    const std::size_t candidate = (last + k) % values_.size();
    if (values_[candidate] > values_[best]) best = candidate;
  }
  return best;
}

}  // namespace skerry
