// The wind models on the reference layouts, beside a plain evaluator. Needs SKERRY_DATA.

#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <numbers>
#include <sstream>

#include "problems/wind/wind_cases.hpp"
#include "ratio_reporter.hpp"
#include "skerry/layout_editor.hpp"
#include "wind/input/scenario_file.hpp"
#include "wind/model/plant.hpp"

namespace skerry::wind {
namespace {

std::string data_path(const std::string& name) { return std::getenv("SKERRY_DATA") + ("/" + name); }

InputFile data_file(const std::string& name) {
  std::ostringstream text;
  text << std::ifstream(data_path(name)).rdbuf();
  return {name, text.str()};
}

/// As the competition's evaluator works: for each pair and direction, the angle at the cone's tip.
double baseline_energy(const Plant& plant, const Design& design) {
  const double tip = plant.radius() / plant.spread();
  const double half_angle = std::atan(plant.spread());
  const std::size_t count = design.size() / 2;
  double energy = 0;
  for (const Sector& sector : plant.rose) {
    const Point wind = sector.towards();
    for (std::size_t i = 0; i < count; ++i) {
      double squares = 0;
      for (std::size_t j = 0; j < count; ++j) {
        const Point apart{design[2 * i] - design[2 * j], design[2 * i + 1] - design[2 * j + 1]};
        const double downwind = apart.x * wind.x + apart.y * wind.y;
        const double from_tip = std::sqrt(squared_distance(apart, {-tip * wind.x, -tip * wind.y}));
        if (i == j || !(std::acos((downwind + tip) / from_tip) < half_angle)) continue;
        const double deficit = plant.peak_deficit(plant.turbine.thrust, std::abs(downwind));
        squares += deficit * deficit;
      }
      energy += plant.energy_in(sector, 0, std::sqrt(squares));
    }
  }
  return energy;
}

/// Trials of places up to 30 m away, none kept, `run` in a row for each turbine in turn.
void time_moves(benchmark::State& state, Problem& problem, const Design& design, std::size_t run) {
  Evaluator evaluator(problem);
  evaluator.set_room(std::size_t{1} << 60U);
  LayoutEditor editor(problem);
  editor.start(design, evaluator);
  Random random(1);
  std::vector<std::pair<std::size_t, Point>> moves;
  while (moves.size() < 4096) {
    const std::size_t i = random.index(editor.count());
    const Point place{editor.point(i).x + random.uniform(-30, 30),
                      editor.point(i).y + random.uniform(-30, 30)};
    const bool repeats = !moves.empty() && moves.back().first == i;
    if (!repeats && editor.is_free(place, i)) moves.emplace_back(i, place);
  }
  std::size_t made = 0;
  for ([[maybe_unused]] auto iteration : state) {
    const auto& [i, place] = moves[made++ / run % moves.size()];
    benchmark::DoNotOptimize(editor.try_move(i, place, evaluator).costs[0]);
  }
}

void add_case(const std::string& name, Keys keys, const std::string& layout) {
  const InputFile file = data_file("reference/wind/" + layout);
  keys["turbines"] = static_cast<std::int64_t>(Table(file, {"x"}).rows());
  const std::shared_ptr<Problem> problem = wind_problem(keys);
  const Design design = problem->read_design(file);
  const auto add = [&](const std::string& kind, const auto& work) {
    benchmark::RegisterBenchmark((name + "/" + kind).c_str(), work)->Unit(benchmark::kMicrosecond);
  };
  for (const bool with_gradient : {false, true}) {
    if (with_gradient && !problem->has_gradient()) continue;
    add(with_gradient ? "gradient" : "evaluation", [=](benchmark::State& state) {
      std::vector<double> gradient(design.size());
      double energy = 0;
      for ([[maybe_unused]] auto iteration : state) {
        with_gradient ? problem->evaluate_with_gradient(design, {&energy, 1}, gradient)
                      : problem->evaluate(design, {&energy, 1});
      }
    });
  }
  add("move", [=](benchmark::State& state) { time_moves(state, *problem, design, 1); });
  add("repeated-move", [=](benchmark::State& state) { time_moves(state, *problem, design, 1000); });
}

void add_cases(RatioReporter& reporter) {
  const auto scenario = [](const char* name) { return data_path("data/wind/") + name; };
  const std::string first = "data/wind/windflo/gecco2015/scenario1.xml";
  const Keys windflo{{"model", "windflo"}, {"scenario", data_path(first)}};
  add_case("windflo-539", windflo, "windflo_g15s1_n539.csv");
  benchmark::RegisterBenchmark("windflo-539/baseline", [=](benchmark::State& state) {
    const Plant plant{Model::windflo, own_turbine(Model::windflo),
                      read_scenario(data_file(first)).rose};
    const auto problem = wind_problem(windflo);
    const Design design = problem->read_design(data_file("reference/wind/windflo_g15s1_n539.csv"));
    double energy = 0;
    for ([[maybe_unused]] auto iteration : state) energy = baseline_energy(plant, design);
    if (std::abs(energy / problem->report(design).objectives[0] - 1) > 1e-9) {
      state.SkipWithError("the baseline disagrees with the model");
    }
  })->Unit(benchmark::kMicrosecond);
  reporter.compare("windflo-539/baseline", "windflo-539/evaluation");
  reporter.compare("windflo-539/baseline", "windflo-539/move");

  add_case("windflo-929",
           {{"model", "windflo"}, {"scenario", scenario("windflo/gecco2015/scenario4.xml")}},
           "windflo_g15s4_n929.csv");
  add_case("deem-100", {{"model", "deem"}, {"scenario", scenario("deem/s1_n100.xml")}},
           "deem_s1_n100.csv");
  const std::string circle = scenario("iea37/cs1-2/iea37-ex16.yaml");
  add_case("iea37-16", {{"scenario", circle}, {"boundary", "circle:1300"}}, "iea37_cs1_n16.csv");
  add_case("iea37-64", {{"scenario", circle}, {"boundary", "circle:3000"}}, "iea37_cs1_n64.csv");
  const std::string parcels = scenario("iea37/cs3-4/iea37-boundary-cs4.yaml");
  add_case("iea37-81x20",
           {{"scenario", scenario("iea37/cs3-4/iea37-ex-opt4.yaml")}, {"boundary", parcels}},
           "iea37_cs4_n81.csv");
  add_case("iea37-81x360",
           {{"scenario", scenario("iea37/cs3-4/cs4-360-base.yaml")}, {"boundary", parcels}},
           "iea37_cs4_n81.csv");
}

}  // namespace
}  // namespace skerry::wind

int main(int argc, char** argv) try {
  benchmark::Initialize(&argc, argv);
  if (std::getenv("SKERRY_DATA") == nullptr) {
    fmt::print(stderr, "Set SKERRY_DATA to the folder of reference data.\n");
    return 2;
  }
  skerry::RatioReporter reporter;
  skerry::wind::add_cases(reporter);
  benchmark::RunSpecifiedBenchmarks(&reporter);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
