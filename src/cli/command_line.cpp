#include "skerry/command_line.hpp"

#include <CLI/CLI.hpp>
#include <cerrno>
#include <iostream>

#include "archipelago/archipelago.hpp"
#include "archipelago/messenger.hpp"
#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/compare_command.hpp"
#include "cli/completion.hpp"
#include "cli/landscape_command.hpp"
#include "cli/listing.hpp"
#include "cli/man_page.hpp"
#include "cli/predict.hpp"
#include "cli/progress.hpp"
#include "cli/report_command.hpp"
#include "cli/starter.hpp"
#include "cli/study_commands.hpp"
#include "cli/terminal.hpp"
#include "input/text.hpp"
#include "study/study_launch.hpp"

extern "C" void openblas_set_num_threads(int threads);

namespace skerry {
namespace {

constexpr int kBadInput = 2;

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
