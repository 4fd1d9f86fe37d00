#pragma once

#include <vector>

#include "parts/population_algorithm.hpp"

namespace skerry {

/// Particles with inertia. The batch holds where they are, and the population the best that each
/// has found. When a cycle ends they are scattered, and only the best memory is kept.
class Swarm : public PopulationAlgorithm {
 public:
  struct Settings {
    std::size_t population = 50;
    std::size_t generations = 2000;
    double inertia = 1;
    double final_inertia = 0.4;
    double speed_limit = 0.2;

    void declare(Options& options);
  };

  void propose(std::vector<Solution>& particles, Random& random) final;
  void absorb(std::vector<Solution>& particles, Random& random) final;
  void search_state(Archive& archive) override;
  [[nodiscard]] double memory() const override;

 protected:
  Swarm(const Settings& settings, const Problem& problem);

  /// Adds to `velocity` what pulls particle `i` this generation. `leader` is the best memory.
  virtual void accelerate(std::size_t i, const Design& position, const Design& leader,
                          Design& velocity, Random& random) = 0;
  /// Tells whether particle `i` has just beaten its memory.
  virtual void note(std::size_t /*i*/, bool /*improved*/) {}

  /// Adds to each variable's velocity a random share, up to `strength`, of the way to `goal`.
  static void pull(const Design& position, const Design& goal, double strength, Design& velocity,
                   Random& random);
  /// The present value of something that goes evenly from `first` to `last` over a cycle.
  [[nodiscard]] double scheduled(double first, double last) const;

 private:
  [[nodiscard]] double speed_limit(std::size_t j) const;
  void fly(Design& position, Design& velocity) const;

  Settings settings_;
  std::vector<Design> velocities_;
  std::size_t generation_ = 0;
};

}  // namespace skerry
