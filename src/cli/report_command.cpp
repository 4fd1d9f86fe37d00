#include "cli/report_command.hpp"

#include <filesystem>

#include "cli/output.hpp"
#include "cli/saved_run.hpp"
#include "cli/terminal.hpp"
#include "report/figures.hpp"
#include "report/run_page.hpp"

namespace skerry {

void write_report(const std::string& folder, const std::string& output, const Registry& registry) {
  check_output(output);
  const Checkpoint run = read_present_run(folder);
  const RunPage page = run_page(folder, run.summary, load_job(run.job, registry));
  if (!page.warning.empty()) warn(page.warning);
  const std::string path =
      output.empty() ? (std::filesystem::path(folder) / "report.html").string() : output;
  write_output(path, page.html);
  if (path != "-") say("Wrote " + path + "\n");
}

std::string figure_svg(const ExportRequest& request, const Registry& registry) {
  const Checkpoint run = request.what == "history"
                             ? read_present_run(request.folder)
                             : read_run_with_member(request.folder, request.member);
  if (request.what == "front") return front_svg(run.summary);
  const Job job = load_job(run.job, registry);
  if (request.what == "history") return convergence_svg(request.folder, run.summary, *job.problem);
  return design_svg(*job.problem, run.summary.best[request.member - 1]);
}

}  // namespace skerry
