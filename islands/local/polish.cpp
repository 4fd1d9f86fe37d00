#include "polish.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "descent.hpp"
#include "skerry/layout.hpp"

namespace skerry {
namespace {

/// Progress is judged over this many steps, since single quasi-Newton steps are uneven.
constexpr std::size_t kWindow = 4;

Point scattered(Point centre, double deviation, Random& random) {
  return {centre.x + deviation * random.normal(), centre.y + deviation * random.normal()};
}

/// Good layouts are made of rows, which a point from elsewhere can join, so that is the commonest
/// hop. The others open a new place, rebuild a neighbourhood, or shake the whole.
void disturb_points(const Layout& layout, Design& design, Random& random) {
  const double kind = random.uniform();
  const Point centre = point_at(design, random.index(layout.count()));
  if (kind < 0.8) {
    const Point place = kind < 0.6 ? scattered(centre, 0.8 * layout.spacing(), random)
                                   : layout.site().random_point(random);
    return set_point(design, random.index(layout.count()), place);
  }
  const bool is_local = kind < 0.95;
  const double radius = is_local ? layout.spacing() * random.uniform(2, 6) : HUGE_VAL;
  for (std::size_t i = 0; i < layout.count(); ++i) {
    const Point point = point_at(design, i);
    if (squared_distance(centre, point) > radius * radius) continue;
    set_point(design, i, scattered(point, (is_local ? 0.7 : 0.3) * layout.spacing(), random));
  }
}

/// Descends by gradient to a local optimum, disturbs it, and descends again, keeping the better:
/// monotonic basin hopping (Leary 2000). Hopping stays near where it began, so it begins from the
/// best of several descents, and begins anew when it has stalled. A migrant that beats all that
/// the island has seen is polished next, and hopped from.
class Polish final : public Algorithm {
 public:
  struct Settings {
    std::size_t memory = 12;
    double tolerance = 1e-6;
    double patience = 4;
    std::size_t starts = 4;
    std::optional<std::size_t> stall;

    void declare(Options& options) {
      options.number("memory", memory, {1, 200}, {"Steps that the curvature model remembers."});
      options.number("tolerance", tolerance, {0, 1},
                     {"A descent ends when four steps gain less than this share of the value."});
      options.number("patience", patience, {0, 1e9},
                     {"A descent is dropped when it trails by more than this many times the gain "
                      "of its last four steps."});
      options.number("starts", starts, {1, 1e9}, {"Descents from random designs before hopping."});
      options.number("stall", stall, {1, 1e12},
                     {"Hops in a row with no gain, after which it starts anew.",
                      "twice the number of variables"});
    }

    void resolve(Options& /*options*/, const Problem& problem) {
      if (!stall) stall = 2 * problem.variables().size();
    }
  };

  Polish(const Settings& settings, const Problem& problem)
      : settings_(settings), problem_(problem), descent_(problem, settings.memory) {}

  void step(Evaluator& evaluator, Random& random) override {
    if (descent_is_over()) descent_.begin(next_start(random));
    descent_.advance(evaluator, random);
    const Solution& found = descent_.current();
    if (!better(found, base_)) return;
    if (base_.failed() ||
        base_.costs[0] - found.costs[0] > settings_.tolerance * std::abs(found.costs[0])) {
      failed_hops_ = 0;
    }
    base_ = found;
    has_migrant_ = false;
    if (better(found, best_)) best_ = found;
  }

  std::vector<Solution> emigrants(std::size_t count, Random& /*random*/) override {
    return best_of({&best_, 1}, count);
  }

  bool immigrate(const Solution& migrant, Random& /*random*/) override {
    if (!better(migrant, best_)) return false;
    base_ = best_ = migrant;
    has_migrant_ = true;
    failed_hops_ = 0;
    return true;
  }

  void state(Archive& archive) override {
    archive.field("descent", descent_);
    archive.field("base", base_);
    archive.field("best", best_);
    archive.field("has_migrant", has_migrant_);
    archive.field("starts", starts_);
    archive.field("failed_hops", failed_hops_);
  }

 private:
  [[nodiscard]] bool descent_is_over() const {
    if (descent_.is_stuck()) return true;
    const double cost = descent_.current().costs[0];
    const double gain = descent_.recent_gain(kWindow);
    return gain <= settings_.tolerance * std::abs(cost) ||
           gain * settings_.patience < cost - base_.costs[0];
  }

  Design next_start(Random& random) {
    if (std::exchange(has_migrant_, false)) return base_.design;
    if (failed_hops_ >= *settings_.stall) {
      base_ = {};
      starts_ = failed_hops_ = 0;
    }
    if (base_.failed() || starts_ < settings_.starts) {
      ++starts_;
      return problem_.random_design(random);
    }
    ++failed_hops_;
    return disturbed(random);
  }

  Design disturbed(Random& random) const {
    Design design = base_.design;
    if (const Layout* layout = problem_.layout()) {
      disturb_points(*layout, design, random);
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
  Solution base_;  ///< What it hops from.
  Solution best_;
  bool has_migrant_ = false;  ///< Whether the base is one that has yet to be polished.
  std::size_t starts_ = 0;
  std::size_t failed_hops_ = 0;
};

}  // namespace

AlgorithmEntry polish_entry() {
  return algorithm_entry<Polish>(
      {"polish",
       "Gradient descent that keeps spacing and site, with basin hopping",
       "feasible SQP on L-BFGS (Byrd, Nocedal and Schnabel 1994); basin hopping (Leary 2000)",
       {.gradient = true}});
}

}  // namespace skerry
