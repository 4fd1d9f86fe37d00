#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <numeric>

#include "entries.hpp"
#include "layout/gecco2015/entrant.hpp"
#include "layout/gecco2015/score_cache.hpp"
#include "parts/geometry.hpp"
#include "skerry/layout_editor.hpp"

namespace skerry {
namespace {

/// The paper has 36 angles in a full turn, but a vector and its opposite give the same lattice.
constexpr std::int64_t kAngles = 18;
constexpr double kAngleStep = std::numbers::pi / kAngles;
constexpr std::int64_t kLengths = 64;
constexpr double kLengthStep = 4.0 / (kLengths - 1);  ///< Spacings.

/// The angle and length of one lattice vector, then of the other, in steps.
using Steps = std::vector<std::int64_t>;
constexpr std::size_t kVectorVariables = 4;

std::int64_t values_of(std::size_t variable) { return variable % 2 == 0 ? kAngles : kLengths; }

/// The same for either order of the vectors.
std::int64_t key_of(const Steps& steps) {
  const std::int64_t first = steps[0] * kLengths + steps[1];
  const std::int64_t second = steps[2] * kLengths + steps[3];
  return std::min(first, second) * kAngles * kLengths + std::max(first, second);
}

/// The Goldman method (Wilson et al. 2018, section 3.4): tries every value of one variable, keeps
/// the best, and goes on to the next, until no variable can be improved.
class Goldman final : public Entrant<Algorithm> {
 public:
  struct Settings {
    void declare(Options& /*options*/) {}
  };

  Goldman(const Settings& /*settings*/, const Problem& problem)
      : Entrant(problem), spacing_(safe_spacing(layout_)), editor_(problem) {}

  void step(Evaluator& evaluator, Random& random) override {
    if (trimmed_.empty()) {
      pass_known_lattices(random);
      editor_.start(design_of(lattice_of(candidate()), random), evaluator);
      candidate_score_ = score_of(editor_.current());
      improve(editor_.current());
      trimmed_ = trimmed(evaluator);
      if (!trimmed_.empty()) return;
    } else {
      Solution solution{std::exchange(trimmed_, {}), {}};
      evaluator.evaluate(solution);
      candidate_score_ = std::min(candidate_score_, score_of(solution), better);
      improve(solution);
    }
    cache_.add(key_of(candidate()), candidate_score_);
  }

  void state(Archive& archive) override {
    archive.field("best", best_);
    archive.field("current", current_);
    archive.field("current_score", current_score_);
    archive.field("variable", variable_);
    archive.field("value", value_);
    archive.field("settled", settled_);
    archive.field("starts", starts_);
    archive.field("next_start", next_start_);
    archive.field("candidate_score", candidate_score_);
    archive.field("trimmed", trimmed_);
    archive.field("cache", cache_);
  }

 private:
  void follow_migrant() override {
    const std::optional<Lattice> lattice = lattice_in(best_.design, layout_);
    if (!lattice) return;
    next_start_.clear();
    for (const Point side : {lattice->first, lattice->second}) {
      const std::int64_t angle = std::llround(std::atan2(side.y, side.x) / kAngleStep);
      const std::int64_t length =
          std::llround((std::hypot(side.x, side.y) / spacing_ - 1) / kLengthStep);
      next_start_.push_back((angle + kAngles) % kAngles);
      next_start_.push_back(std::clamp<std::int64_t>(length, 0, kLengths - 1));
    }
  }

  [[nodiscard]] Lattice lattice_of(const Steps& steps) const {
    const auto side = [&](std::int64_t angle, std::int64_t length) {
      return polar(spacing_ * (1 + kLengthStep * static_cast<double>(length)),
                   kAngleStep * static_cast<double>(angle));
    };
    return {layout_.site().lower(), side(steps[0], steps[1]), side(steps[2], steps[3])};
  }

  /// Before the first value of a descent, the start itself.
  [[nodiscard]] Steps candidate() const {
    Steps steps = current_;
    if (value_ >= 0) steps[variable_] = value_;
    return steps;
  }

  void start_descent(Random& random) {
    if (starts_ < 2) {
      const std::int64_t long_angle = starts_++ * kAngles / 2;
      current_ = {kAngles / 2 - long_angle, 0, long_angle, kLengths / 2};
    } else if (next_start_.empty()) {
      for (std::size_t i = 0; i < kVectorVariables; ++i) {
        current_[i] = static_cast<std::int64_t>(random.index(values_of(i)));
      }
    } else {
      current_ = std::exchange(next_start_, {});
    }
    current_score_ = {};
    variable_ = settled_ = 0;
    value_ = -1;
  }

  /// Moves the search on until its candidate needs an evaluation.
  void pass_known_lattices(Random& random) {
    while (true) {
      if (settled_ == kVectorVariables) start_descent(random);
      const Steps steps = candidate();
      if (lattice_of(steps).spacing() >= spacing_ * (1 - 1e-12)) {
        const Solution* score = cache_.find(key_of(steps));
        if (score == nullptr) return;
        if (better(*score, current_score_)) {
          current_ = steps;
          current_score_ = *score;
          settled_ = 0;
        }
      }
      if (++value_ < values_of(variable_)) continue;
      value_ = 0;
      variable_ = (variable_ + 1) % kVectorVariables;
      ++settled_;
    }
  }

  /// Section 3.4.2: the layout just scored, less its weakest points. Empty if its count is
  /// economic.
  Design trimmed(Evaluator& evaluator) {
    if (layout_.counting() != Counting::free || editor_.current().failed()) return {};
    const std::size_t count = editor_.count();
    const std::size_t kept = problem_.economic_count(count);
    if (kept == count || kept == 0) return {};
    const std::vector<double> shares = editor_.shares(evaluator);
    std::vector<std::size_t> weakest(count);
    std::iota(weakest.begin(), weakest.end(), 0);
    std::stable_sort(weakest.begin(), weakest.end(),
                     [&](std::size_t a, std::size_t b) { return shares[a] < shares[b]; });
    weakest.resize(count - kept);
    // A removal renumbers the last point.
    std::sort(weakest.begin(), weakest.end(), std::greater());
    Design design = editor_.current().design;
    for (const std::size_t point : weakest) layout_.remove_point(design, point);
    return design;
  }

  double spacing_;
  LayoutEditor editor_;  ///< Holds nothing from step to step.
  Steps current_;
  Solution current_score_;
  std::size_t variable_ = 0;
  std::int64_t value_ = 0;
  std::size_t settled_ = kVectorVariables;  ///< Variables in a row that are at their best.
  std::int64_t starts_ = 0;                 ///< Of the paper's two.
  Steps next_start_;                        ///< From a migrant.
  Solution candidate_score_;
  Design trimmed_;  ///< The candidate's second layout, if that is still to be scored.
  ScoreCache cache_;
};

}  // namespace

AlgorithmEntry goldman_lattice_entry() {
  return algorithm_entry<Goldman>(
      {.name = "goldman-lattice",
       .summary = "Best-improvement search over two lattice vectors, dropping the weakest points",
       .source = "Goldman, in Wilson et al. 2018, section 3.4",
       .needs = {.layout = true},
       .free_count = true});
}

}  // namespace skerry
