#include "cli/listing.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "input/text.hpp"
#include "job/job.hpp"
#include "study/plan.hpp"

namespace skerry {
namespace {

std::string wrapped(const std::string& text, std::size_t indent) {
  constexpr std::size_t kWidth = 96;
  std::string result;
  std::string line;
  for (const std::string_view word : split(text, ' ')) {
    if (!line.empty() && indent + line.size() + word.size() >= kWidth) {
      result += std::string(indent, ' ') + line + "\n";
      line.clear();
    }
    line += fmt::format("{}{}", line.empty() ? "" : " ", word);
  }
  return result + std::string(indent, ' ') + line + "\n";
}

std::string keys_text(const std::function<void(Options&)>& declare) {
  Options options;
  declare(options);
  std::string text;
  for (const Options::Declared& key : options.declared()) {
    const bool is_plain = key.value && key.help.default_text.empty();
    text += fmt::format("    {}{}\n", key.key, is_plain ? " = " + toml_text(*key.value) : "");
    std::string details = fmt::format("{} Takes {}.", key.help.text, key.allowed);
    if (key.help.default_text == "required") {
      details += " Required.";
    } else if (!key.help.default_text.empty()) {
      details += fmt::format(" Default: {}.", key.help.default_text);
    }
    text += wrapped(details, 8);
  }
  return text + "\n";
}

std::string described(const AlgorithmEntry& entry) {
  const AlgorithmInfo& info = entry.info;
  std::string facts = info.multi_objective ? "One objective or several." : "One objective.";
  if (!in_words(info.needs).empty()) facts += " Needs " + in_words(info.needs) + ".";
  if (info.free_count) facts += " Can choose a layout's count.";
  return info.name + "\n" + wrapped(info.summary, 2) +
         wrapped(fmt::format("{} Source: {}", facts, info.source), 2) + keys_text(entry.declare);
}

std::string described(const ProblemEntry& entry) {
  return entry.name + "\n" + wrapped(entry.summary, 2) + keys_text(entry.declare);
}

template <class Settings>
std::string table_text(const std::string& title) {
  return title + "\n" + keys_text([](Options& options) { Settings().declare(options); });
}

std::string index_text(const Registry& registry) {
  std::size_t width = 14;
  for (const AlgorithmEntry& entry : registry.algorithms) {
    width = std::max(width, entry.info.name.size());
  }
  std::string text = "Algorithms, for `algorithm` under [[island]]:\n";
  for (const AlgorithmEntry& entry : registry.algorithms) {
    text += fmt::format("  {:<{}} {}\n", entry.info.name, width, entry.info.summary);
  }
  text += "\nProblems, for `type` under [problem]:\n";
  for (const ProblemEntry& entry : registry.problems) {
    text += fmt::format("  {:<{}} {}\n", entry.name, width, entry.summary);
  }
  return text + "\n`skerry list NAME` shows the keys of one, and `skerry list job` the rest.\n";
}

}  // namespace

std::vector<std::string> list_topics(const Registry& registry) {
  std::vector<std::string> topics{"algorithms", "problems", "job"};
  for (const AlgorithmEntry& entry : registry.algorithms) topics.push_back(entry.info.name);
  for (const ProblemEntry& entry : registry.problems) topics.push_back(entry.name);
  return topics;
}

std::string listing(const Registry& registry, const std::string& topic) {
  const std::string wanted = lower_case(topic);
  if (wanted.empty()) return index_text(registry);
  if (wanted == "job") {
    return table_text<RunSettings>("Above the first table") + table_text<StopSettings>("[stop]") +
           table_text<MigrationSettings>("[migration]") +
           table_text<CheckpointSettings>("[checkpoint]") + table_text<StudySettings>("[study]");
  }
  std::string text;
  for (const AlgorithmEntry& entry : registry.algorithms) {
    if (wanted == "algorithms" || wanted == entry.info.name) text += described(entry);
  }
  for (const ProblemEntry& entry : registry.problems) {
    if (wanted == "problems" || wanted == entry.name) text += described(entry);
  }
  if (text.empty()) {
    throw InputError({"list " + topic},
                     "there is no such entry; " + suggestion(topic, list_topics(registry)));
  }
  return text;
}

}  // namespace skerry
