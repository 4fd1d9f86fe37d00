#include "job/document.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <filesystem>
#include <optional>

#include "input/decode.hpp"
#include "input/nesting.hpp"
#include "input/text.hpp"
#include "skerry/reading.hpp"

namespace skerry {
namespace {

std::string unknown_table(const std::string& name) {
  return fmt::format("unknown table '{}'; {}", name,
                     suggestion(name, {"problem", "stop", "migration", "checkpoint", "island",
                                       "study", "variant", "case"}));
}

std::optional<Value> value_of(const toml::node& node) {
  if (const auto* flag = node.as_boolean()) return flag->get();
  if (const auto* whole = node.as_integer()) return whole->get();
  if (const auto* real = node.as_floating_point()) return real->get();
  if (const auto* text = node.as_string()) return text->get();
  if (!node.is_array()) return std::nullopt;
  std::vector<std::string> words;
  std::vector<double> numbers;
  for (const toml::node& item : *node.as_array()) {
    if (item.is_string()) words.push_back(item.as_string()->get());
    if (item.is_integer()) numbers.push_back(static_cast<double>(item.as_integer()->get()));
    if (item.is_floating_point()) numbers.push_back(item.as_floating_point()->get());
  }
  if (words.size() == node.as_array()->size()) return words;
  if (numbers.size() == node.as_array()->size()) return numbers;
  return std::nullopt;
}

void add_key(JobTable& table, const toml::key& key, const toml::node& node,
             const std::string& prefix = "") {
  const Origin origin{table.origin.source, key.source().begin.line};
  const std::optional<Value> value = value_of(node);
  if (!value) {
    throw InputError(origin, fmt::format("'{}' must be a number, true or false, text in quotes, "
                                         "or a list of numbers or of such text",
                                         key.str()));
  }
  if (!table.keys.emplace(prefix + lower_case(key.str()), Options::Given{*value, origin}).second) {
    throw InputError(origin, fmt::format("'{}' is given twice; keep one", key.str()));
  }
}

void add_keys(JobTable& table, const toml::table& keys) {
  table.origin.line = keys.source().begin.line;
  for (const auto& [key, node] : keys) add_key(table, key, node);
}

/// With the keys of inner tables under their paths, as in island.0.population.
void add_paths(JobTable& table, const toml::table& keys, const std::string& prefix = "") {
  for (const auto& [key, node] : keys) {
    const std::string path = prefix + lower_case(key.str()) + ".";
    if (node.is_table()) {
      add_paths(table, *node.as_table(), path);
    } else if (node.is_array_of_tables()) {
      std::size_t index = 0;
      for (const toml::node& item : *node.as_array()) {
        add_paths(table, *item.as_table(), fmt::format("{}{}.", path, index++));
      }
    } else {
      add_key(table, key, node, prefix);
    }
  }
}

/// Advice for the slips that people make most in TOML.
std::string_view syntax_advice(std::string_view line) {
  const auto holds = [&](std::string_view part) { return line.find(part) != std::string::npos; };
  if (!typing_advice(line).empty()) return typing_advice(line);
  if (holds("\\")) return "; write paths with / or in single quotes";
  if (!holds("=") || holds("\"") || holds("'")) return "";
  if (holds(",")) return "; write numbers like 100_000 or 0.5";
  return "; text needs quotes, as in time = \"10m\"";
}

toml::table parse(const InputFile& file) {
  require_shallow(file, Syntax::toml);
  try {
    return toml::parse(file.text);
  } catch (const toml::parse_error& error) {
    const std::size_t line = error.source().begin.line;
    const bool is_repeat = error.description().find("redefine") != std::string::npos;
    throw InputError({file.name, line},
                     fmt::format("not valid TOML ({}){}", error.description(),
                                 is_repeat ? "" : syntax_advice(line_of(file, line))));
  }
}

}  // namespace

JobDocument::JobDocument(const InputFile& file) {
  for (JobTable* table : {&top, &problem, &stop, &migration, &checkpoint}) {
    table->origin = {file.name, 1};
  }
  for (const auto& [key, node] : parse(file)) {
    const std::string name = lower_case(key.str());
    const Origin origin{file.name, key.source().begin.line};
    if (name == "island" && node.is_array_of_tables()) {
      for (const toml::node& island : *node.as_array()) {
        add_keys(islands.emplace_back(JobTable{origin, {}}), *island.as_table());
      }
    } else if (!node.is_table() && !node.is_array_of_tables()) {
      add_key(top, key, node);
    } else if (name == "island") {
      throw InputError(origin, "write [[island]], in double brackets, above each kind of island");
    } else if (name == "variant" || name == "case") {
      if (node.is_table()) {
        throw InputError(origin,
                         fmt::format("write [[{0}]], in double brackets, above each {0}", name));
      }
      for (const toml::node& item : *node.as_array()) {
        JobTable& table = (name == "case" ? cases : variants).emplace_back();
        table.origin = {file.name, item.source().begin.line};
        add_paths(table, *item.as_table());
      }
    } else if (table_named(name) == nullptr) {
      throw InputError(origin, unknown_table(name));
    } else if (node.is_table()) {
      add_keys(*table_named(name), *node.as_table());
    } else {
      throw InputError(origin, fmt::format("write [{}], in single brackets", name));
    }
  }
}

JobTable* JobDocument::table_named(const std::string& name) {
  if (name == "problem") return &problem;
  if (name == "stop") return &stop;
  if (name == "migration") return &migration;
  if (name == "checkpoint") return &checkpoint;
  if (name == "study") return study ? &*study : &study.emplace(JobTable{top.origin, {}});
  for (std::size_t i = 0; i < islands.size(); ++i) {
    if (name == "island." + std::to_string(i)) return &islands[i];
  }
  return nullptr;
}

void JobDocument::set(const Override& change) {
  const std::string& assignment = change.assignment;
  const Origin origin{change.flag};
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos) {
    throw InputError(origin, "expected KEY=VALUE, such as problem.buoys=16");
  }
  const std::string path = lower_case(trim(std::string_view(assignment).substr(0, equals)));
  const std::string text(trim(std::string_view(assignment).substr(equals + 1)));
  const std::size_t dot = path.rfind('.');
  JobTable* table = dot == std::string::npos ? &top : table_named(path.substr(0, dot));
  if (table == nullptr && path.starts_with("island.")) {
    throw InputError(origin,
                     fmt::format("write island.N.KEY, with N counted from 0; the job has {}",
                                 counted(islands.size(), "[[island]] table")));
  }
  if (table == nullptr) throw InputError(origin, unknown_table(path.substr(0, dot)));

