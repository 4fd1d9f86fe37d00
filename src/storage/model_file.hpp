#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "job/job.hpp"
#include "skerry/state.hpp"

namespace skerry {

/// What model.h5 holds.
struct ModelFile {
  std::string problem;  ///< Its type.
  State model;          ///< From `Problem::save_trained`.

  void state(Archive& archive);
};

/// Writes the folder's model.h5, if the problem trains a model.
void save_model(const std::filesystem::path& folder, const Job& job,
                std::span<const double> design);

/// `path` is a model's file or a run's folder. Throws InputError if there is no sound model.
ModelFile load_model(std::filesystem::path path);

}  // namespace skerry
