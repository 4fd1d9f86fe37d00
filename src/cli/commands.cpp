#include "cli/commands.hpp"

#include <fmt/core.h>

#include <iostream>

#include "cli/json.hpp"
#include "cli/output.hpp"
#include "cli/report_command.hpp"
#include "cli/saved_run.hpp"
#include "cli/terminal.hpp"
#include "input/decode.hpp"
#include "job/disk.hpp"
#include "job/job.hpp"
#include "job/memory.hpp"
#include "job/review.hpp"
#include "report/run_text.hpp"
#include "skerry/memory_limits.hpp"
#include "storage/tables.hpp"

namespace skerry {
namespace {

std::string results_text(const ExportRequest& request, const Registry& registry) {
  const Checkpoint run = read_run_with_member(request.folder, request.member);
  const Summary& summary = run.summary;
  const Job job = load_job(run.job, registry);
  const Problem& problem = *job.problem;
  const std::size_t index = request.member - 1;
  if (request.format == "json") {
    return request.what == "front" ? front_json(summary, problem)
                                   : result_json(summary, index, problem);
  }
  const Design& design = summary.best[index].design;
  if (request.format != "csv") {
    const std::optional<std::string> text = problem.export_design(design, request.format);
    if (text && request.what == "best") return *text;
    throw InputError({"--format " + request.format},
                     text ? "it holds one design; use `export DIR best --member N`"
                          : "this problem has no such format; use csv, json or svg");
  }
  if (request.what == "best") return problem.write_design(design);
  if (!summary.confirmed) warn("the objectives are the search model's, not yet confirmed");
  return front_csv(problem, summary);
}

}  // namespace

void show_status(const std::string& folder, bool as_json) {
  const Summary summary = read_present_run(folder).summary;
  if (as_json) {
    std::cout << status_json(summary);
    return;
  }
  std::cout << fmt::format(
      "State    {} ({})\n{}", summary.run_state,
      summary.reason.empty() ? "figures are the last checkpoint's" : summary.reason,
      summary_text(summary));
  if (!summary.best.empty() && summary.confirmed) {
    std::cout << "\n"
              << report_text(summary.best.front().report, summary.objective_names,
                             summary.objective_units);
  }
}

void evaluate_design(const JobRequest& request, const std::string& design_path, bool as_json,
                     const Registry& registry) {
  const Job job = load_job(read_document(request), registry, 1);
  Problem& problem = *job.problem;
  require_room(problem.memory(), {request.path}, "evaluate it on a larger machine");
  const Report report =
      problem.report(problem.read_design(read_input_file(design_path, {design_path})));
  std::vector<std::string> names;
  std::vector<std::string> units;
  for (const Objective& objective : problem.objectives()) {
    names.push_back(objective.name);
    units.push_back(objective.unit);
  }
  std::cout << (as_json ? report_json(report, names) : report_text(report, names, units));
}

void export_results(ExportRequest request, const Registry& registry) {
  if (request.format.empty()) {
    const std::string extension = extension_of(request.output);
    const bool is_known = extension == ".svg" || extension == ".json" || extension == ".inp";
    request.format = is_known ? extension.substr(1) : "csv";
  }
  if (request.member != 1 && request.what != "best") {
    throw InputError({"--member"}, "it goes with `export DIR best`");
  }
  const bool is_figure = request.format == "svg";
  if (request.what != "history" || is_figure) {
    if (!request.table.empty()) {
      throw InputError({"--table"}, "it goes with `export DIR history` as csv");
    }
    const std::string text = (is_figure ? figure_svg : results_text)(request, registry);
    return write_output(request.output, text);
  }
  if (request.format != "csv")
    throw InputError({"--format"}, "a history exports as csv or svg only");
  write_output(request.output,
               [&](std::ostream& out) { write_history_csv(request.folder, request.table, out); });
}

void check_job(const JobRequest& request, const Registry& registry) {
  const Job job = load_job(read_document(request), registry, 1);
  require_memory(job, 1, {request.path});
  for (const std::string& warning : warnings(job, 1)) warn(warning);
  if (!job.stop.any()) warn("the job has no [stop] rule, so `run` needs --time or --evaluations");
  std::cout << fmt::format("{} is valid. On one rank:\n{}{}", request.path, overview(job),
                           disk_text(job));
}

}  // namespace skerry
