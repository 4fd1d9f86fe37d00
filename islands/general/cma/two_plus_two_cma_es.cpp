#include "general/cma/two_plus_two_cma_es.hpp"

#include <algorithm>
#include <cmath>

#include "entries.hpp"
#include "general/cma/covariance.hpp"
#include "parts/geometry.hpp"
#include "parts/population_algorithm.hpp"
#include "skerry/layout.hpp"

namespace skerry {
namespace {

/// An elitist CMA-ES: each of two parents has a child, and the best two of the four go on. The
/// thesis gives only those sizes and the first step. The step follows the rate of success and the
/// covariance the path of successful steps, as in the (1+1)-CMA-ES (Igel, Suttorp and Hansen 2006).
class TwoPlusTwo final : public PopulationAlgorithm {
 public:
  struct Settings {
    std::optional<double> step;

    void declare(Options& options) {
      options.number("step", step, {1e-12, 0.5},
                     {"The first standard deviation, as a share of each variable's range.",
                      "0.4 of a layout's spacing, or else 0.3"});
    }

    void resolve(Options& /*options*/, const Problem& problem) {
      if (!step) step = usual_step(problem);
    }
  };

  /// 20 m at the thesis's spacing (table 2.2), or as in its section 2.4.6.1.
  static double usual_step(const Problem& problem) {
    const Layout* layout = problem.layout();
    if (layout == nullptr) return 0.3;
    const Site& site = layout->site();
    const double side = longer_side_of(site);
    return std::clamp(0.4 * layout->spacing() / side, 1e-3, 0.3);
  }

  TwoPlusTwo(const Settings& settings, const Problem& problem)
      : PopulationAlgorithm(problem, 2),
        first_step_(*settings.step),
        n_(problem.variables().size()),
        covariance_(n_, n_ > 500) {}

 private:
  static constexpr double kTargetRate = 2.0 / 11;

  void start() {
    step_ = first_step_;
    success_rate_ = kTargetRate;
    covariance_.set_identity();
    path_.assign(n_, 0);
    updates_ = ties_ = 0;
  }

  void propose(std::vector<Solution>& batch, Random& random) override {
    if (seed(batch, random)) return;
    // On a plateau, or among choices, small steps only find the same score again.
    if (step_ < 1e-14 || ties_ >= 10) start();
    normals_.resize(2 * n_);
    steps_.resize(2 * n_);
    random.fill_normal(normals_);
    covariance_.colour(normals_, steps_);
    for (std::size_t i = 0; i < 2; ++i) {
      batch[i].design = population_[i].design;
      for (std::size_t j = 0; j < n_; ++j) {
        const Variable& variable = problem_.variables()[j];
        const double unit = step_ * (variable.upper - variable.lower);
        const double aimed = population_[i].design[j] + unit * steps_[i * n_ + j];
        const double excess = aimed - std::clamp(aimed, variable.lower, variable.upper);
        // Mirrored: stopping at the bound would hold the search there for thousands of steps.
        batch[i].design[j] = aimed - 2 * excess;
        if (excess != 0) steps_[i * n_ + j] -= 2 * excess / unit;
      }
      problem_.repair(batch[i].design, random);
    }
  }

  void absorb(std::vector<Solution>& batch, Random& /*random*/) override {
    for (std::size_t i = 0; i < 2 && !steps_.empty(); ++i) {
      const bool success = better(batch[i], population_[i]);
      ties_ = success || better(population_[i], batch[i]) ? 0 : ties_ + 1;
      adapt_step(success);
      if (success) adapt_covariance(std::span(steps_).subspan(i * n_, n_));
    }
    steps_.clear();
    for (const Solution& child : batch) population_.admit(child);
  }

  void adapt_step(bool success) {
    success_rate_ += ((success ? 1 : 0) - success_rate_) / 12;
    const double damping = 1 + static_cast<double>(n_) / 2;
    step_ *= std::exp((success_rate_ - kTargetRate) / (damping * (1 - kTargetRate)));
    step_ = std::min(step_, 0.5);
  }

  void adapt_covariance(std::span<const double> step) {
    const auto n = static_cast<double>(n_);
    const double path_rate = 2 / (n + 2);
    const double variance = path_rate * (2 - path_rate);
    const double rate = 2 / (n * n + 6);
    // While the step is far too small, the shape must not stretch to make up for it.
    const bool held = success_rate_ >= 0.44;
    std::vector<double> gain(n_);
    for (std::size_t j = 0; j < n_; ++j) {
      path_[j] = (1 - path_rate) * path_[j] + (held ? 0 : std::sqrt(variance) * step[j]);
      gain[j] = std::sqrt(rate) * path_[j];
    }
    covariance_.update(1 - rate + (held ? rate * variance : 0), gain, {});
    // C changes little in n / 4 updates, and decomposing it is the main cost.
    if (4 * ++updates_ < n_) return;
    updates_ = 0;
    const double scale = covariance_.decompose();
    step_ *= scale;
    for (double& value : path_) value /= scale;
  }

  void search_state(Archive& archive) override {
    PopulationAlgorithm::search_state(archive);
    archive.field("covariance", covariance_);
    archive.field("step", step_);
    archive.field("success_rate", success_rate_);
    archive.field("path", path_);
    archive.field("steps", steps_);
    archive.field("updates", updates_);
    archive.field("ties", ties_);
  }

  double first_step_;
  std::size_t n_;
  Covariance covariance_;
  double step_ = 0;
  double success_rate_ = 0;
  std::vector<double> path_;
  std::vector<double> steps_;    ///< Of the children under way; none for random designs.
  std::size_t updates_ = 0;      ///< Since the last decomposition.
  std::size_t ties_ = 0;         ///< Children in a row that scored as their parents did.
  std::vector<double> normals_;  ///< Scratch.
};

}  // namespace

AlgorithmEntry two_plus_two_entry() {
  return algorithm_entry<TwoPlusTwo>(
      {.name = "two-plus-two-cma-es",
       .summary = "Elitist CMA-ES with two parents and two children",
       .source = "Wu et al. 2016, as in Neshat's thesis, table 2.2"});
}

std::unique_ptr<PopulationSearch> make_two_plus_two(const Problem& problem,
                                                    std::size_t /*population*/) {
  return std::make_unique<TwoPlusTwo>(TwoPlusTwo::Settings{TwoPlusTwo::usual_step(problem)},
                                      problem);
}

}  // namespace skerry
