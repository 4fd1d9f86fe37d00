#include "skerry/command_line.hpp"

#include <CLI/CLI.hpp>
#include <cerrno>
#include <iostream>

#include "archipelago/archipelago.hpp"
#include "archipelago/post.hpp"
#include "cli/commands.hpp"
#include "cli/compare_command.hpp"
#include "cli/completion.hpp"
#include "cli/landscape_command.hpp"
#include "cli/listing.hpp"
#include "cli/man_page.hpp"
#include "cli/predict.hpp"
#include "cli/progress.hpp"
#include "cli/report.hpp"
#include "cli/starter.hpp"
#include "cli/study_commands.hpp"
#include "cli/terminal.hpp"
#include "input/text.hpp"
#include "study/study_launch.hpp"

extern "C" void openblas_set_num_threads(int threads);

namespace skerry {
namespace {

constexpr int kBadInput = 2;

/// Everything that any command's flags can say.
struct Arguments {
  JobRequest job;
  LaunchRequest launch;
  std::string folder = "run";
  std::string design;
  std::string topic;
  StarterRequest starter;
  bool json = false;
  ExportRequest exported;
  CompareRequest compared;
  PredictRequest predicted;
  std::string page;
  LandscapeRequest landscape;
};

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
  add_set(resume, "Change a key of [stop] or [checkpoint]", given.launch.resume_overrides);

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
      ->type_name("csv|json|svg|inp");
  out.add_option("--output", exported.output, "Default: standard output")->type_name("FILE");
  out.add_option("--table", exported.table, "Which table of the history")
      ->check(CLI::IsMember({"evaluations", "improvements", "migrations", "epochs", "timing"}));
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

void carry_out(const std::string& command, Arguments& given, const Registry& registry) {
  if (command == "init") return write_starter(given.starter);
  if (command == "compare") return compare_runs(given.compared, registry);
  if (command == "status" && holds_study(given.folder))
    return show_study_status(given.folder, given.json);
  if (command == "check" && is_study(given.job)) return check_study(given.job, registry);
  if (command == "export") refuse_study(given.exported.folder);
  if (command == "report") refuse_study(given.folder);
  if (command == "landscape") refuse_study(given.landscape.job.path);
  if (command == "status") return show_status(given.folder, given.json);
  if (command == "evaluate") return evaluate_design(given.job, given.design, given.json, registry);
  if (command == "export") return export_results(given.exported, registry);
  if (command == "predict") return predict(given.predicted, registry);
  if (command == "report") return write_report(given.folder, given.page, registry);
  if (command == "landscape") return map_landscape(given.landscape, registry);
  if (command == "check") return check_job(given.job, registry);
  if (command == "list") {
    std::cout << listing(registry, given.topic);
    return;
  }
  if (given.folder.empty()) throw InputError({command}, "the folder's name is empty");
  given.launch.folder = given.folder;
  if (command == "run") given.launch.job = given.job;
  if (concerns_study(given.launch)) return launch_study(given.launch, registry);
  ProgressDisplay display;
  run_archipelago(given.launch, registry, display);
}

std::string usage_error(const CLI::App& app, const CLI::ParseError& error) {
  if (!app.get_subcommands().empty()) {
    return std::string(error.what()) + "; see `" + app.get_name() + " " +
           app.get_subcommands().front()->get_name() + " --help`";
  }
  std::vector<std::string> commands;
  for (const CLI::App* command : app.get_subcommands({})) commands.push_back(command->get_name());
  if (app.remaining().empty()) return "name a command\n\n" + app.help();
  const std::string word = app.remaining().front();
  return "there is no command '" + word + "'; " + suggestion(word, commands);
}

int parse_and_run(int argc, const char* const* argv, const Registry& registry) {
  // The ranks of a run speak as one. Any other command may be a task's own.
  const std::string_view first = argc > 1 ? argv[1] : "";
  const bool speaks = launcher_rank().value_or(0) == 0 || (first != "run" && first != "resume");
  CLI::App app("skerry: a distributed island-model optimiser", program_invocation_short_name);
  app.set_version_flag("--version", "skerry " SKERRY_VERSION);
  app.footer("To begin: skerry init wave && mpirun -n 2 skerry run wave.toml");
  app.require_subcommand(1);
  Arguments given;
  declare_commands(app, given);
  // For the build and for shells, so undeclared: help and suggestions must not offer them.
  if (first == "__man" || first == "__complete") {
    std::cout << (first == "__man"
                      ? man_page(syntax_of(app), registry)
                      : completions(syntax_of(app), registry, {argv + 2, argv + argc}));
    return std::cout.flush() ? 0 : EXIT_FAILURE;
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    if (!speaks) return 0;
    if (error.get_exit_code() == 0) return app.exit(error);
    say("skerry: error: " + usage_error(app, error) + "\n");
    return kBadInput;
  }
  carry_out(app.get_subcommands().front()->get_name(), given, registry);
  if (!std::cout.flush()) throw std::runtime_error("cannot write to standard output");
  return 0;
}

}  // namespace

int run_command_line(int argc, const char* const* argv, const Registry& registry) {
  // The ranks already fill the cores, and threads would change the order of sums.
  openblas_set_num_threads(1);
  try {
    Registry whole = registry;
    for (const ProblemEntry& problem : registry.problems) {
      whole.algorithms.insert(whole.algorithms.end(), problem.searches.begin(),
                              problem.searches.end());
    }
    return parse_and_run(argc, argv, whole);
  } catch (const std::bad_alloc&) {
    say("skerry: error: out of memory; allow more, or make the job or its files smaller\n");
    return EXIT_FAILURE;
  } catch (const std::exception& error) {
    say("skerry: error: " + printable(error.what()) + "\n");
    return dynamic_cast<const InputError*>(&error) != nullptr ? kBadInput : EXIT_FAILURE;
  }
}

}  // namespace skerry
