#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <span>
#include <vector>

#include "skerry/solution.hpp"
#include "skerry/state.hpp"

namespace skerry {

/// One evaluation, apart from its island.
struct Trial {
  std::size_t island = 0;
  std::size_t serial = 0;  ///< How many of the island's evaluations come before it.
  Solution solution;       ///< As `Problem::evaluate_batch` leaves it, in natural signs.

  void state(Archive& archive);
  static void columns(Archive& archive, std::vector<Trial>& trials);
};

/// The costly evaluations that no checkpoint holds yet. It is the one file that grows in place:
/// each entry has a checksum, and reading stops at the first that a kill or a fault has spoilt.
class Journal {
 public:
  /// Takes over what an earlier launch left. Hold the folder's lock.
  explicit Journal(const std::filesystem::path& folder);
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;
  ~Journal() { close(); }

  /// Safe from a kill at once, and from the loss of the node after `sync`.
  void append(const Trial& trial);
  void sync();
  /// Drops the entries that a checkpoint holds: `counts` has each island's evaluations in it.
  void trim(std::span<const std::size_t> counts);

 private:
  void close();

  std::filesystem::path path_;
  int descriptor_ = -1;
  bool is_synced_ = true;
};

/// Shows `visit` each sound entry of a folder's journal, if it has one.
void read_journal(const std::filesystem::path& folder, const std::function<void(Trial&)>& visit);

}  // namespace skerry
