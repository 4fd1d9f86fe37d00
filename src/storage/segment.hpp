#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "storage/format.hpp"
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
  [[nodiscard]] std::size_t rows_in(const Segment& segment, const Column& column) const;
  void state(Archive& archive);
};

/// A part's rows fail their checksum, or cannot be read at all.
struct DamagedSegment : std::runtime_error {
  DamagedSegment(const Segment& part, const std::string& cause)
      : std::runtime_error(cause), segment(part) {}

  Segment segment;
};

std::size_t bytes_in(std::span<const Segment> segments);

/// Writes a new segment a block at a time, so that a run can go on beside a merge of any size.
class SegmentWriter {
 public:
  /// Joins `parts` and then, `with_memory`, the values of `columns`, which the result's `rows`
  /// leave out. `index` gives up a serial. It and `columns` must outlive the writer.
  SegmentWriter(std::filesystem::path folder, HistoryIndex& index,
                const std::vector<Column>& columns, std::vector<Segment> parts, bool with_memory);

  /// Works for a few milliseconds. Returns false once only `finish` is left.
  bool advance();
  Segment finish(const std::function<void(h5::File&)>& decorate = {});

  [[nodiscard]] const std::vector<Segment>& parts() const { return parts_; }
  [[nodiscard]] const std::filesystem::path& temporary() const {
    return file_.replacement().temporary();
  }

 private:
  void copy_block(const Column& column);

  std::filesystem::path folder_;
  const HistoryIndex& index_;
  const std::vector<Column>& columns_;
  std::vector<Segment> parts_;
  bool with_memory_;
  Segment segment_;  ///< Has the `rows` of the columns that are done.
  RunFile file_;

  // Within the column in hand.
  std::optional<h5::Dataset> dataset_;
  std::size_t part_ = 0;
  std::size_t row_in_part_ = 0;
  std::size_t row_ = 0;
  std::size_t unsynced_bytes_ = 0;
};

}  // namespace skerry
