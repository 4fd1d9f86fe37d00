#include "layout/binary/bpso.hpp"

#include <cmath>
#include <numbers>

#include "entries.hpp"

namespace skerry {
namespace {

struct BpsoSettings {
  std::size_t population = 12;
  std::size_t generations = 200;
  double pull = 2;

  void declare(Options& options) {
    options.number("population", population, {3, 1e4}, {"Particles in the swarm."});
    options.number("generations", generations, {2, 1e9},
                   {"Length of a cycle, over which the inertia falls from 0.9 to 0.4."});
    options.number("pull", pull, {0, 10},
                   {"Weight of a particle's own best, and of the swarm's, in its velocity."});
  }

  static void resolve(Options& options, const Problem& problem) {
    check_grid("bpso", problem, options);
  }
};

/// The binary particle swarm of Neshat's thesis (section 2.4.6.2). The population holds each
/// particle's best.
class GridSwarm final : public BitStringSearch {
 public:
  GridSwarm(SiteGrid grid, const BpsoSettings& settings)
      : BitStringSearch(std::move(grid), settings.population), settings_(settings) {}

  void state(Archive& archive) override {
    BitStringSearch::state(archive);
    archive.field("particles", particles_);
    archive.field("generation", generation_);
  }

 private:
  struct Particle {
    CellSet position;
    /// Only the bits in motion have a velocity, so that the size does not grow with the site.
    CellSet moving;
    std::vector<double> velocities;

    static void columns(Archive& archive, std::vector<Particle>& particles) {
      archive.column("position", particles, &Particle::position);
      archive.column("moving", particles, &Particle::moving);
      archive.column("velocities", particles, &Particle::velocities);
    }
  };

  static constexpr double kAtRest = 1e-3;

  void start_over() override { particles_.clear(); }

  Child breed(std::size_t i, std::span<const CellSet> members, Random& random) override {
    if (particles_.size() == i) particles_.push_back({members[i], {}, {}});
    const Particle& old = particles_[i];
    const CellSet& leader = members[population_.best()];
    const double inertia = 0.9 - 0.5 * static_cast<double>(generation_) /
                                     static_cast<double>(settings_.generations - 1);
    Particle next;
    CellSet spare;
    std::size_t k = 0;
    for (const Cell cell : united(united(old.position, old.moving), united(members[i], leader))) {
      const bool bit = has(old.position, cell);
      const bool is_moving = k < old.moving.size() && old.moving[k] == cell;
      double velocity = is_moving ? inertia * old.velocities[k++] : 0;
      for (const CellSet* guide : {&members[i], &leader}) {
        if (has(*guide, cell) != bit)
          velocity += (bit ? -1 : 1) * settings_.pull * random.uniform();
      }
      const bool flips = random.chance(flip_chance(velocity));
      (bit != flips ? next.position : spare).push_back(cell);
      if (std::abs(velocity) < kAtRest) continue;
      next.moving.push_back(cell);
      next.velocities.push_back(velocity);
    }
    restore_count(next.position, std::move(spare), leader.size(), random);
    particles_[i] = std::move(next);
    return {particles_[i].position, i};
  }

  void select(std::span<Solution> trials) override {
    // A repeated trial has had a point moved since it was bred.
    for (std::size_t i = 0; i < trials.size(); ++i) {
      particles_[i].position = grid_.cells(trials[i].design);
    }
    BitStringSearch::select(trials);
    generation_ = (generation_ + 1) % settings_.generations;
  }

  BpsoSettings settings_;
  std::vector<Particle> particles_;
  std::size_t generation_ = 0;
};

class Bpso final : public BitStringIsland {
 public:
  using Settings = BpsoSettings;

  Bpso(const Settings& settings, const Problem& problem)
      : BitStringIsland(problem,
                        std::make_unique<GridSwarm>(SiteGrid(*problem.layout()), settings)) {}
};

}  // namespace

double flip_chance(double velocity) {
  return std::abs(2 / std::numbers::pi * std::atan(std::numbers::pi / 2 * velocity));
}

std::unique_ptr<BitStringSearch> make_bpso(SiteGrid grid, std::size_t population) {
  return std::make_unique<GridSwarm>(std::move(grid), BpsoSettings{population});
}

AlgorithmEntry bpso_entry() {
  return algorithm_entry<Bpso>({.name = "bpso",
                                .summary = "Binary particle swarm on a grid of sites",
                                .source = "Neshat's thesis, section 2.4.6.2",
                                .needs = {.layout = true}});
}

}  // namespace skerry
