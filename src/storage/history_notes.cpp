#include "storage/history_notes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <string>
#include <vector>

namespace skerry {
namespace {

/// By a dataset's path, or else by its name in any table.
const std::map<std::string, std::string>& descriptions() {
  static const std::map<std::string, std::string> known{
      {"name", "The island's name; its row is its number in the other tables"},
      {"algorithm", "The island's own algorithm"},
      {"joined", "The island's first epoch: 0, unless it was added to the run later"},
      {"island", "The island's row in /islands, from 0"},
      {"epoch", "The island's epoch, from 0"},
      {"objectives", "A column for each objective, in its natural sign; NaN if not scored"},
      {"violation", "How far the rules are broken: 0 if feasible, infinite if evaluating failed"},
      {"design", "A column for each variable; NaN for points that a layout lacks"},
      {"improvements/evaluations", "The run's count of evaluations at this design, from 1"},
      {"migrations/epoch", "The target's epoch, at whose end the migrant arrived"},
      {"source", "The island that sent the migrant"},
      {"target", "The island that it was offered to"},
      {"accepted", "1 if the target's algorithm took the migrant in, or else 0"},
      {"evaluations", "The island's evaluations up to the end of this epoch"},
      {"gradients", "How many of those evaluations came with a gradient"},
      {"failures", "How many of those evaluations failed"},
      {"best", "The best feasible value of each objective that the island has found itself"},
      {"method", "The first island whose own algorithm and options this one ran"},
      {"serial", "The island's own count of evaluations at the row's last gain, from 1"},
      {"parent_island", "The island of the row that this one continues; -1 where a line begins"},
      {"parent_serial", "The serial of the row that this one continues; -1 where a line begins"},
      {"credited", "The island that the gain counts for"},
      {"began", "The run's count of evaluations at the row's first gain, from 1"},
      {"lineage/evaluations", "The run's count of evaluations at the row's last gain, from 1"},
      {"before", "The line's value before these gains, or its first feasible value"},
      {"after", "The line's value after these gains"},
      {"rank", "The MPI rank that ran the epoch"},
      {"seconds", "Time in the algorithm and the model during the epoch"}};
  return known;
}

/// For each variable, a line "value=label" for each of its labels. None if no variable has any.
std::vector<std::string> label_lines(const std::vector<Variable>& variables) {
  std::vector<std::string> texts;
  for (std::size_t column = 0; column < variables.size(); ++column) {
    const Variable& variable = variables[column];
    for (std::size_t i = 0; i < variable.labels.size(); ++i) {
      std::string label = variable.labels[i];
      std::replace(label.begin(), label.end(), '\n', ' ');
      texts.resize(variables.size());
      texts[column] += fmt::format("{}{}={}", i > 0 ? "\n" : "", variable.choices[i], label);
    }
  }
  return texts;
}

}  // namespace

void add_notes(h5::File& file, const Problem& problem) {
  std::vector<std::string> senses;
  for (const Objective& objective : problem.objectives()) {
    senses.emplace_back(objective.sense == Sense::maximise ? "maximise" : "minimise");
  }
  const std::vector<std::string> labels = label_lines(problem.variables());
  for (const char* table : {"islands", "evaluations", "improvements", "migrations", "epochs",
                            "best", "timing", "lineage"}) {
    if (!file.has(table)) continue;
    for (const auto& [name, description] : descriptions()) {
      const std::string path = fmt::format("{}/{}", table, name);
      if (name.find('/') != std::string::npos || !file.has(path)) continue;
      const auto special = descriptions().find(path);
      file.set_attribute(path, "description",
                         special == descriptions().end() ? description : special->second);
      if (name == "objectives" || name == "best") file.set_attribute(path, "senses", senses);
      if (name == "design" && !labels.empty()) file.set_attribute(path, "labels", labels);
    }
  }
}

}  // namespace skerry
