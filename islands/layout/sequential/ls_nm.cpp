#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "entries.hpp"
#include "general/direct/nelder_mead.hpp"
#include "layout/sequential/sequential.hpp"
#include "parts/elitist.hpp"
#include "parts/geometry.hpp"
#include "parts/random_places.hpp"
#include "parts/simplex.hpp"

namespace skerry {
namespace {

struct LsNmSettings : SequentialSettings {
  std::string sampling = "normal";
  std::string dimensions = "point";
  std::optional<std::size_t> iterations;

  void declare(Options& options) {
    options.choice("dimensions", dimensions, {"point", "all"},
                   {"What Nelder-Mead searches: each point as it is placed, or all positions at "
                    "once. With \"all\" the other keys are deviation and iterations."});
    options.number("iterations", iterations, {1, 1e9},
                   {"Iterations of Nelder-Mead on each layout, with dimensions = \"all\".", "10"});
    if (dimensions == "all") {
      options.number("deviation", recipe.deviation, {0.1, 1000},
                     {"Of offsets from the last point, in spacings."});
      return;
    }
    options.choice("sampling", sampling, {"normal", "uniform"},
                   {"Where samples fall: at normal offsets from the last point, or anywhere."});
    if (sampling == "uniform") recipe.sampling = Recipe::Sampling::uniform;
    SequentialSettings::declare(options);
  }

  void resolve(Options& options, const Problem& problem) {
    SequentialSettings::resolve(options, problem);
    if (dimensions == "all") {
      check_simplex_size(2 * problem.layout()->count(), options);
      iterations = iterations.value_or(10);
    } else if (iterations) {
      options.fail("iterations",
                   "'iterations' needs dimensions = \"all\"; one point's search has 'evaluations'");
    }
  }
};

/// LS+NM on all dimensions (Neshat's thesis, algorithm 2.1): a chain of points at normal offsets,
/// then a few iterations of Nelder-Mead on all their positions, again and again. A better migrant
/// takes the place of the next chain.
class AllDimensions final : public Elitist<BatchAlgorithm> {
 public:
  AllDimensions(const LsNmSettings& settings, const Problem& problem)
      : problem_(problem),
        layout_(*problem.layout()),
        deviation_(settings.recipe.deviation * layout_.spacing()),
        iterations_(*settings.iterations) {}

  [[nodiscard]] double memory() const override {
    return static_cast<double>(sizeof(double) * 4 * layout_.count() * layout_.count());
  }

 private:
  void propose(std::vector<Solution>& batch, Random& random) override {
    if (!simplex_.started()) begin(take_waiting_migrant() ? best_.design : chain(random), random);
    batch.assign(1, {start_, {}});
    std::copy(simplex_.ask().begin(), simplex_.ask().end(), batch[0].design.begin());
    problem_.repair(batch[0].design, random);
  }

  void absorb(std::vector<Solution>& batch, Random& /*random*/) override {
    improve(batch[0]);
    simplex_.tell(batch[0]);
    if (simplex_.begins_iteration() && ++begun_ > iterations_) simplex_ = {};
  }

  /// Lines 6 and 11 to 17. If a point finds no room near the last, the rest go anywhere.
  Design chain(Random& random) const {
    constexpr int kTries = 1000;
    const Site& site = layout_.site();
    Point last = site.nearest({centre_of(site).x, site.lower().y});
    Design design;
    layout_.add_point(design, last);
    for (int tries = 0; tries < kTries && layout_.count_of(design) < layout_.count(); ++tries) {
      const Point place{last.x + deviation_ * random.normal(),
                        last.y + deviation_ * random.normal()};
      if (!layout_.is_free(design, place, layout_.count())) continue;
      layout_.add_point(design, last = place);
      tries = 0;
    }
    fill_at_random(problem_, layout_.count(), design, random);
    return design;
  }

  /// The simplex has edges of half a spacing, as those of one point do.
  void begin(Design start, Random& random) {
    start_ = std::move(start);
    std::vector<double> edges(2 * layout_.count());
    for (double& edge : edges) edge = layout_.spacing() * (random.chance(0.5) ? 0.5 : -0.5);
    simplex_.start({start_.begin(), start_.begin() + std::ssize(edges)}, edges);
    begun_ = 0;
  }

  void search_state(Archive& archive) override {
    archive.field("best", best_);
    archive.field("migrant_waits", migrant_waits_);
    archive.field("start", start_);
    archive.field("simplex", simplex_);
    archive.field("begun", begun_);
  }

  const Problem& problem_;
  const Layout& layout_;
  double deviation_;  ///< m
  std::size_t iterations_;

  Design start_;  ///< It supplies the per-point variables, which are not searched.
  Simplex simplex_;
  std::size_t begun_ = 0;  ///< Iterations.
};

}  // namespace

std::vector<AlgorithmEntry> ls_nm_entries() {
  AlgorithmEntry plain =
      sequential_variant("ls-nm", "Places points in turn by local samples and Nelder-Mead",
                         "algorithms 2.1 to 2.3 and 3.3", {});
  plain.declare = [](Options& options) { LsNmSettings().declare(options); };
  plain.make = [](Options& options, const Problem& problem) -> std::unique_ptr<Algorithm> {
    const auto settings = read_settings<LsNmSettings>(options, problem);
    if (settings.dimensions == "all") return std::make_unique<AllDimensions>(settings, problem);
    return make_sequential(settings, problem);
  };
  const Recipe symmetric{Recipe::Sampling::symmetric, 0, Solver::simplex, 50,
                         Recipe::Tuning::by_gain};
  return {plain, sequential_variant("symmetric-ls-nm",
                                    "Places points in turn by samples all round and Nelder-Mead",
                                    "algorithm 3.4", {symmetric})};
}

}  // namespace skerry
