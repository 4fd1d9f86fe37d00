#include "statistics/traits.hpp"

#include <fmt/core.h>

#include <functional>

#include "input/decode.hpp"
#include "input/text.hpp"
#include "job/inputs.hpp"

namespace skerry {
namespace {

/// A key names its one file by `number`, and those of a list by their quoted paths.
bool rename_file(Traits& traits, const std::string& number, const std::string& quoted,
                 const std::string& name) {
  for (auto& [key, value] : traits) {
    const std::string& old = value == number ? number : quoted;
    if (const std::size_t at = value.find(old); at != std::string::npos) {
      value.replace(at, old.size(), name);
      return true;
    }
  }
  return false;
}

}  // namespace

Traits traits_of(const Job& job) {
  Traits traits = job.identity;
  traits.erase("seed");
  traits.erase("history");
  const JobSource& source = job.source;
  for (std::size_t i = 0; i < source.input_paths.size(); ++i) {
    const std::string& path = source.input_paths[i];
    const std::string& bytes = source.input_texts[i];
    const std::size_t hash =
        std::hash<std::string>()(is_attachment(path) ? bytes : decode_input(path, bytes).text);
    const std::string contents = fmt::format("file {:06x}", hash >> 16U);
    if (!rename_file(traits, fmt::format("file {}", i + 1), toml_text(path), contents)) {
      traits[std::string(kProblemPrefix) + path] = contents;
    }
  }
  for (const Growth::Step& step : source.growth.steps) {
    std::string& text = traits["growth"];
    text += fmt::format("{}from {} in epoch {}", text.empty() ? "" : ", ", step.islands_before,
                        step.epoch);
  }
  if (job.stop.evaluations) traits["stop.evaluations"] = std::to_string(*job.stop.evaluations);
  if (job.stop.seconds) traits["stop.time"] = job.stop.time;
  if (job.stop.target) traits["stop.target"] = toml_text(*job.stop.target);
  return traits;
}

Traits part_of(Traits traits, std::string_view prefix) {
  std::erase_if(traits, [&](const auto& trait) { return !trait.first.starts_with(prefix); });
  return traits;
}

std::string value_of(const Traits& traits, const std::string& key) {
  const auto found = traits.find(key);
  return found == traits.end() ? "not set" : found->second;
}

std::set<std::string> differing_keys(const Traits& one, const Traits& other) {
  std::set<std::string> keys;
  for (const Traits* traits : {&one, &other}) {
    for (const auto& [key, value] : *traits) {
      if (value_of(one, key) != value_of(other, key)) keys.insert(key);
    }
  }
  return keys;
}

}  // namespace skerry
