#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "skerry/options.hpp"

namespace skerry {

/// `KEY=VALUE` from the command line, where KEY is like seed, problem.buoys or
/// island.0.population. VALUE is read as TOML, or else as bare text. An empty one removes the key.
struct Override {
  std::string assignment;
  std::string flag;  ///< As the user typed it, for messages.
};

/// A job file and the changes to it that the user asked for.
struct JobRequest {
  std::string path;
  std::vector<Override> overrides;
  bool is_stored = false;  ///< The file is a resolved job that a study keeps.
};

/// One table of a job file, not yet checked.
struct JobTable {
  Origin origin;
  std::map<std::string, Options::Given> keys;
  bool is_new = false;  ///< It was added to a stored job, and takes the present defaults.
};

/// A job file's tables, with the line of every key.
struct JobDocument {
  JobTable top;
  JobTable problem;
  JobTable stop;
  JobTable migration;
  JobTable checkpoint;
  std::vector<JobTable> islands;
  std::optional<JobTable> study;
  // Changes to the tables above, by paths such as problem.buoys.
  std::vector<JobTable> variants;
  std::vector<JobTable> cases;
  bool is_stored = false;  ///< It was resolved by this release or an earlier one.

  explicit JobDocument(const InputFile& file);

  [[nodiscard]] bool is_study() const { return study || !variants.empty() || !cases.empty(); }
  void set(const Override& change);
  /// Null if there is none. Asking for the [study] table makes it.
  JobTable* table_named(const std::string& name);
};

/// Applies what `resume` was given, and refuses keys that cannot change during a run.
void change_stop_rule(JobDocument& document, const std::vector<Override>& overrides);

JobDocument read_document(const JobRequest& request);

}  // namespace skerry
