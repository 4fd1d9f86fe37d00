#pragma once

#include <string>
#include <vector>

namespace CLI {
class App;
}

/// The commands as they are declared to CLI11, in plain terms, for the man page and completion.
namespace skerry {

struct Parameter {
  std::vector<std::string> flags;  ///< With their dashes; none if it is positional.
  std::string value;               ///< Such as DIR or N; empty for a switch.
  std::vector<std::string> choices;
  std::string help;
  bool required = false;
  bool repeats = false;
};

struct CommandSyntax {
  std::string name;
  std::string summary;
  std::vector<Parameter> parameters;
  std::vector<CommandSyntax> commands;
};

CommandSyntax syntax_of(const CLI::App& app);

}  // namespace skerry
