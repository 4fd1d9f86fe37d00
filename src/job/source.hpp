#pragma once

#include <string>
#include <vector>

#include "job/growth.hpp"
#include "skerry/state.hpp"

namespace skerry {

/// A resolved job with copies of its input files: all that a rank, or a later launch, needs to
/// build the same job without the user's files.
struct JobSource {
  std::string text;                      ///< As in the run folder's job.toml.
  std::vector<std::string> input_paths;  ///< Relative to the run folder, as `text` names them.
  std::vector<std::string> input_texts;
  /// The keys that the user gave, less those that may change on resuming.
  std::string request;
  /// It does with one objective, unless a release that recorded none began the run.
  bool records_lineage = false;
  Growth growth{};

  void state(Archive& archive) {
    archive.field("text", text);
    archive.field("input_paths", input_paths);
    archive.field("input_texts", input_texts);
    archive.field("request", request);
    if (archive.holds("records_lineage")) archive.field("records_lineage", records_lineage);
    if (archive.holds("growth")) archive.field("growth", growth.steps);
  }
};

}  // namespace skerry
