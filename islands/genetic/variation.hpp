#pragma once

#include <optional>

#include "skerry/problem.hpp"

namespace skerry {

/// Simulated binary crossover (Deb and Agrawal 1995) and polynomial mutation (Deb and Goyal 1996),
/// in the forms that keep within bounds.
class Variation {
 public:
  struct Settings {
    double crossover_rate = 0.9;
    double crossover_index = 20;
    std::optional<double> mutation_rate;
    double mutation_index = 20;

    void declare(Options& options);
    void resolve(const Problem& problem);
  };

  Variation(const Settings& settings, const Problem& problem);

  /// Makes two children, not yet repaired. One that would repeat a parent gets a further mutation.
  void breed(const Design& mother, const Design& father, Design& daughter, Design& son,
             Random& random) const;

 private:
  void cross(Design& first, Design& second, Random& random) const;
  void mutate(Design& design, Random& random) const;
  void mutate_variable(Design& design, std::size_t j, Random& random) const;

  Settings settings_;
  double log_chance_unmutated_;
  const std::vector<Variable>& variables_;
};

}  // namespace skerry
