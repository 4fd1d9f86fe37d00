#include <algorithm>

#include "entries.hpp"
#include "general/differential/jade.hpp"

namespace skerry {
namespace {

/// LSHADE-EpSin (Awad, Ali, Suganthan and Reynolds 2016), after its authors' program: SHADE with a
/// shrinking population, sine waves for F in the first half of a cycle, and one Gaussian walk.
class LshadeEpsin final : public Jade {
 public:
  struct Settings {
    Jade::Settings shade{.population = 50,
                         .memory = 5,
                         .learning_rate = 1,
                         .weighted = true,
                         .greed = 0.11,
                         .archive = 1.4,
                         .crossover_mean = SuccessHistory::Mean::lehmer};
    std::size_t evaluations = 100'000;
    std::size_t walk = 250;

    void declare(Options& options) {
      shade.declare(options);
      options.number("evaluations", evaluations, {10, 1e15},
                     {"Length of a cycle, over which the population shrinks to 4."});
      options.number("walk", walk, {0, 1e9}, {"Generations of a cycle's Gaussian walk."});
    }
  };

  LshadeEpsin(const Settings& settings, const Problem& problem)
      : Jade(settings.shade, problem),
        settings_(settings),
        frequencies_(settings.shade.memory, SuccessHistory::Mean::lehmer,
                     settings.shade.learning_rate),
        walk_left_(settings.walk) {}

 private:
  static constexpr double kLeastMembers = 4;
  static constexpr std::size_t kMembersAtWalk = 20;
  static constexpr std::size_t kWalkers = 10;

  [[nodiscard]] double progress() const {
    return static_cast<double>(spent_) / static_cast<double>(settings_.evaluations);
  }

  /// A population that is linear in the evaluations is exponential in the generations.
  [[nodiscard]] double generations_in_cycle() const {
    const auto most = static_cast<double>(settings_.shade.population);
    return static_cast<double>(settings_.evaluations) * std::log(most / kLeastMembers) /
           (most - kLeastMembers);
  }

  [[nodiscard]] bool is_walking() const {
    return walk_left_ > 0 && population_.size() <= kMembersAtWalk && generation_ > 1;
  }

  void propose(std::vector<Solution>& batch, Random& random) override {
    if (!is_walking()) return Jade::propose(batch, random);
    batch.resize(kWalkers);
    for (std::size_t i = 0; i < kWalkers; ++i) {
      batch[i].design = walkers_.empty() ? problem_.random_design(random) : stride(i, random);
    }
  }

  void breed(std::vector<Solution>& trials, Random& random) override {
    wave_fades_ = random.chance(0.5);
    Jade::breed(trials, random);
  }

  double draw_weight(std::size_t slot, Random& random) override {
    if (progress() > 0.5) return Jade::draw_weight(slot, random);
    // The fading wave has half a period a generation, so it is only ever sampled at its mean.
    if (wave_fades_) return 0.5;
    const auto generation = static_cast<double>(generation_);
    trial_frequencies_.push_back(frequencies_.draw_cauchy(slot, random));
    const double wave = std::sin(2 * std::numbers::pi * trial_frequencies_.back() * generation);
    return (1 + wave * std::min(1.0, generation / generations_in_cycle())) / 2;
  }

  void learn(std::span<const Outcome> outcomes, Random& random) override {
    for (std::size_t i = 0; i < trial_frequencies_.size(); ++i) {
      if (outcomes[i].gain > 0) frequencies_.note(trial_frequencies_[i], outcomes[i].gain);
    }
    frequencies_.update();
    trial_frequencies_.clear();
    Jade::learn(outcomes, random);
  }

  void absorb(std::vector<Solution>& batch, Random& random) override {
    if (is_walking()) return absorb_walk(batch, random);
    Jade::absorb(batch, random);
    ++generation_;
    spent_ += batch.size();
    if (progress() >= 1 || population_.has_vacancy()) begin_cycle();
    const auto most = static_cast<double>(settings_.shade.population);
    population_.resize(std::lround(most + (kLeastMembers - most) * progress()));
  }

  void begin_cycle() {
    restart();
    frequencies_.forget();
    spent_ = generation_ = 0;
    walk_left_ = settings_.walk;
    walkers_.clear();
  }

  /// Values are measured from the point of their range that is nearest to zero.
  Design stride(std::size_t walker, Random& random) const {
    const Design& best = walkers_.front();
    Design design = walkers_[walker];
    const double spread = std::log(generation_) / static_cast<double>(generation_);
    const double towards = random.normal();
    const double away = random.normal();
    for (std::size_t j = 0; j < design.size(); ++j) {
      const Variable& variable = problem_.variables()[j];
      const double origin = std::clamp(0.0, variable.lower, variable.upper);
      const double value = best[j] + spread * (design[j] - best[j]) * random.normal() +
                           towards * (best[j] - origin) - away * (design[j] - origin);
      const bool fits = value >= variable.lower && value <= variable.upper;
      design[j] = fits ? value : random.uniform(variable.lower, variable.upper);
    }
    problem_.repair(design, random);
    return design;
  }

  void absorb_walk(std::vector<Solution>& batch, Random& random) {
    std::stable_sort(batch.begin(), batch.end(), better);
    walkers_.clear();
    for (Solution& walker : batch) {
      walkers_.push_back(walker.design);
      population_.challenge(random.index(population_.size()), walker);
    }
    --walk_left_;
  }

  void search_state(Archive& archive) override {
    Jade::search_state(archive);
    archive.field("frequencies", frequencies_);
    archive.field("trial_frequencies", trial_frequencies_);
    archive.field("generation", generation_);
    archive.field("spent", spent_);
    archive.field("walk_left", walk_left_);
    archive.field("walkers", walkers_);
  }

  Settings settings_;
  SuccessHistory frequencies_;
  std::vector<double> trial_frequencies_;
  std::size_t generation_ = 0;
  std::size_t spent_ = 0;  ///< Evaluations of this cycle, apart from its walk.
  std::size_t walk_left_;
  std::vector<Design> walkers_;  ///< The best comes first.
  bool wave_fades_ = false;      ///< Scratch.
};

}  // namespace

AlgorithmEntry lshade_epsin_entry() {
  return algorithm_entry<LshadeEpsin>(
      {.name = "lshade-epsin",
       .summary = "SHADE with a shrinking population and sine waves for F",
       .source = "Awad et al. 2016, as in Neshat's thesis, table 2.5"});
}

}  // namespace skerry
