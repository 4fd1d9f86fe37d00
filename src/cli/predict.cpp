#include "cli/predict.hpp"

#include <filesystem>

#include "cli/output.hpp"
#include "input/decode.hpp"
#include "storage/model_file.hpp"

namespace skerry {

void predict(const PredictRequest& request, const Registry& registry) {
  std::error_code absent;
  if (std::filesystem::equivalent(request.rows, request.output, absent)) {
    throw InputError({"--output " + request.output},
                     "this would overwrite the rows; name another file");
  }
  const ModelFile saved = load_model(request.model);
  for (const ProblemEntry& entry : registry.problems) {
    if (entry.name != saved.problem || !entry.predict) continue;
    const std::string text =
        entry.predict(saved.model, read_input_file(request.rows, {request.rows}));
    return write_output(request.output, text);
  }
  throw InputError({request.model},
                   "this program cannot predict with a model of type '" + saved.problem + "'");
}

}  // namespace skerry
