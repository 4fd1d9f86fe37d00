// Times the wave models against 50 bare zgetrf calls of order 3N, the textbook cost of one
// evaluation. All times are processor times on one thread.
#include <benchmark/benchmark.h>
#include <fmt/core.h>
#include <hwy/targets.h>

#include <algorithm>
#include <map>

#include "problems/wave/built_in_climates.hpp"
#include "problems/wave/wave_cases.hpp"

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
  Climate climate = has_reference_data() ? read_climate(data_file("data/wave/climate_sydney.csv"))
                                         : built_in_climate("sydney-like");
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
    for (std::size_t l = 0; l < kFrequencies; ++l) {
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

void full(benchmark::State& state) {
  const Case farm(state.range(0));
  double watts = 0;
  while (state.KeepRunning()) watts = full_power(farm.farm, farm.climate, farm.design);
  state.counters["fast_error_ppm"] =
      1e6 * (fast_model(farm.farm, farm.climate).power(farm.design) / watts - 1);
}

/// Adds the ratios, from the quickest repetition of each benchmark.
class RatioReporter : public benchmark::ConsoleReporter {
 public:
  RatioReporter() : ConsoleReporter(OO_None) {}

  void ReportRuns(const std::vector<Run>& runs) override {
    ConsoleReporter::ReportRuns(runs);
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      double& best = times_.emplace(run.benchmark_name(), HUGE_VAL).first->second;
      best = std::min(best, run.GetAdjustedCPUTime());
    }
  }

  void Finalize() override {
    for (const int buoys : kSizes) {
      print_ratio("evaluation", "baseline", buoys);
      print_ratio("gradient", "baseline", buoys);
      print_ratio("gradient", "evaluation", buoys);
    }
  }

 private:
  void print_ratio(const char* name, const char* unit, int buoys) const {
    const auto above = times_.find(fmt::format("{}/{}", name, buoys));
    const auto below = times_.find(fmt::format("{}/{}", unit, buoys));
    if (above == times_.end() || below == times_.end()) return;
    GetOutputStream() << fmt::format("{} buoys: {} / {} = {:.3f}\n", buoys, name, unit,
                                     above->second / below->second);
  }

  std::map<std::string, double> times_;
};

void run_benchmarks() {
  openblas_set_num_threads(1);
  const std::int64_t targets = hwy::SupportedTargets() & HWY_TARGETS;
  benchmark::AddCustomContext("Highway target", hwy::TargetName(targets & -targets));
  benchmark::AddCustomContext("OpenBLAS kernel", openblas_get_corename());
  benchmark::AddCustomContext("Climate", has_reference_data() ? "reference Sydney" : "sydney-like");
  for (const int buoys : kSizes) {
    for (auto* registered : {benchmark::RegisterBenchmark("baseline", baseline),
                             benchmark::RegisterBenchmark("evaluation", fast, false),
                             benchmark::RegisterBenchmark("gradient", fast, true),
                             benchmark::RegisterBenchmark("full", full)}) {
      registered->Arg(buoys)->Unit(benchmark::kMillisecond);
    }
  }
  RatioReporter reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter);
}

}  // namespace
}  // namespace skerry::wave

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  skerry::wave::run_benchmarks();
}
