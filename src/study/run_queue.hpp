#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace skerry {

/// A member that has yet to finish.
struct PendingRun {
  std::int64_t seed = 0;
  std::string setup_folder;  ///< Within the study's.
};

/// The runs of one launch, which its ranks claim through the study's folder. A claim is a
/// `mkdir`: of all who try it one succeeds, on NFS and Lustre too, and it takes no lock.
class RunQueue {
 public:
  /// Replaces those of any earlier launch. Hold the folder's lock.
  static void publish(const std::filesystem::path& study_folder,
                      const std::vector<PendingRun>& runs);
  /// Once no rank can claim any more.
  static void withdraw(const std::filesystem::path& study_folder);

  explicit RunQueue(const std::filesystem::path& study_folder);

  [[nodiscard]] std::size_t size() const { return runs_.size(); }
  [[nodiscard]] const PendingRun& operator[](std::size_t index) const { return runs_[index]; }
  [[nodiscard]] bool claim(std::size_t index) const;
  /// Where the claims from `first` on seem to end, or `size()`. It bisects, to spare the file
  /// server, so it may pass over a free run: one rank must try them all.
  [[nodiscard]] std::size_t next_free(std::size_t first) const;

 private:
  std::filesystem::path folder_;
  std::vector<PendingRun> runs_;
};

}  // namespace skerry
