// The whole of skerry, with one more problem and one more algorithm.

#include <skerry/command_line.hpp>

#include "climber.hpp"
#include "tank.hpp"

int main(int argc, char** argv) {
  skerry::Registry registry{skerry::built_in_algorithms(), skerry::built_in_problems()};
  registry.problems.push_back(skerry::problem_entry<Tank>("tank", "A tank of the least steel"));
  registry.algorithms.push_back(skerry::algorithm_entry<Climber>(
      {.name = "climber", .summary = "Tries steps of every scale", .source = "This example"}));
  return skerry::run_command_line(argc, argv, registry);
}
