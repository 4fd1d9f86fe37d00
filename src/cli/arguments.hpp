#pragma once

#include <string>

#include "archipelago/launch.hpp"
#include "cli/commands.hpp"
#include "cli/compare_command.hpp"
#include "cli/landscape_command.hpp"
#include "cli/predict.hpp"
#include "cli/starter.hpp"

namespace CLI {
class App;
}

namespace skerry {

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

/// Parsing with `app` then fills in `given`.
void declare_commands(CLI::App& app, Arguments& given);

}  // namespace skerry