  if (text.empty() || (table == &stop && text == "none")) {
    if (table->keys.erase(path.substr(dot + 1)) == 0) {
      throw InputError(origin, fmt::format("the job has no '{}' to remove; give it a value", path));
    }
    return;
  }
  Value value = text;
  try {
    value = value_of(*parse({change.flag, "value = " + text}).get("value")).value_or(value);
  } catch (const InputError&) {
    // The shell has usually eaten the quotes, so this is text.
  }
  table->keys[path.substr(dot + 1)] = {value, origin};
}

void change_stop_rule(JobDocument& document, const std::vector<Override>& overrides) {
  for (const Override& change : overrides) {
    const std::string key = lower_case(trim(change.assignment));
    if (!key.starts_with("stop.") && !key.starts_with("checkpoint.")) {
      throw InputError({change.flag},
                       "only the keys of [stop] and [checkpoint] can change during a run, and a "
                       "single run's 'islands' can rise; start a new run for anything else");
    }
    document.set(change);
  }
}

JobDocument read_document(const JobRequest& request) {
  const InputFile file = read_input_file(request.path, {request.path});
  require_size(file, 4, "a job file");
  JobDocument document(file);
  document.is_stored = request.is_stored;
  for (const Override& change : request.overrides) document.set(change);
  // Every rank looks at the job to learn whether it is a study, and a pipe can be read only once.
  if (document.is_study() && !std::filesystem::is_regular_file(request.path)) {
    throw InputError({request.path}, "a study cannot be read from a pipe; save it as a file");
  }
  return document;
}

}  // namespace skerry
