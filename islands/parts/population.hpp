#pragma once

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>
#include <vector>

#include "parts/arrivals.hpp"
#include "skerry/random.hpp"

namespace skerry {

/// The members of a differential evolution or the memories of a swarm, each of which competes with
/// its own trial. A place that is still vacant holds an empty design, which counts as failed.
class Population {
 public:
  explicit Population(std::size_t size) : members_(size) {}

  [[nodiscard]] const std::vector<Solution>& members() const { return members_; }
  [[nodiscard]] std::size_t size() const { return members_.size(); }
  const Solution& operator[](std::size_t i) const { return members_[i]; }

  [[nodiscard]] std::size_t best() const {
    return std::min_element(members_.begin(), members_.end(), better) - members_.begin();
  }
  [[nodiscard]] std::size_t worst() const {
    return std::max_element(members_.begin(), members_.end(), better) - members_.begin();
  }
  /// From best to worst.
  [[nodiscard]] std::vector<std::size_t> ranking() const {
    std::vector<std::size_t> order(size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](std::size_t i, std::size_t j) {
      return better(members_[i], members_[j]);
    });
    return order;
  }
  [[nodiscard]] bool is_level() const { return !better(members_[best()], members_[worst()]); }
  [[nodiscard]] bool has_vacancy() const {
    return std::any_of(members_.begin(), members_.end(),
                       [](const Solution& member) { return member.design.empty(); });
  }

  /// `Count` members at random, distinct from each other and from `target`.
  template <std::size_t Count>
  std::array<std::size_t, Count> others(std::size_t target, Random& random) const {
    std::array<std::size_t, Count> picks{};
    for (auto pick = picks.begin(); pick != picks.end(); ++pick) {
      do {
        *pick = random.index(size());
      } while (*pick == target || std::find(picks.begin(), pick, *pick) != pick);
    }
    return picks;
  }

  /// Swaps `trial` in unless it is worse. A tie goes to the trial, so that plateaus are crossed.
  bool challenge(std::size_t target, Solution& trial) {
    if (better(members_[target], trial)) return false;
    std::swap(members_[target], trial);
    return true;
  }

  /// Puts a newcomer in place of the worst member if it is better.
  bool admit(const Solution& newcomer) {
    const std::size_t place = worst();
    if (!better(newcomer, members_[place]) || holds_design(members_, newcomer.design)) return false;
    members_[place] = newcomer;
    return true;
  }

  void vacate_all_but(std::size_t kept) {
    for (std::size_t i = 0; i < size(); ++i) {
      if (i != kept) members_[i] = {};
    }
  }

  void replace(std::size_t place, Solution& newcomer) { std::swap(members_[place], newcomer); }
  void swap(std::vector<Solution>& members) { members_.swap(members); }

  /// Drops the worst members, or adds vacancies.
  void resize(std::size_t size) {
    while (members_.size() > size) members_.erase(members_.begin() + worst());
    members_.resize(size);
  }

  void state(Archive& archive) { archive.field("members", members_); }

 private:
  std::vector<Solution> members_;
};

}  // namespace skerry
