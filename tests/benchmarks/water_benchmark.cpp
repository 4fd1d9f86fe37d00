// Times one evaluation of a design beside the EPANET library, called with no files at its default
// accuracy. Needs SKERRY_DATA and SKERRY_EPANET.
#include <dlfcn.h>

#include <cstdlib>
#include <memory>

#include "ratio_reporter.hpp"
#include "skerry/evaluator.hpp"
#include "water/water_problem.hpp"

namespace skerry::water {
namespace {

constexpr std::size_t kDesigns = 256;

struct Benchmark {
  std::string network;
  std::string good_design;
  Value min_pressure;
};

std::string data_path(const std::string& path) { return std::getenv("SKERRY_DATA") + ("/" + path); }

/// The problem, and designs that are uniformly random or else near a good one.
struct Case {
  Case(const Benchmark& benchmark, bool near) : stem(data_path("data/water/" + benchmark.network)) {
    std::map<std::string, Value> keys{
        {"network", stem + ".inp"},
        {"catalogue", stem + "_catalogue.csv"},
        {"min_pressure", benchmark.min_pressure},
        {"design", data_path("reference/water/" + benchmark.good_design)}};
    if (benchmark.network == "nytp50") keys["decisions"] = stem + "_decisions.csv";
    const InputFile good_file = Options(keys).file("design");
    keys.erase("design");
    Options options(keys);
    problem = std::make_unique<WaterProblem>(read_settings<WaterProblem::Settings>(options));
    const Design good = problem->read_design(good_file);
    Random random(1);
    for (Solution& solution : designs) {
      solution.design = near ? good : problem->random_design(random);
      for (double& size : solution.design) {
        if (near && random.chance(0.1)) size += random.chance(0.5) ? 1 : -1;
      }
      problem->repair(solution.design, random);
    }
  }

  std::string stem;
  std::unique_ptr<WaterProblem> problem;
  std::vector<Solution> designs{kDesigns};
};

void ours(benchmark::State& state, const Benchmark& benchmark, bool near) {
  Case test(benchmark, near);
  Evaluator evaluator(*test.problem);
  while (state.KeepRunningBatch(kDesigns)) {
    evaluator.set_room(kDesigns);
    evaluator.evaluate(test.designs);
  }
}

/// Only what a user's loop must do: set the sizes, solve, and read the heads.
void epanet(benchmark::State& state, const Benchmark& benchmark, bool near) {
  void* library = dlopen(std::getenv("SKERRY_EPANET"), RTLD_NOW);
  if (library == nullptr) return state.SkipWithError(dlerror());
  const auto call = [&](const char* name, auto... arguments) {
    return reinterpret_cast<int (*)(decltype(arguments)...)>(dlsym(library, name))(arguments...);
  };
  const Case test(benchmark, near);
  const Sizing& sizing = test.problem->sizing();
  void* project = nullptr;
  call("EN_createproject", &project);
  if (call("EN_open", project, (test.stem + ".inp").c_str(), "/dev/null", "") >= 100) {
    return state.SkipWithError("EPANET refuses the file");
  }
  call("EN_setstatusreport", project, 0);
  call("EN_setreport", project, "MESSAGES NO");
  call("EN_setoption", project, 1, 1e-3);
  std::vector<int> links;
  for (const std::size_t link : sizing.decisions) {
    call("EN_getlinkindex", project, sizing.network.links[link].id.c_str(), &links.emplace_back());
  }
  call("EN_openH", project);
  const auto set =
      reinterpret_cast<int (*)(void*, int, int, double)>(dlsym(library, "EN_setlinkvalue"));
  const auto start = reinterpret_cast<int (*)(void*, int)>(dlsym(library, "EN_initH"));
  const auto solve = reinterpret_cast<int (*)(void*, long*)>(dlsym(library, "EN_runH"));
  const auto get =
      reinterpret_cast<int (*)(void*, int, int, double*)>(dlsym(library, "EN_getnodevalue"));

  while (state.KeepRunningBatch(kDesigns)) {
    for (const Solution& solution : test.designs) {
      for (std::size_t i = 0; i < links.size(); ++i) {
        const double diameter = test.problem->variables()[i].shown(solution.design[i]);
        if (diameter > 0) set(project, links[i], 0, diameter);
        if (sizing.sizes.front().diameter == 0) set(project, links[i], 4, diameter > 0 ? 1 : 0);
      }
      long time = 0;
      double head = 0;
      start(project, 10);
      solve(project, &time);
      for (int node = 1; node <= static_cast<int>(sizing.network.junctions); ++node)
        get(project, node, 10, &head);
    }
  }
  call("EN_deleteproject", project);
}

void run_benchmarks() {
  const std::vector<Benchmark> benchmarks{
      {"hanoi", "hanoi_best.csv", 30},
      {"nytp50", "nytp50_best.csv", data_path("data/water/nytp50_min_pressure.csv")},
      {"balerma", "balerma_best.csv", 20},
      {"modena", "modena_low.csv", 20},
      {"kl", "kl_low.csv", 147.638}};
  RatioReporter reporter;
  for (const Benchmark& benchmark : benchmarks) {
    for (const bool near : {true, false}) {
      const std::string name = benchmark.network + (near ? "/near" : "/random");
      benchmark::RegisterBenchmark(("epanet/" + name).c_str(), epanet, benchmark, near);
      benchmark::RegisterBenchmark(("skerry/" + name).c_str(), ours, benchmark, near);
      reporter.compare("epanet/" + name, "skerry/" + name);
    }
  }
  benchmark::RunSpecifiedBenchmarks(&reporter);
}

}  // namespace
}  // namespace skerry::water

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  if (std::getenv("SKERRY_DATA") == nullptr || std::getenv("SKERRY_EPANET") == nullptr) {
    fmt::print(stderr, "Set SKERRY_DATA and SKERRY_EPANET; see docs/install.md.\n");
    return 2;
  }
  skerry::water::run_benchmarks();
}
