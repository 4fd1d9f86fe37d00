#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "general/cma/covariance.hpp"
#include "skerry/random.hpp"

namespace skerry {

/// One run of the (mu/mu_w, lambda) CMA-ES, with the constants and equation numbers of Hansen's
/// tutorial (2016). It knows no problem and no bounds, and sees only the order of its samples.
/// Coordinates should be scaled so that the region of interest is about 1 wide.
class CmaStrategy {
 public:
  struct Variant {
    bool active = true;
    bool separable = false;  ///< Ros and Hansen 2008.
  };

  CmaStrategy(std::size_t dimensions, Variant variant);

  void start(std::vector<double> mean, double step, std::size_t population);

  /// 0 before the first start.
  [[nodiscard]] std::size_t population() const { return population_; }
  [[nodiscard]] const std::vector<double>& mean() const { return mean_; }
  /// The root mean square of the standard deviations.
  [[nodiscard]] double step() const { return step_; }

  void draw(Random& random);
  void sample(std::size_t i, std::span<double> point) const;

  /// Puts a point from elsewhere in place of sample `i`, pulled towards the mean until it is no
  /// further than a sample could be (Hansen 2011). Returns whether it had to be pulled.
  bool inject(std::size_t i, std::span<const double> point);
  /// Learns from the samples, which `ranking` lists from best to worst.
  void update(std::span<const std::size_t> ranking);
  /// Centres the search on `point`, in place of an update.
  void jump_to(std::span<const double> point);

  void state(Archive& archive);

 private:
  /// Equations 49 to 58.
  struct Rates {
    std::vector<double> weights;  ///< By rank: positive for the parents, then negative if active.
    std::size_t parents = 0;
    double weight_sum = 0;
    double effective_parents = 0;
    double step_path = 0;
    double step_damping = 0;
    double shape_path = 0;
    double rank_one = 0;
    double rank_mu = 0;
  };

  void set_rates();
  void clear_paths();
  void recombine(const std::vector<double>& vectors, std::span<const std::size_t> ranking,
                 std::vector<double>& sum) const;
  void adapt_covariance(std::span<const std::size_t> ranking, bool path_held);

  std::size_t n_;
  Variant variant_;
  std::size_t population_ = 0;
  Rates rates_;
  std::vector<double> mean_;
  double step_ = 0;
  Covariance covariance_;
  std::vector<double> step_path_;
  std::vector<double> shape_path_;
  std::size_t path_age_ = 0;
  std::size_t updates_since_decomposition_ = 0;
  std::vector<double> normals_;  ///< z of every sample.
  std::vector<double> steps_;    ///< y = B D z.
  // Scratch.
  std::vector<double> shift_;
  std::vector<double> rotated_;
  std::vector<double> weighted_;
};

}  // namespace skerry
