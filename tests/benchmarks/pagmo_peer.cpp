// Two pagmo islands on a ring, a thread each, as pagmo_race.py sets up skerry's.
// Usage: pagmo_peer ALGORITHM DIMENSIONS POPULATION GENERATIONS_IN_AN_EPOCH EPOCHS SEED
// Prints the seconds, and each final member's objectives.

#include <chrono>
#include <cstdio>
#include <pagmo/algorithms/cmaes.hpp>
#include <pagmo/algorithms/de.hpp>
#include <pagmo/algorithms/gwo.hpp>
#include <pagmo/algorithms/nsga2.hpp>
#include <pagmo/archipelago.hpp>
#include <pagmo/problems/rosenbrock.hpp>
#include <pagmo/problems/zdt.hpp>
#include <pagmo/topologies/ring.hpp>
#include <string>

namespace {

/// With no tolerances, so that each spends its whole budget.
pagmo::algorithm algorithm_named(const std::string& name, unsigned generations, unsigned seed) {
  constexpr unsigned kRandOneExp = 2;
  constexpr double kAutomatic = -1;
  if (name == "de")
    return pagmo::algorithm(pagmo::de(generations, 0.8, 0.9, kRandOneExp, 0, 0, seed));
  if (name == "gwo") return pagmo::algorithm(pagmo::gwo(generations, seed));
  if (name == "nsga-ii")
    return pagmo::algorithm(pagmo::nsga2(generations, 0.9, 20, 1.0 / 30, 20, seed));
  return pagmo::algorithm(pagmo::cmaes(generations, kAutomatic, kAutomatic, kAutomatic, kAutomatic,
                                       0.3, 0, 0, /*memory=*/true, /*force_bounds=*/false, seed));
}

}  // namespace

int main(int count, char** words) try {
  if (count != 7) return 2;
  const std::string name = words[1];
  const auto number = [&](int i) { return static_cast<unsigned>(std::stoul(words[i])); };
  const pagmo::problem problem = name == "nsga-ii" ? pagmo::problem(pagmo::zdt(1, number(2)))
                                                   : pagmo::problem(pagmo::rosenbrock(number(2)));
  const auto start = std::chrono::steady_clock::now();
  pagmo::archipelago islands{pagmo::ring()};
  for (const unsigned seed : {2 * number(6), 2 * number(6) + 1}) {
    islands.push_back(algorithm_named(name, number(4), seed + 1000),
                      pagmo::population(problem, number(3), seed));
  }
  islands.evolve(number(5));
  islands.wait_check();
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;

  std::printf("%.6g\n", taken.count());
  for (const auto& island : islands) {
    const pagmo::population members = island.get_population();
    if (problem.get_nobj() == 1) {
      std::printf("%.17g\n", members.champion_f()[0]);
      continue;
    }
    for (const auto& costs : members.get_f()) std::printf("%.17g %.17g\n", costs[0], costs[1]);
  }
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
