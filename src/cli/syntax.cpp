#include "cli/syntax.hpp"

#include <CLI/App.hpp>

#include "input/text.hpp"

namespace skerry {
namespace {

/// CLI11 shows a checked set as "TEXT:{a,b}". A type named "a|b" lists choices checked later.
std::vector<std::string> choices_in(std::string_view type) {
  std::vector<std::string_view> words;
  if (const std::size_t open = type.find('{'); open != std::string_view::npos) {
    words = split(type.substr(open + 1, type.find('}') - open - 1), ',');
  } else if (type.find('|') != std::string_view::npos) {
    words = split(type, '|');
  }
  return {words.begin(), words.end()};
}

Parameter parameter_of(const CLI::Option& option) {
  Parameter parameter;
  for (const std::string& name : option.get_snames()) parameter.flags.push_back("-" + name);
  for (const std::string& name : option.get_lnames()) parameter.flags.push_back("--" + name);
  const std::string type = option.get_type_name();
  if (parameter.flags.empty()) {
    parameter.value = option.get_name(true);
  } else if (option.get_items_expected_max() > 0) {
    parameter.value = type.empty() ? "TEXT" : type.substr(0, type.find(':'));
  }
  parameter.choices = choices_in(type);
  parameter.help = option.get_description();
  parameter.required = option.get_required();
  parameter.repeats = option.get_items_expected_max() > 1 ||
                      option.get_multi_option_policy() == CLI::MultiOptionPolicy::TakeAll;
  return parameter;
}

}  // namespace

CommandSyntax syntax_of(const CLI::App& app) {
  CommandSyntax syntax{app.get_name(), app.get_description(), {}, {}};
  for (const CLI::Option* option : app.get_options()) {
    syntax.parameters.push_back(parameter_of(*option));
  }
  for (const CLI::App* command : app.get_subcommands({})) {
    syntax.commands.push_back(syntax_of(*command));
  }
  return syntax;
}

}  // namespace skerry
