#pragma once

#include "parts/population_search.hpp"
#include "skerry/options.hpp"

namespace skerry {

/// The grey wolf optimiser (Mirjalili, Mirjalili and Lewis 2014). The paper lowers `a` once, over
/// the whole budget; here it falls over a cycle, and the next cycle keeps the leaders. The paper's
/// steps also grow with the distance from zero, so a range that excludes zero is measured from its
/// nearer end.
class Gwo : public PopulationSearch {
 public:
  struct Settings {
    std::size_t population = 30;
    std::size_t generations = 500;

    void declare(Options& options);
  };

  Gwo(const Settings& settings, const Problem& problem);

  std::vector<Solution> emigrants(std::size_t count, Random& random) final;
  bool immigrate(const Solution& migrant, Random& random) final;
  /// The batch is the pack: wolves move whether or not that improves them.
  void propose(std::vector<Solution>& pack, Random& random) final;
  void absorb(std::vector<Solution>& pack, Random& random) override;
  void take_over(std::vector<Solution>& pack, Random& random) final;
  void hand_over(std::vector<Solution>& pack) final;
  void search_state(Archive& archive) override;

 protected:
  /// `a`, for this generation of a cycle.
  virtual double reach(std::size_t generation, std::size_t generations, Random& random);
  [[nodiscard]] const std::vector<Solution>& leaders() const { return leaders_; }

 private:
  void hunt(Design& wolf, double a, Random& random) const;
  bool promote(const Solution& wolf);

  Settings settings_;
  const Problem& problem_;
  std::vector<double> origin_;
  std::vector<Solution> leaders_;  ///< Alpha, beta and delta: the best three so far.
  std::size_t generation_ = 0;
};

}  // namespace skerry
