#pragma once

#include <optional>
#include <string>

#include "skerry/problem.hpp"

namespace skerry {

/// Simulated binary crossover (Deb and Agrawal 1995) and polynomial mutation (Deb and Goyal 1996),
/// in the forms that keep within bounds, or else the operators of `layout_variation.hpp`.
class Variation {
 public:
  struct Settings {
    std::string operators;
    std::optional<double> crossover_rate;
    double crossover_index = 20;
    std::optional<double> mutation_rate;
    double mutation_index = 20;

    void declare(Options& options);
    void resolve(Options& options, const Problem& problem);
  };

  Variation(const Settings& settings, const Problem& problem);

  /// Makes two children, not yet repaired. One that would repeat a parent gets a further mutation.
  void breed(const Design& mother, const Design& father, Design& daughter, Design& son,
             Random& random) const;

 private:
  void breed_layouts(const Design& mother, const Design& father, Design& daughter, Design& son,
                     Random& random) const;
  void mutate_layout(Design& design, Random& random) const;
  void cross(Design& first, Design& second, Random& random) const;
  void mutate(Design& design, Random& random) const;
  void mutate_variable(Design& design, std::size_t j, Random& random) const;

  const Problem& problem_;
  const Layout* layout_;  ///< Null unless the operators are the layout's.
  double crossover_rate_;
  double crossover_exponent_;
  double mutation_rate_;
  double mutation_exponent_;
  double log_chance_unmutated_;
};

}  // namespace skerry
