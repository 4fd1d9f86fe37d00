#include "water/water_problem.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <utility>

#include "water/network/design_files.hpp"
#include "water/network/footprint.hpp"

namespace skerry::water {
namespace {

/// The finest that the library allows. Its default of 1e-3 can leave heads millimetres out.
constexpr double kEpanetAccuracy = 1e-8;

std::vector<Variable> variables_of(const Sizing& sizing) {
  Variable pipe{"", 0, static_cast<double>(sizing.sizes.size() - 1),
                sizing.network.units.diameter_name()};
  for (const Size& size : sizing.sizes) pipe.choices.push_back(size.diameter);
  std::vector<Variable> variables(sizing.decisions.size(), pipe);
  for (std::size_t i = 0; i < variables.size(); ++i) {
    variables[i].name = sizing.network.links[sizing.decisions[i]].id;
  }
  return variables;
}

std::vector<Objective> objectives_of(const std::vector<std::string>& names) {
  std::vector<Objective> objectives;
  objectives.reserve(names.size());
  for (const std::string& name : names) {
    objectives.push_back({name, name == "cost" ? Sense::minimise : Sense::maximise});
  }
  return objectives;
}

/// Whether no part holds a quarter of the pipes.
bool is_in_many_parts(const Sizing& sizing) {
  std::vector<std::size_t> pipes(sizing.parts);
  for (const std::size_t link : sizing.decisions) ++pipes[sizing.part_of_link[link]];
  return 4 * *std::max_element(pipes.begin(), pipes.end()) < sizing.decisions.size();
}

std::unique_ptr<Solver> epanet_for(const WaterProblem::Settings& settings, const Options& options) {
  const char* from_environment = std::getenv("SKERRY_EPANET");
  std::string library = from_environment != nullptr ? from_environment : "libepanet2.so";
  if (!settings.epanet_library.empty()) library = settings.epanet_library;
  try {
    return make_epanet_solver(*settings.sizing, settings.network_file, library, kEpanetAccuracy);
  } catch (const std::runtime_error& error) {
    options.fail("solver", fmt::format("EPANET cannot be used: {}. Name its library in "
                                       "epanet_library or $SKERRY_EPANET, or use solver = \"auto\"",
                                       error.what()));
  }
}

std::shared_ptr<Scorer> scorer_for(const WaterProblem::Settings& settings, const Options& options) {
  const Sizing& sizing = *settings.sizing;
  std::vector<Goal> goals;
  for (const std::string& name : settings.objectives) {
    goals.push_back(name == "cost" ? Goal::cost : Goal::resilience);
  }
  if (settings.solver == "epanet") {
    return std::make_shared<Scorer>(sizing, goals, std::nullopt, epanet_for(settings, options));
  }
  if (sizing.network.leakage_line > 0) {
    throw InputError({sizing.network.file, sizing.network.leakage_line},
                     "skerry's own solvers have no [LEAKAGE]; set solver = \"epanet\", with "
                     "EPANET 2.3 or later");
  }
  return std::make_shared<Scorer>(sizing, goals,
                                  settings.solver == "auto" ? LoopModel::of(sizing) : std::nullopt,
                                  make_gradient_solver(sizing));
}

}  // namespace

void WaterProblem::Settings::declare(Options& options) {
  options.text("network", network, {"An EPANET input file.", "required"});
  options.text("catalogue", catalogue,
               {"A CSV of diameter,cost: mm and cost a metre for an SI network, inches and cost a "
                "foot for a US one. Diameter 0 is no pipe.",
                "required"});
  options.text("decisions", decisions,
               {"A CSV whose column `pipe` lists the pipes to size.", "all"});
  options.number_or_text("min_pressure", min_pressure, min_pressure_file,
                         {"Head above the junction, in m or ft (never psi); or a CSV of "
                          "node,min_pressure.",
                          "required"});
  options.number("default_min_pressure", default_min_pressure, {},
                 {"For junctions that such a CSV leaves out.", "none may be left out"});
  options.choice("min_pressure_at", min_pressure_at, {"junctions", "demands"},
                 {"Whether the minimum holds at every junction, or only at those with a demand."});
  options.number_or_text("max_pressure", max_pressure, max_pressure_file,
                         {"In m or ft; or a CSV of node,max_pressure.", "none"});
  options.number("max_velocity", max_velocity, {1e-3}, {"In every pipe, m/s or ft/s.", "none"});
  options.text("load_cases", load_cases,
               {"A CSV of further cases that must hold: name, and any of hour, demand_multiplier, "
                "fire_node, fire_flow and min_pressure.",
                "time zero alone"});
  options.choices("objectives", objectives, {"cost", "resilience"},
                  {"Cost is minimised, and Prasad and Park's network resilience maximised."});
  options.choice("start", start, {"random", "network"},
                 {"Whether searches may start from the diameters in the network's file."});
  options.choice("solver", solver, {"auto", "gradient", "epanet"},
                 {"auto solves by loop flows where the network allows, and else by the global "
                  "gradient method; epanet loads the EPANET library."});
  options.text("epanet_library", epanet_library,
               {"The library's path.", "$SKERRY_EPANET, or else libepanet2.so"});
}

void WaterProblem::Settings::resolve(Options& options) {
  const auto file_if = [&](const std::string& path, const char* key) {
    return path.empty() ? std::nullopt : std::optional(options.file(key));
  };
  network_file = options.file("network");
  const InputFile catalogue_file = options.file("catalogue");
  options.require("min_pressure");
  sizing = std::make_shared<Sizing>(
      SizingInputs{network_file,
                   catalogue_file,
                   file_if(decisions, "decisions"),
                   file_if(load_cases, "load_cases"),
                   {min_pressure ? min_pressure : default_min_pressure,
                    file_if(min_pressure_file, "min_pressure")},
                   {max_pressure, file_if(max_pressure_file, "max_pressure")},
                   min_pressure_at == "demands",
                   max_velocity});
  scorer = scorer_for(*this, options);
  if (start == "network") first_design = read_sizes(*sizing, network_file);
}

WaterProblem::WaterProblem(Settings settings)
    : Problem(variables_of(*settings.sizing), objectives_of(settings.objectives)),
      settings_(std::move(settings)) {}

double WaterProblem::evaluate(std::span<const double> design, std::span<double> objectives) {
  Solution solution{{design.begin(), design.end()}, {}};
  scorer().score({&solution, 1});
  std::copy(solution.costs.begin(), solution.costs.end(), objectives.begin());
  return solution.violation;
}

void WaterProblem::evaluate_batch(std::span<Solution> batch) {
  for (std::size_t first = 0; first < batch.size(); first += kLanes) {
    scorer().score(batch.subspan(first, std::min(kLanes, batch.size() - first)));
  }
}

Report WaterProblem::report(std::span<const double> design) {
  return report_on(sizing(), scorer(), design);
}

Design WaterProblem::random_design(Random& random) const {
  // Not every time, since a population needs variety too.
  if (first_design() && random.chance(0.5)) return *first_design();
  return Problem::random_design(random);
}

double programme_seconds(const Sizing& sizing, const LoopModel& model) {
  const auto rows = static_cast<double>(model.reaches.size() * sizing.cases.size());
  return 3e-4 + 1e-5 * rows + 2e-8 * rows * static_cast<double>(model.core);
}

Extras WaterProblem::extras() const { return {.regions = objectives().front().name == "cost"}; }

Prices WaterProblem::prices() const {
  const auto links = static_cast<double>(sizing().network.links.size() * sizing().cases.size());
  const LoopSolver* loops = scorer().loops();
  if (loops == nullptr) return {1e-6 * links, 1e-6 * links, 1e-5 * links};
  const auto core = static_cast<double>(loops->model().core * sizing().cases.size());
  const double evaluation = 2e-7 + 5e-9 * links + 1.8e-8 * core;
  return {evaluation, evaluation, 1e-5 * links, 3 * programme_seconds(sizing(), loops->model())};
}

double WaterProblem::memory() const {
  const double bytes = footprint(sizing().network, sizing().costs.size(), sizing().cases.size());
  const LoopSolver* loops = scorer().loops();
  if (loops == nullptr) return bytes;
  const Elimination& matrix = loops->model().elimination;
  return bytes + static_cast<double>(matrix.updates.size() * sizeof(Elimination::Update) +
                                     matrix.size() * sizeof(Lanes<double>));
}

std::vector<IslandPlan> WaterProblem::portfolio() const {
  const bool structured = objectives().front().name == "cost";
  const bool by_loops = scorer().loops() != nullptr;
  if (objectives().size() > 1) {
    return {{"nsga-ii"},
            {"ibea"},
            {"nsga-ii"},
            {!structured ? "ibea"
             : by_loops  ? "lp"
                         : "anneal"}};
  }
  if (!structured) return {{"de"}, {"rls"}};
  // The general solver is a hundred times slower, so the first coolings must be short.
  if (!by_loops) {
    return {{"anneal", {{"sweeps", 3}}}, {"anneal", {{"sweeps", 3}, {"restarts", false}}}};
  }
  // A cooling moves all parts in each solve, while a region or a new route changes only one.
  if (is_in_many_parts(sizing())) return {{"lp"}, {"anneal"}, {"guided-anneal"}, {"anneal"}};
  // The programmes find the routes, so the annealers give nearly all their work to the best of
  // those. Among many loops the routes matter more, and blind moves seldom find their way.
  constexpr std::size_t kManyLoops = 10;
  const LoopModel& model = scorer().loops()->model();
  if (model.is_mesh() && model.loops() >= kManyLoops) {
    return {{"lp", {{"sharing", 0.3}, {"sweeps", 2}}},
            {"lp", {{"sharing", 0.3}, {"sweeps", 2}, {"fresh", 0.3}}},
            {"guided-anneal", {{"sharing", 0.9}, {"sweeps", 3}}},
            {"lp", {{"sharing", 0.3}, {"sweeps", 1}, {"fresh", 0.0}}}};
  }
  const IslandPlan explorer{"lp", {{"sharing", 0.6}, {"sweeps", 2}}};
  return {explorer,
          {"anneal", {{"sharing", 0.9}, {"sweeps", 30}}},
          {"lp", {{"sharing", 0.85}, {"sweeps", 1}}},
          explorer};
}

std::string WaterProblem::summary() const {
  const Sizing& problem = sizing();
  const char* solver = settings_.solver == "epanet"  ? "EPANET"
                       : scorer().loops() != nullptr ? "loop-flow"
                                                     : "global-gradient";
  return fmt::format(
      "water network: {} of {} links to size from {} choices, {} junctions; {} solver; "
      "checked at time zero {}",
      problem.decisions.size(), problem.network.links.size(), problem.sizes.size(),
      problem.network.junctions, solver,
      problem.cases.size() == 1
          ? "only"
          : fmt::format("and in the job's load cases ({})", problem.cases.size() - 1));
}

Design WaterProblem::read_design(const InputFile& file) const { return read_sizes(sizing(), file); }

std::string WaterProblem::write_design(std::span<const double> design) const {
  return sizes_csv(sizing(), design);
}

std::optional<std::string> WaterProblem::export_design(std::span<const double> design,
                                                       std::string_view format) const {
  if (format != "inp") return std::nullopt;
  return sized_inp(sizing(), settings_.network_file, design);
}

ProblemEntry water_entry() {
  return problem_entry<WaterProblem>("water",
                                     "Sizes the pipes of an EPANET network from a catalogue");
}

}  // namespace skerry::water
