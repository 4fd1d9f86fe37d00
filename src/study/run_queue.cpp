#include "study/run_queue.hpp"

#include <fmt/core.h>

#include <fstream>
#include <numeric>
#include <stdexcept>

#include "storage/files.hpp"

namespace skerry {
namespace {

namespace fs = std::filesystem;

constexpr const char* kClaimsName = ".claims";
constexpr const char* kListName = "queue";

}  // namespace

void RunQueue::publish(const fs::path& study_folder, const std::vector<PendingRun>& runs) {
  fs::remove_all(study_folder / kClaimsName);
  fs::create_directory(study_folder / kClaimsName);
  std::string text;
  for (const PendingRun& run : runs) text += fmt::format("{} {}\n", run.seed, run.setup_folder);
  replace_with_text(study_folder / kClaimsName / kListName, text);
}

void RunQueue::withdraw(const fs::path& study_folder) {
  std::error_code ignored;
  fs::remove_all(study_folder / kClaimsName, ignored);
}

RunQueue::RunQueue(const fs::path& study_folder) : folder_(study_folder / kClaimsName) {
  std::ifstream list(folder_ / kListName);
  if (!list) throw std::runtime_error("cannot read " + (folder_ / kListName).string());
  for (PendingRun run; list >> run.seed >> run.setup_folder;) runs_.push_back(run);
}

bool RunQueue::claim(std::size_t index) const {
  return fs::create_directory(folder_ / std::to_string(index));
}

std::size_t RunQueue::next_free(std::size_t first) const {
  std::size_t end = size();
  while (first < end) {
    const std::size_t middle = std::midpoint(first, end);
    if (fs::exists(folder_ / std::to_string(middle))) {
      first = middle + 1;
    } else {
      end = middle;
    }
  }
  return end;
}

}  // namespace skerry
