#include "archipelago/front.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "skerry/state.hpp"

namespace skerry {
namespace {

constexpr std::size_t kNone = std::numeric_limits<std::size_t>::max();

bool is_no_worse(const Solution& a, const Solution& b) {
  if (a.violation != b.violation) return a.violation < b.violation;
  bool no_worse = true;
  for (std::size_t i = 0; i < a.costs.size(); ++i) no_worse &= a.costs[i] <= b.costs[i];
  return no_worse;
}

/// The members in order of one objective, linked so that any can be taken out.
class Chain {
 public:
  Chain(const std::vector<Solution>& members, std::size_t objective)
      : costs_(members.size()), below_(members.size(), kNone), above_(members.size(), kNone) {
    for (std::size_t i = 0; i < members.size(); ++i) costs_[i] = members[i].costs[objective];
    std::vector<std::size_t> order(members.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](std::size_t a, std::size_t b) { return costs_[a] < costs_[b]; });
    for (std::size_t i = 1; i < order.size(); ++i) {
      below_[order[i]] = order[i - 1];
      above_[order[i - 1]] = order[i];
    }
    range_ = std::max(costs_[order.back()] - costs_[order.front()], 1e-300);
  }

  /// This objective's share of the crowding distance. The ends outrank every inner member, and
  /// the best end outranks the worst.
  [[nodiscard]] double gap(std::size_t i) const {
    if (below_[i] == kNone) return 1e12;
    return above_[i] == kNone ? 1e6 : (costs_[above_[i]] - costs_[below_[i]]) / range_;
  }

  /// Returns the two members whose gaps changed.
  std::pair<std::size_t, std::size_t> remove(std::size_t i) {
    if (below_[i] != kNone) above_[below_[i]] = above_[i];
    if (above_[i] != kNone) below_[above_[i]] = below_[i];
    return {below_[i], above_[i]};
  }

 private:
  std::vector<double> costs_;
  std::vector<std::size_t> below_;
  std::vector<std::size_t> above_;
  double range_ = 1;
};

}  // namespace

template <class Doomed>
void Front::erase_members(Doomed doomed) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < members_.size(); ++i) {
    if (doomed(i)) continue;
    if (kept != i) {
      members_[kept] = std::move(members_[i]);
      serials_[kept] = serials_[i];
    }
    ++kept;
  }
  members_.resize(kept);
  serials_.resize(kept);
}

bool Front::offer(const Solution& solution, std::size_t serial) {
  if (solution.failed()) return false;
  const bool has_stairs = solution.costs.size() == 2 && !members_.empty() &&
                          solution.violation == members_.front().violation;
  bool may_displace = true;
  if (has_stairs) {
    if (stairs_.empty()) build_stairs();
    const Stair stair{solution.costs[0], solution.costs[1]};
    const auto next = std::upper_bound(stairs_.begin(), stairs_.end(), stair);
    if (next != stairs_.begin() && std::prev(next)->second <= stair.second) return false;
    const auto spared = std::find_if(
        next, stairs_.end(), [&](const Stair& other) { return other.second < stair.second; });
    may_displace = spared != next;
    stairs_.insert(stairs_.erase(next, spared), stair);
  } else {
    for (const Solution& member : members_) {
      if (is_no_worse(member, solution)) return false;
    }
    stairs_.clear();
  }
  if (may_displace)
    erase_members([&](std::size_t i) { return is_no_worse(solution, members_[i]); });
  if (members_.size() >= 2 * capacity_) prune();
  members_.push_back(solution);
  serials_.push_back(serial);
  return true;
}

void Front::build_stairs() {
  for (const Solution& member : members_) stairs_.emplace_back(member.costs[0], member.costs[1]);
  std::sort(stairs_.begin(), stairs_.end());
}

void Front::prune() {
  if (members_.size() <= capacity_) return;
  std::vector<Chain> chains;
  for (std::size_t i = 0; i < members_.front().costs.size(); ++i) chains.emplace_back(members_, i);
  std::vector<double> crowding(members_.size());
  const auto update = [&](std::size_t i) {
    if (i == kNone) return;
    crowding[i] = 0;
    for (const Chain& chain : chains) crowding[i] += chain.gap(i);
  };
  for (std::size_t i = 0; i < members_.size(); ++i) update(i);

  constexpr double kRemoved = std::numeric_limits<double>::infinity();
  for (std::size_t left = members_.size(); left > capacity_; --left) {
    const auto victim = std::min_element(crowding.begin(), crowding.end());
    *victim = kRemoved;
    for (Chain& chain : chains) {
      const auto [below, above] = chain.remove(static_cast<std::size_t>(victim - crowding.begin()));
      update(below);
      update(above);
    }
  }
  erase_members([&](std::size_t i) { return crowding[i] == kRemoved; });
  stairs_.clear();
}

void Front::state(Archive& archive) {
  archive.field("members", members_);
  archive.field("serials", serials_);
  if (archive.restoring()) stairs_.clear();
}

}  // namespace skerry
