// For buoy_capytaine.py. Usage: buoy_benchmark RADIUS HEIGHT FREQUENCY...
// Prints the cylinder's coefficients at a default job's resolution, and on standard error the
// processor seconds that one frequency takes.

#include <fmt/core.h>

#include <ctime>
#include <string>
#include <vector>

#include "buoy/settings.hpp"

int main(int count, char** arguments) {
  using namespace skerry::buoy;
  if (count < 4) return 2;
  const Cylinder cylinder{std::stod(arguments[1]), std::stod(arguments[2])};
  std::vector<double> frequencies;
  for (int i = 3; i < count; ++i) frequencies.push_back(std::stod(arguments[i]));

  const BuoySettings job;
  const CylinderSolver solver(job.water, frequencies, job.resolution());
  constexpr int kRepeats = 500;
  std::vector<Coefficients> coefficients;
  const std::clock_t start = std::clock();
  for (int i = 0; i < kRepeats; ++i) coefficients = solver.solve(cylinder);
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  fmt::print("{}", coefficients_csv(coefficients));
  fmt::print(stderr, "{}\n", seconds / kRepeats / static_cast<double>(frequencies.size()));
}
