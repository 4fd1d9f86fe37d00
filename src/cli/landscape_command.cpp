#include "cli/landscape_command.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "cli/output.hpp"
#include "cli/saved_run.hpp"
#include "cli/terminal.hpp"
#include "input/decode.hpp"
#include "input/text.hpp"
#include "job/job.hpp"
#include "report/landscape.hpp"
#include "report/run_text.hpp"
#include "skerry/duration.hpp"
#include "skerry/layout.hpp"

namespace skerry {
namespace {

namespace fs = std::filesystem;

/// The job, and the run's design if the request names no file for one.
std::pair<Job, Design> subject_of(const LandscapeRequest& request, const Registry& registry) {
  const std::string& path = request.job.path;
  const bool is_run = fs::is_directory(path);
  if (request.member != 1 && (!is_run || !request.design.empty())) {
    throw InputError({"--member"}, "it goes with a run's folder, in place of a design file");
  }
  if (!is_run) {
    const JobDocument document = read_document(request.job);
    if (request.design.empty()) {
      throw InputError({path}, "name a design after the job, or a run's folder in place of both");
    }
    return {load_job(document, registry, 1), Design()};
  }
  if (!request.job.overrides.empty()) {
    throw InputError({request.job.overrides.front().flag},
                     "a run's job is fixed; name its job.toml and a design file instead");
  }
  if (!request.design.empty()) return {load_job(read_present_run(path).job, registry), Design()};
  const Checkpoint run = read_run_with_member(path, request.member);
  return {load_job(run.job, registry), run.summary.best[request.member - 1].design};
}

std::size_t objective_of(const LandscapeRequest& request, const Problem& problem) {
  if (request.objective.empty()) return 0;
  std::vector<std::string> names;
  for (const Objective& objective : problem.objectives()) names.push_back(objective.name);
  const auto found = std::find(names.begin(), names.end(), request.objective);
  if (found != names.end()) return static_cast<std::size_t>(found - names.begin());
  throw InputError({"--objective " + request.objective},
                   "the job has no such objective; " + suggestion(request.objective, names));
}

std::string format_of(const LandscapeRequest& request, const std::string& output) {
  check_output(output);
  if (!request.format.empty()) return request.format;
  const std::string extension = extension_of(output);
  if (extension == ".svg") return "svg";
  if (extension == ".csv" || extension.empty()) return "csv";
  throw InputError({"--output " + output}, "name a .csv or .svg file, or add --format csv or svg");
}

std::string findings(const Landscape& landscape, const Problem& problem, std::size_t objective) {
  const std::size_t best = landscape.best_cell(objective);
  if (best == landscape.cells()) return "No cell is free for this point; try more --cells\n";
  const auto& [name, sense, unit] = problem.objectives()[objective];
  const auto mark = [](bool is_feasible) { return is_feasible ? "" : " (infeasible)"; };
  return fmt::format(
      "{} is {} as the point stands, and {} in the best cell, at x = {:.1f}, y = {:.1f}\n", name,
      quantity(landscape.present(objective), unit) + mark(landscape.is_feasible()),
      quantity(landscape.score(best, objective), unit) +
          mark(landscape.score(best, problem.objectives().size()) == 0),
      landscape.middle(best).x, landscape.middle(best).y);
}

}  // namespace

void map_landscape(const LandscapeRequest& request, const Registry& registry) {
  constexpr double kLongWait = 20;  // s
  std::vector<std::pair<std::string, std::string>> outputs;
  for (const std::string& path : request.outputs)
    outputs.emplace_back(path, format_of(request, path));
  if (outputs.empty()) outputs.emplace_back("", format_of(request, ""));

  auto [job, design] = subject_of(request, registry);
  Problem& problem = *job.problem;
  const Layout* layout = problem.layout();
  if (layout == nullptr) {
    throw InputError({request.job.path},
                     "a landscape needs points on a site, as in a wave or a wind farm");
  }
  if (design.empty())
    design = problem.read_design(read_input_file(request.design, {request.design}));
  const std::size_t count = layout->count_of(design);
  if (count > layout->count() ||
      (count < layout->count() && layout->counting() != Counting::free)) {
    throw InputError({request.design},
                     fmt::format("it has {}, and the job is for {}; set the job's count to {}",
                                 counted(count, "point"), layout->count(), count));
  }
  if (request.point > count) {
    throw InputError({"--point"}, "the design has " + counted(count, "point"));
  }
  const std::size_t objective = objective_of(request, problem);
  if (const double seconds = Landscape::seconds(problem, request.cells); seconds > kLongWait) {
    warn(fmt::format("this will take about {}; half as many --cells take a quarter of that",
                     format_duration(seconds)));
  }

  const Landscape landscape(problem, std::move(design),
                            (request.point == 0 ? count : request.point) - 1, request.cells);
  for (const auto& [path, format] : outputs) {
    const std::string text = format == "svg" ? landscape.svg(objective).source : landscape.csv();
    write_output(path, text);
  }
  say(findings(landscape, problem, objective));
}

}  // namespace skerry
