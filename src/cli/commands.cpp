#include "cli/commands.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <functional>
#include <iostream>

#include "cli/json.hpp"
#include "cli/render.hpp"
#include "cli/terminal.hpp"
#include "input/decode.hpp"
#include "input/text.hpp"
#include "job/disk.hpp"
#include "job/job.hpp"
#include "job/memory.hpp"
#include "job/review.hpp"
#include "skerry/memory_limits.hpp"
#include "storage/checkpoint.hpp"
#include "storage/files.hpp"
#include "storage/tables.hpp"

namespace skerry {
namespace {

namespace fs = std::filesystem;

Checkpoint read_run(const std::string& folder) {
  LoadedCheckpoint loaded = load_for_reading(folder);
  for (const std::string& warning : loaded.warnings) warn(warning);
  return std::move(loaded.checkpoint);
}

std::string results_text(const ExportRequest& request, const Registry& registry) {
  const Checkpoint run = read_run(request.folder);
  const Summary& summary = run.summary;
  if (summary.best.empty()) {
    throw InputError({request.folder}, "there is no design to export; best: " + best_text(summary));
  }
  if (request.member > summary.best.size()) {
    throw InputError({"--member"}, "the front has " + counted(summary.best.size(), "design"));
  }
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
                          : "this problem has no such format; use csv or json");
  }
  if (request.what == "best") return problem.write_design(design);
  if (!summary.confirmed) warn("the objectives are the search model's, not yet confirmed");
  return front_csv(problem, summary);
}

}  // namespace

void write_output(const std::string& path, const std::function<void(std::ostream&)>& write) {
  if (path.empty() || path == "-") return write(std::cout);
  const Origin origin{"--output " + path};
  if (fs::is_directory(path)) throw InputError(origin, "this is a folder; name a file");
  if (!fs::is_directory(fs::absolute(path).parent_path())) {
    throw InputError(origin, "its folder does not exist");
  }
  if (fs::path(path).extension() == ".h5") {
    throw InputError(origin, "an export is text; the run's HDF5 file is its history.h5");
  }
  const auto fill = [&](const fs::path& target) {
    std::ofstream stream(target, std::ios::binary);
    if (stream) write(stream);
    stream.close();
    if (!stream) throw std::runtime_error(std::strerror(errno));
  };
  // A pipe, device or link must be written through, not replaced.
  const bool is_special = fs::is_symlink(path) || (fs::exists(path) && !fs::is_regular_file(path));
  is_special ? fill(path) : replace_file(path, fill, fmt::format(".skerry-{}", ::getpid()));
}

void show_status(const std::string& folder, bool as_json) {
  // The lock first: a run that ends between the two looks must not seem interrupted.
  const bool was_live = FolderLock::is_held(folder);
  Summary summary = read_run(folder).summary;
  if (was_live || FolderLock::is_held(folder)) {
    summary.run_state = "running";
    summary.reason.clear();
  } else if (summary.run_state == "running") {
    summary.run_state = "interrupted";
  }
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

void export_results(const ExportRequest& request, const Registry& registry) {
  if (request.member != 1 && request.what != "best") {
    throw InputError({"--member"}, "it goes with `export DIR best`");
  }
  if (request.what != "history") {
    if (!request.table.empty()) throw InputError({"--table"}, "it goes with `export DIR history`");
    const std::string text = results_text(request, registry);
    return write_output(request.output, [&](std::ostream& out) { out << text; });
  }
  if (request.format != "csv") throw InputError({"--format"}, "a history exports as csv only");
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
