#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "storage/segment.hpp"

namespace skerry {

/// Streams a run's history to disk as segments, and presents them as history.h5.
class History {
 public:
  /// Every segment of `index` must be whole.
  History(std::filesystem::path folder, HistoryRows rows, std::string job_text, HistoryIndex index);

  HistoryRows& rows() { return rows_; }
  [[nodiscard]] const HistoryIndex& index() const { return index_; }
  [[nodiscard]] std::size_t bytes_on_disk() const;

  /// Moves the rows in memory to a new segment.
  void flush();
  /// Spends a few milliseconds on merging segments, so that there are few. Returns false if there
  /// was nothing to do. The files stay until `discard_others`.
  bool merge();

  /// Goes on without a segment that `merge` or `write_whole` could not read.
  void drop(const Segment& damaged);

  /// Makes history.h5 a view of the segments.
  void write_view(const Summary& summary) const;
  /// Makes history.h5 self-contained, and the only segment. Rows still in memory are shown but
  /// not indexed: they belong to an unfinished epoch, which a longer run would write again.
  void write_whole(const Summary& summary);

  /// Deletes the files that neither this index nor `saved` names.
  void discard_others(std::span<const HistoryIndex> saved) const;
  /// After `write_whole`, once no checkpoint names any other segment.
  void discard_all() const;

 private:
  void begin_merges();
  void describe(h5::File& file, const Summary& summary) const;

  std::filesystem::path folder_;
  HistoryRows rows_;
  std::string job_text_;
  HistoryIndex index_;
  std::map<std::size_t, SegmentWriter> merges_;  ///< By the level of their parts.
  bool may_begin_merges_ = true;
};

}  // namespace skerry
