#include "general/swarm/swarm.hpp"

#include <algorithm>
#include <cmath>

namespace skerry {

void Swarm::Settings::declare(Options& options) {
  options.number("population", population, {4, 1e5}, {"Particles in the swarm."});
  options.number("generations", generations, {2, 1e9},
                 {"Length of a cycle, after which the swarm is scattered."});
  options.number("inertia", inertia, {0, 2},
                 {"The share of its velocity that a particle keeps, as a cycle begins."});
  options.number("final_inertia", final_inertia, {0, 2}, {"The same, as a cycle ends."});
  options.number("speed_limit", speed_limit, {1e-6, 1},
                 {"The longest move in a generation, as a share of each variable's range."});
}

Swarm::Swarm(const Settings& settings, const Problem& problem)
    : PopulationAlgorithm(problem, settings.population), settings_(settings) {}

void Swarm::pull(const Design& position, const Design& goal, double strength, Design& velocity,
                 Random& random) {
  for (std::size_t j = 0; j < position.size(); ++j) {
    velocity[j] += strength * random.uniform() * (goal[j] - position[j]);
  }
}

double Swarm::scheduled(double first, double last) const {
  return std::lerp(first, last,
                   static_cast<double>(generation_) / static_cast<double>(settings_.generations));
}

double Swarm::speed_limit(std::size_t j) const {
  const Variable& variable = problem_.variables()[j];
  return settings_.speed_limit * (variable.upper - variable.lower);
}

void Swarm::propose(std::vector<Solution>& particles, Random& random) {
  if (velocities_.empty()) {
    particles.resize(population_.size());
    for (Solution& particle : particles) {
      particle.design = problem_.random_design(random);
      Design& velocity = velocities_.emplace_back(particle.design.size());
      for (std::size_t j = 0; j < velocity.size(); ++j) {
        velocity[j] = random.uniform(-1, 1) * speed_limit(j);
      }
    }
    return;
  }
  const double inertia = scheduled(settings_.inertia, settings_.final_inertia);
  const Design& leader = population_[population_.best()].design;
  for (std::size_t i = 0; i < particles.size(); ++i) {
    for (double& speed : velocities_[i]) speed *= inertia;
    accelerate(i, particles[i].design, leader, velocities_[i], random);
    fly(particles[i].design, velocities_[i]);
    problem_.repair(particles[i].design, random);
  }
}

/// A particle that meets a bound stops there.
void Swarm::fly(Design& position, Design& velocity) const {
  for (std::size_t j = 0; j < position.size(); ++j) {
    const Variable& variable = problem_.variables()[j];
    velocity[j] = std::clamp(velocity[j], -speed_limit(j), speed_limit(j));
    position[j] += velocity[j];
    if (position[j] < variable.lower || position[j] > variable.upper) velocity[j] = 0;
  }
}

void Swarm::absorb(std::vector<Solution>& particles, Random& /*random*/) {
  for (std::size_t i = 0; i < particles.size(); ++i) {
    note(i, better(particles[i], population_[i]));
    if (better(population_[i], particles[i])) continue;
    Solution memory = particles[i];
    population_.replace(i, memory);
  }
  if (++generation_ < settings_.generations && !population_.is_level()) return;
  restart();
  velocities_.clear();
  generation_ = 0;
}

// The velocities.
double Swarm::memory() const {
  return static_cast<double>(sizeof(double) * population_.size() * problem_.variables().size());
}

void Swarm::search_state(Archive& archive) {
  PopulationAlgorithm::search_state(archive);
  archive.field("velocities", velocities_);
  archive.field("generation", generation_);
}

}  // namespace skerry
