#include "polish.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "descent.hpp"
#include "skerry/layout.hpp"

namespace skerry {
namespace {

/// Progress is judged over this many steps, since single quasi-Newton steps are uneven.
constexpr std::size_t kWindow = 4;

/// Descends by gradient to a local optimum, disturbs it, and descends again, keeping the best:
/// monotonic basin hopping (Leary 2000). A migrant that beats that optimum replaces it.
class Polish final : public Algorithm {
 public:
  struct Settings {
    std::size_t memory = 12;
    double tolerance = 1e-7;
    double patience = 6;

    void declare(Options& options) {
      options.number("memory", memory, {1, 200}, {"Steps that the curvature model remembers."});
      options.number("tolerance", tolerance, {0, 1},
                     {"A descent ends when four steps gain less than this share of the value."});
      options.number("patience", patience, {0, 1e9},
                     {"A descent is dropped when it trails the best by more than this many times "
                      "the gain of its last four steps."});
    }
  };

  Polish(const Settings& settings, const Problem& problem)
      : settings_(settings), problem_(problem), descent_(problem, settings.memory) {}

  void step(Evaluator& evaluator, Random& random) override {
    if (is_fresh_migrant_) {
      descent_.begin(best_.design);
      is_fresh_migrant_ = false;
    } else if (descent_is_over()) {
      descent_.begin(best_.failed() ? problem_.random_design(random) : disturbed(random));
    }
    descent_.advance(evaluator, random);
    if (better(descent_.current(), best_)) best_ = descent_.current();
  }

  std::vector<Solution> emigrants(std::size_t count, Random& /*random*/) override {
    return best_of({&best_, 1}, count);
  }

  bool immigrate(const Solution& migrant, Random& /*random*/) override {
    if (!better(migrant, best_)) return false;
    best_ = migrant;
    is_fresh_migrant_ = true;
    return true;
  }

  void state(Archive& archive) override {
    archive.field("descent", descent_);
    archive.field("best", best_);
    archive.field("is_fresh_migrant", is_fresh_migrant_);
  }

 private:
  [[nodiscard]] bool descent_is_over() const {
    if (descent_.is_stuck()) return true;
    const double cost = descent_.current().costs[0];
    const double gain = descent_.recent_gain(kWindow);
    return gain <= settings_.tolerance * std::abs(cost) ||
           gain * settings_.patience < cost - best_.costs[0];
  }

  Design disturbed(Random& random) const {
    Design design = best_.design;
    if (const Layout* layout = problem_.layout()) {
      set_point(design, random.index(layout->count()), layout->site().random_point(random));
    } else {
      const std::size_t i = random.index(design.size());
      design[i] = random.uniform(problem_.variables()[i].lower, problem_.variables()[i].upper);
    }
    problem_.repair(design, random);
    return design;
  }

  Settings settings_;
  const Problem& problem_;
  Descent descent_;
  Solution best_;
  bool is_fresh_migrant_ = false;
};

}  // namespace

AlgorithmEntry polish_entry() {
  return algorithm_entry<Polish>(
      {"polish",
       "Gradient descent that keeps spacing and site, with basin hopping.",
       "feasible SQP on L-BFGS (Byrd, Nocedal and Schnabel 1994); basin hopping (Leary 2000)",
       {.gradient = true}});
}

}  // namespace skerry
