#pragma once

#include <cstddef>
#include <map>
#include <memory>

#include "archipelago/messages.hpp"
#include "job/job.hpp"

namespace skerry {

/// The algorithm that an island runs: its own or, with `migration.adapt`, that of an island that
/// gained far more in the last term. Effort moves as methods and not as shares of an epoch, so no
/// rank idles. Each choice follows from the epoch and the messages alone.
class AlgorithmSwitcher {
 public:
  AlgorithmSwitcher(const Job& job, std::size_t island);

  Algorithm& active() { return *active_; }
  [[nodiscard]] std::size_t method() const { return own_.method; }
  /// Its own, or a higher one that it has heard of.
  [[nodiscard]] Payoff payoff() const;

  /// A whole design that beats all that the island has found itself.
  void found(const Solution& solution);
  void received(const Solution& migrant);
  void heard(Payoff neighbour, std::size_t epoch_sent);
  /// After the epoch's migrants. Returns the design that a newly taken up algorithm has
  /// accepted, or null.
  const Solution* close_epoch(std::size_t epoch, Random& random);

  void state(Archive& archive);

 private:
  void take_up(std::size_t method);
  [[nodiscard]] std::size_t term_end() const;

  const Job& job_;
  const std::size_t home_;
  /// By method. One that is set aside goes on later where it stopped.
  std::map<std::size_t, std::unique_ptr<Algorithm>> algorithms_;
  Algorithm* active_ = nullptr;

  Solution known_;
  Payoff own_;
  Payoff rival_;  ///< The highest heard in this term.
  std::size_t terms_ = 0;
  std::size_t term_start_ = 0;
};

}  // namespace skerry
