#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "storage/history_rows.hpp"

namespace skerry {

/// An immutable file of history rows.
struct Segment {
  std::size_t serial = 0;
  std::size_t level = 0;  ///< How many rounds of merging made it.
  std::size_t bytes = 0;
  /// How many rows of each dataset count. The file may hold more, of an unfinished epoch.
  std::vector<std::size_t> rows;

  [[nodiscard]] std::string path() const;  ///< Within the run folder.
  static void columns(Archive& archive, std::vector<Segment>& segments);
};

/// The part of the history that a checkpoint vouches for.
struct HistoryIndex {
  std::vector<Segment> segments;
  std::vector<std::string> datasets;  ///< In the order of `Segment::rows`.
  std::size_t next_serial = 0;

  /// Whether the segment's file is there and opens. A run that has ended keeps its one segment
  /// only as history.h5.
  [[nodiscard]] bool is_whole(const std::filesystem::path& folder, const Segment& segment) const;
  void state(Archive& archive);
};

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
  /// Merges small segments, so that there are few. The files stay until `discard_others`.
  void merge();

  /// Makes history.h5 a view of the segments.
  void write_view(const Summary& summary) const;
  /// Makes history.h5 self-contained, and the only segment. Rows still in memory are shown but
  /// not indexed: they belong to an unfinished epoch, which a longer run would write again.
  void write_whole(const Summary& summary);

  /// Deletes the files that neither this index nor `previous` names.
  void discard_others(const HistoryIndex& previous) const;
  /// After `write_whole`, once no checkpoint names any other segment.
  void discard_all() const;

 private:
  /// Joins `parts`, and then the rows in memory, which the result's `rows` leave out.
  Segment write_segment(std::span<const Segment> parts, bool with_memory,
                        const std::function<void(h5::File&)>& decorate = {});
  [[nodiscard]] std::size_t rows_in(const Segment& segment, const Column& column) const;
  void describe(h5::File& file, const Summary& summary) const;

  std::filesystem::path folder_;
  HistoryRows rows_;
  std::string job_text_;
  HistoryIndex index_;
};

}  // namespace skerry
