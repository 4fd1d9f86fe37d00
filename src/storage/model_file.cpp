#include "storage/model_file.hpp"

#include <fmt/core.h>

#include "storage/format.hpp"
#include "storage/names.hpp"

namespace skerry {
namespace {

namespace fs = std::filesystem;

struct Trainee {
  Problem& problem;
  std::span<const double> design;
  bool has_model = false;

  void state(Archive& archive) { has_model = problem.save_trained(design, archive); }
};

}  // namespace

void ModelFile::state(Archive& archive) {
  archive.field("problem", problem);
  archive.field("model", model);
}

void save_model(const fs::path& folder, const Job& job, std::span<const double> design) {
  Trainee trainee{*job.problem, design};
  ModelFile saved{"", Archive::save(trainee)};
  if (!trainee.has_model) return;
  saved.problem = job.identity.at("problem.type");
  std::erase(saved.problem, '"');
  write_run_file(folder / kModelName, h5::File::Format::v1_8,
                 [&](h5::File& file) { file.add_state(Archive::save(saved)); });
}

ModelFile load_model(fs::path path) {
  const Origin origin{path.string()};
  if (!fs::exists(path)) throw InputError(origin, "there is no such file or folder");
  if (fs::is_directory(path)) path /= kModelName;
  if (!fs::exists(path)) {
    throw InputError(origin,
                     "this folder holds no model.h5, which a forecast run writes when it ends or "
                     "stops; if the run was killed, use `skerry resume`");
  }
  try {
    const h5::File file = open_run_file(path);
    if (!file.has("model")) throw std::runtime_error("it holds something else");
    ModelFile loaded;
    Archive::restore(loaded, file.read_state("/"));
    return loaded;
  } catch (const InputError&) {
    throw;
  } catch (const std::runtime_error& error) {
    throw InputError({path.string()},
                     fmt::format("this is not a sound model ({}); name a forecast run's folder or "
                                 "its model.h5",
                                 error.what()));
  }
}

}  // namespace skerry
