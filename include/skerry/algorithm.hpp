#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "skerry/evaluator.hpp"
#include "skerry/random.hpp"
#include "skerry/solution.hpp"
#include "skerry/state.hpp"

namespace skerry {

/// A search that advances in small steps. It owns no loop, clock, file or generator, and never
/// learns the budget: that is what lets a run pause anywhere and be extended along the same path.
/// Any member may be called between any two steps, and before the first.
class Algorithm {
 public:
  Algorithm() = default;
  Algorithm(const Algorithm&) = delete;
  Algorithm& operator=(const Algorithm&) = delete;
  virtual ~Algorithm() = default;

  /// Makes between one and `evaluator.room()` evaluations. The sequence of designs must not
  /// depend on the room, which only decides where that sequence is cut.
  virtual void step(Evaluator& evaluator, Random& random) = 0;

  /// Returns up to `count` evaluated elites, as designs of the problem and not of an encoding.
  virtual std::vector<Solution> emigrants(std::size_t count, Random& random) = 0;

  /// Offers another island's elite, which is evaluated and has not failed. Returns whether the
  /// search took it in.
  virtual bool immigrate(const Solution& migrant, Random& random) = 0;

  /// Declares everything that changes after construction, for saving and restoring.
  virtual void state(Archive& archive) = 0;

  /// Returns about how many bytes the search will hold besides its population of designs.
  [[nodiscard]] virtual double memory() const { return 0; }
};

/// An algorithm that proposes a batch of designs and then learns from their scores. This class
/// spreads a batch over as many steps as it takes, so migrants may arrive in the middle of one.
class BatchAlgorithm : public Algorithm {
 public:
  void step(Evaluator& evaluator, Random& random) final;
  void state(Archive& archive) final;

 protected:
  /// Sizes `batch` to at least one and sets every design. The batch arrives as `absorb` left it, so
  /// that its memory can be reused.
  virtual void propose(std::vector<Solution>& batch, Random& random) = 0;
  /// Receives the batch, evaluated. It may swap members out.
  virtual void absorb(std::vector<Solution>& batch, Random& random) = 0;
  /// Declares everything besides the batch that changes after construction.
  virtual void search_state(Archive& archive) = 0;

 private:
  std::vector<Solution> batch_;
  std::size_t evaluated_ = 0;
};

/// Returns the usual emigrants: the best `count` solutions by `better`, without failures or
/// repeats.
std::vector<Solution> best_of(std::span<const Solution> solutions, std::size_t count);

}  // namespace skerry
