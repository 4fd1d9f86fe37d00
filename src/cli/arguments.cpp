#include "cli/arguments.hpp"

#include <CLI/CLI.hpp>

namespace skerry {
namespace {

/// A flag that is short for setting one job key.
void add_shorthand(CLI::App& command, const std::string& flag, const std::string& key,
                   const std::string& help, std::vector<Override>& overrides) {
  const auto set = [=, &overrides](const std::string& value) {
    overrides.push_back({key + "=" + value, flag + " " + value});
  };
  command.add_option_function<std::string>(flag, set, help)->type_name("N");
}

void add_set(CLI::App& command, const std::string& help, std::vector<Override>& overrides) {
  const auto set = [&overrides](const CLI::results_t& assignments) {
    for (const std::string& assignment : assignments) {
      overrides.push_back({assignment, "--set " + assignment});
    }
    return true;
  };
  command.add_option("--set", set, help)->type_name("KEY=VALUE")->take_all();
}

void add_job(CLI::App& command, JobRequest& job) {
  command.add_option("JOB", job.path, "The job file (TOML)")->required()->type_name("");
  add_set(command, "Change a job key, as in problem.buoys=16; may be repeated", job.overrides);
}

void add_folder(CLI::App& command, std::string& folder) {
  command.add_option("DIR", folder, "The run's folder")->required()->type_name("");
}

void add_limits(CLI::App& command, LaunchRequest& launch, std::vector<Override>& overrides) {
  add_shorthand(command, "--evaluations", "stop.evaluations",
                "Total for the run, over all islands and launches", overrides);
  command
      .add_option_function<std::string>(
          "--time", [&launch](const std::string& time) { launch.time = time; },
          "Limit for this launch, such as 90s, 12h or 3d")
      ->type_name("TIME");
}

void declare_compare(CLI::App& app, CompareRequest& request) {
  CLI::App& compare =
      *app.add_subcommand("compare", "Rank and test the runs of studies, or single runs");
  compare.add_option("DIR", request.folders, "Folders of studies or runs")
      ->required()
      ->type_name("");
  CLI::Option* json = compare.add_flag("--json", request.json, "Print JSON");
  compare.add_option("--format", request.format, "Default: text, or by the output's extension")
      ->check(CLI::IsMember({"text", "csv", "json", "html"}))
      ->excludes(json);
  compare.add_option("--output", request.output, "Default: standard output")->type_name("FILE");
  compare
      .add_option(
          "--table", request.table,
          "Of a CSV: summary (default), ranks, tests, overall, friedman, runs or objectives")
      ->type_name("NAME");
  compare.add_flag("--unfinished", request.with_unfinished,
                   "Include unfinished runs as they stand");
  compare
      .add_option("--baseline", request.settings.baseline,
                  "Test against this variant, and not all pairs")
      ->type_name("NAME");
  const auto add_corner = [&](const char* flag, std::vector<double>& corner, const char* help) {
    compare.add_option(flag, corner, help)
        ->delimiter(',')
        ->allow_extra_args(false)
        ->type_name("A,B");
  };
  add_corner("--reference", request.settings.reference,
             "Of fronts: the hypervolume's reference point");
  add_corner("--ideal", request.settings.ideal,
             "Of fronts: the best corner, which sets the scales");
}

void declare_predict(CLI::App& app, PredictRequest& request) {
  CLI::App& command = *app.add_subcommand("predict", "Forecast from new rows with a run's model");
  command.add_option("MODEL", request.model, "The run's folder, or its model.h5")
      ->required()
      ->type_name("");
  command.add_option("ROWS", request.rows, "The new rows (CSV)")->required()->type_name("");
  command.add_option("--output", request.output, "Default: standard output")->type_name("FILE");
}

void declare_analysis(CLI::App& app, Arguments& given) {
  CLI::App& report = *app.add_subcommand("report", "Write one HTML page about a run, live or not");
  add_folder(report, given.folder);
  report.add_option("--output", given.page, "Default: report.html in the run's folder")
      ->type_name("FILE");

  LandscapeRequest& asked = given.landscape;
  CLI::App& map = *app.add_subcommand("landscape", "Map an objective as one buoy or turbine moves");
  add_job(map, asked.job);
  map.get_option("JOB")->description("The job file (TOML), or a run's folder");
  map.add_option("DESIGN", asked.design, "The design (CSV); by default the run's best")
      ->type_name("");
  map.add_option("--member", asked.member, "This row of the run's front instead, from 1")
      ->check(CLI::Range(1, 10'000));
  map.add_option("--point", asked.point, "The design's row that moves, from 1 (default: the last)")
      ->check(CLI::Range(1, 100'000));
  map.add_option("--cells", asked.cells, "Along the site's longer side (default: 100)")
      ->check(CLI::Range(2, 1000));
  map.add_option("--objective", asked.objective, "The one to draw (default: the first)")
      ->type_name("NAME");
  map.add_option("--format", asked.format, "Default: by the file's extension, or csv")
      ->check(CLI::IsMember({"csv", "svg"}));
  map.add_option("--output", asked.outputs, "May be repeated (default: standard output)")
      ->type_name("FILE")
      ->allow_extra_args(false);
}

}  // namespace

void declare_commands(CLI::App& app, Arguments& given) {
  CLI::App& init = *app.add_subcommand("init", "Write a starter job and its input files");
  init.add_option("TYPE", given.starter.type, "The type of problem")
      ->required()
      ->check(CLI::IsMember(starter_types()));
  init.add_option("DIR", given.starter.folder, "Default: the current folder")->type_name("");

  CLI::App& run = *app.add_subcommand("run", "Optimise a job; start it with mpirun for more ranks");
  add_job(run, given.job);
  run.add_option("--out", given.folder, "The run's folder (default: run)")->type_name("DIR");
  add_shorthand(run, "--seed", "seed", "The random seed", given.job.overrides);
  add_limits(run, given.launch, given.job.overrides);
  run.add_flag("--resume", given.launch.resume, "Continue the folder's run, if it holds one");

  CLI::App& resume =
      *app.add_subcommand("resume", "Continue a run exactly, on any number of ranks");
  add_folder(resume, given.folder);
  add_limits(resume, given.launch, given.launch.resume_overrides);
  add_set(resume, "Change a key of [stop] or [checkpoint], or add islands with islands=N",
          given.launch.resume_overrides);

  CLI::App& status = *app.add_subcommand("status", "Show where a run stands, live or not");
  add_folder(status, given.folder);
  status.add_flag("--json", given.json, "Print JSON");

  CLI::App& evaluate = *app.add_subcommand("evaluate", "Score one design with the exact model");
  add_job(evaluate, given.job);
  evaluate.add_option("DESIGN", given.design, "The design (CSV)")->required()->type_name("");
  evaluate.add_flag("--json", given.json, "Print JSON");

  ExportRequest& exported = given.exported;
  CLI::App& out = *app.add_subcommand("export", "Write a run's best design, front or history");
  add_folder(out, exported.folder);
  out.add_option("WHAT", exported.what, "What to write")
      ->required()
      ->check(CLI::IsMember({"best", "front", "history"}));
  out.add_option("--format", exported.format,
                 "csv (unless the output is named otherwise), json, svg, inp for a water network, "
                 "or coefficients for a buoy")
      ->type_name("csv|json|svg|inp|coefficients");
  out.add_option("--output", exported.output, "Default: standard output")->type_name("FILE");
  out.add_option("--table", exported.table, "Which table of the history")
      ->check(CLI::IsMember(
          {"evaluations", "improvements", "migrations", "epochs", "timing", "lineage"}));
  out.add_option("--member", exported.member, "With best: this row of the front instead, from 1")
      ->check(CLI::Range(1, 10'000));

  declare_compare(app, given.compared);
  declare_predict(app, given.predicted);
  declare_analysis(app, given);
  add_job(*app.add_subcommand("check", "Check a job and its input files without running it"),
          given.job);
  app.add_subcommand("list", "Show the algorithms, problems and job keys")
      ->add_option("TOPIC", given.topic, "algorithms, problems, job, or the name of one entry");
}

}  // namespace skerry
