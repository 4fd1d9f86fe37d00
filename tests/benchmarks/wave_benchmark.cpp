// Times the wave models against 50 bare zgetrf calls of order 3N, the textbook cost of one
// evaluation. All times are processor times on one thread.
#include <benchmark/benchmark.h>
#include <fmt/core.h>
#include <hwy/targets.h>

#include "problems/wave/wave_cases.hpp"
#include "ratio_reporter.hpp"
#include "sea/built_in_climates.hpp"
#include "skerry/layout_editor.hpp"

extern "C" {
void zgetrf_(const int* m, const int* n, std::complex<double>* a, const int* lda, int* pivots,
             int* info);
void openblas_set_num_threads(int threads);
char* openblas_get_corename();
}

namespace skerry::wave {
namespace {

constexpr std::array kSizes{49, 100};

bool has_reference_data() { return std::getenv("SKERRY_DATA") != nullptr; }

struct Case {
  explicit Case(std::int64_t buoys) : farm{static_cast<std::size_t>(buoys)} {}

  Farm farm;
  Climate climate = has_reference_data()
                        ? sea::read_climate(data_file("data/wave/climate_sydney.csv"))
                        : sea::built_in_climate("sydney-like");
  Design design = random_farm(farm, 1);
};

void baseline(benchmark::State& state) {
  const auto order = static_cast<int>(3 * state.range(0));
  Random random(1);
  std::vector<Complex> matrix(order * order);
  for (Complex& entry : matrix) entry = 0.01 * Complex(random.normal(), random.normal());
  for (int i = 0; i < order; ++i) matrix[i * (order + 1)] += 1;
  std::vector<Complex> factors;
  std::vector<int> pivots(order);
  int info = 0;
  while (state.KeepRunning()) {
    for (std::size_t l = 0; l < FrequencyGrid().count; ++l) {
      state.PauseTiming();
      factors = matrix;
      state.ResumeTiming();
      zgetrf_(&order, &order, factors.data(), &order, pivots.data(), &info);
    }
  }
}

void fast(benchmark::State& state, bool with_gradient) {
  const Case farm(state.range(0));
  FastModel model = fast_model(farm.farm, farm.climate);
  Design gradient(with_gradient ? farm.design.size() : 0);
  while (state.KeepRunning()) benchmark::DoNotOptimize(model.power(farm.design, gradient));
}

/// A full job's problem, so that times include the checks of site and spacing.
std::unique_ptr<Problem> problem_of(const benchmark::State& state) {
  const char* data = std::getenv("SKERRY_DATA");
  return make({{"buoys", state.range(0)},
               {"climate", data != nullptr ? data + std::string("/data/wave/climate_sydney.csv")
                                           : "sydney-like"}});
}

enum class Trials { of_one_buoy, of_each_buoy, kept };

void edits(benchmark::State& state, Trials trials) {
  const auto problem = problem_of(state);
  const auto moves = problem->move_model();
  const Layout& layout = *problem->layout();
  Random random(1);
  Design design = problem->random_design(random);
  std::vector<double> power(1);
  moves->start(design, power);
  std::size_t buoy = 0;
  while (state.KeepRunning()) {
    if (trials == Trials::of_each_buoy) buoy = (buoy + 1) % layout.count();
    const Point home = point_at(design, buoy);
    set_point(design, buoy, layout.site().random_point(random));
    moves->score({Edit::Kind::move, buoy}, design, power);
    if (trials == Trials::kept) {
      moves->keep();
    } else {
      set_point(design, buoy, home);
    }
  }
  const Prices prices = problem->prices();
  if (trials == Trials::kept) return;
  state.counters["price_ms"] =
      1e3 * (prices.move + (trials == Trials::of_each_buoy ? prices.lift : 0));
}

void sampled(benchmark::State& state) {
  const auto problem = problem_of(state);
  Random random(1);
  const Design design = problem->random_design(random);
  std::vector<double> power(1);
  Approximation fifth{.sample = 0.2};
  problem->approximate(design, fifth, power, {});
  for (; state.KeepRunning(); ++fifth.draw) problem->approximate(design, fifth, power, {});
}

void confirmation(benchmark::State& state) {
  const auto problem = problem_of(state);
  Random random(1);
  const Design design = problem->random_design(random);
  while (state.KeepRunning()) benchmark::DoNotOptimize(problem->report(design));
  state.counters["price_ms"] = 1e3 * problem->prices().report;
}

void full(benchmark::State& state) {
  const Case farm(state.range(0));
  double watts = 0;
  while (state.KeepRunning()) watts = full_power(farm.farm, farm.climate, farm.design);
  state.counters["fast_error_ppm"] =
      1e6 * (fast_model(farm.farm, farm.climate).power(farm.design) / watts - 1);
}

void run_benchmarks() {
  openblas_set_num_threads(1);
  const std::int64_t targets = hwy::SupportedTargets() & HWY_TARGETS;
  benchmark::AddCustomContext("Highway target", hwy::TargetName(targets & -targets));
  benchmark::AddCustomContext("OpenBLAS kernel", openblas_get_corename());
  benchmark::AddCustomContext("Climate", has_reference_data() ? "reference Sydney" : "sydney-like");
  RatioReporter reporter;
  for (const int buoys : kSizes) {
    const auto sized = [&](const char* name) { return fmt::format("{}/{}", name, buoys); };
    reporter.compare(sized("evaluation"), sized("baseline"));
    reporter.compare(sized("gradient"), sized("baseline"));
    for (const char* name : {"gradient", "move", "lift_and_move", "kept_move", "sampled"}) {
      reporter.compare(sized(name), sized("evaluation"));
    }
    for (auto* registered :
         {benchmark::RegisterBenchmark("baseline", baseline),
          benchmark::RegisterBenchmark("evaluation", fast, false),
          benchmark::RegisterBenchmark("gradient", fast, true),
          benchmark::RegisterBenchmark("move", edits, Trials::of_one_buoy),
          benchmark::RegisterBenchmark("lift_and_move", edits, Trials::of_each_buoy),
          benchmark::RegisterBenchmark("kept_move", edits, Trials::kept),
          benchmark::RegisterBenchmark("sampled", sampled),
          benchmark::RegisterBenchmark("full", full),
          benchmark::RegisterBenchmark("confirmation", confirmation)}) {
      registered->Arg(buoys)->Unit(benchmark::kMillisecond);
    }
  }
  benchmark::RunSpecifiedBenchmarks(&reporter);
}

}  // namespace
}  // namespace skerry::wave

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  skerry::wave::run_benchmarks();
}
