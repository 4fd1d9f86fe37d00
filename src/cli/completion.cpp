#include "cli/completion.hpp"

#include <algorithm>

#include "cli/listing.hpp"

namespace skerry {
namespace {

constexpr const char* kWords = "words\n";

/// A line of the answer, if `word` goes on from what was typed.
std::string offer(const std::string& typed, const std::string& word, const std::string& help = {}) {
  if (!word.starts_with(typed)) return {};
  return word + (help.empty() ? "" : "\t" + help) + "\n";
}

std::string flags_of(const CommandSyntax& command, const std::string& typed) {
  std::string answer = kWords;
  for (const Parameter& parameter : command.parameters) {
    if (!parameter.flags.empty()) answer += offer(typed, parameter.flags.back(), parameter.help);
  }
  return answer;
}

/// `lead` is the "--flag=" that `typed` starts with, if it does.
std::string values_of(const Parameter& parameter, const Registry& registry,
                      const std::string& typed, const std::string& lead = {}) {
  const std::vector<std::string> choices =
      parameter.value == "TOPIC" ? list_topics(registry) : parameter.choices;
  if (parameter.value == "DIR") return "folders\n";
  if (choices.empty() && (parameter.flags.empty() || parameter.value.starts_with("FILE"))) {
    return "files\n";
  }
  std::string answer = kWords;
  for (const std::string& choice : choices) answer += offer(typed, lead + choice);
  return answer;
}

/// The option that `flag` names, if it takes a value.
const Parameter* option_with_value(const CommandSyntax& command, const std::string& flag) {
  for (const Parameter& parameter : command.parameters) {
    const bool named = std::count(parameter.flags.begin(), parameter.flags.end(), flag) > 0;
    if (named && !parameter.value.empty()) return &parameter;
  }
  return nullptr;
}

const Parameter* positional_after(const CommandSyntax& command, std::size_t given) {
  for (const Parameter& parameter : command.parameters) {
    if (!parameter.flags.empty()) continue;
    if (given == 0 || parameter.repeats) return &parameter;
    --given;
  }
  return nullptr;
}

std::string within(const CommandSyntax& command, const Registry& registry,
                   const std::vector<std::string>& words) {
  const std::string& typed = words.back();
  const Parameter* awaited = nullptr;
  std::size_t positionals = 0;
  for (std::size_t i = 1; i + 1 < words.size(); ++i) {
    if (awaited == nullptr && !words[i].starts_with('-')) ++positionals;
    awaited = awaited == nullptr ? option_with_value(command, words[i]) : nullptr;
  }
  if (awaited != nullptr) return values_of(*awaited, registry, typed);
  if (const std::size_t equals = typed.find('='); equals != std::string::npos) {
    if (const Parameter* option = option_with_value(command, typed.substr(0, equals))) {
      return values_of(*option, registry, typed, typed.substr(0, equals + 1));
    }
  }
  const Parameter* next = positional_after(command, positionals);
  if (next == nullptr || typed.starts_with('-')) return flags_of(command, typed);
  return values_of(*next, registry, typed);
}

}  // namespace

std::string completions(const CommandSyntax& program, const Registry& registry,
                        const std::vector<std::string>& words) {
  if (words.size() == 1 && words[0].starts_with('-')) return flags_of(program, words[0]);
  std::string answer = kWords;
  for (const CommandSyntax& command : program.commands) {
    if (words.size() == 1) answer += offer(words[0], command.name, command.summary);
    if (words.size() > 1 && words[0] == command.name) return within(command, registry, words);
  }
  return answer;
}

}  // namespace skerry
