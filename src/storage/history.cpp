#include "storage/history.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "storage/files.hpp"
#include "storage/format.hpp"
#include "storage/names.hpp"

namespace skerry {
namespace {

namespace fs = std::filesystem;

/// This many segments of one level become one of the next. Large ones wait for more company,
/// since each level copies every row once more.
constexpr std::size_t kFanIn = 8;
constexpr std::size_t kLargeFanIn = 32;
constexpr std::size_t kLargestSmallMerge = std::size_t{128} << 20U;

}  // namespace

History::History(fs::path folder, HistoryRows rows, std::string job_text, HistoryIndex index)
    : folder_(std::move(folder)),
      rows_(std::move(rows)),
      job_text_(std::move(job_text)),
      index_(std::move(index)) {
  if (index_.datasets.empty()) {
    for (const Column& column : rows_.columns()) index_.datasets.push_back(column.path);
  }
  for (const Segment& segment : index_.segments) {
    if (fs::exists(folder_ / segment.path())) continue;
    fs::create_directory(folder_ / kSegmentsName);
    replace_with_link(folder_ / segment.path(), folder_ / kHistoryName);
  }
}

std::size_t History::bytes_on_disk() const { return bytes_in(index_.segments); }

void History::flush() {
  if (rows_.bytes() == 0) return;
  Segment segment = SegmentWriter(folder_, index_, rows_.columns(), {}, true).finish();
  std::transform(rows_.columns().begin(), rows_.columns().end(), segment.rows.begin(),
                 [](const Column& column) { return column.shape().rows; });
  index_.segments.push_back(std::move(segment));
  rows_.clear();
  may_begin_merges_ = true;
}

void History::begin_merges() {
  const std::vector<Segment>& segments = index_.segments;
  for (auto first = segments.begin(); first != segments.end();) {
    const std::size_t level = first->level;
    const auto end =
        std::find_if(first, segments.end(), [&](const Segment& s) { return s.level != level; });
    std::span<const Segment> parts(std::exchange(first, end), end);
    parts = parts.first(std::min(parts.size(), kLargeFanIn));
    const std::size_t bytes = bytes_in(parts);
    if (merges_.contains(level) ||
        parts.size() < (bytes > kLargestSmallMerge ? kLargeFanIn : kFanIn))
      continue;
    // Many files are better than a full disk.
    if (free_bytes(folder_) < 2 * static_cast<double>(bytes)) continue;
    merges_.try_emplace(level, folder_, index_, rows_.columns(),
                        std::vector(parts.begin(), parts.end()), false);
  }
}

bool History::merge() {
  if (std::exchange(may_begin_merges_, false)) begin_merges();
  if (merges_.empty()) return false;
  auto& [level, writer] = *merges_.begin();
  if (writer.advance()) return true;

  std::vector<Segment>& segments = index_.segments;
  const std::size_t serial = writer.parts().front().serial;
  const auto first = std::find_if(segments.begin(), segments.end(),
                                  [&](const Segment& s) { return s.serial == serial; });
  *first = writer.finish();
  first->level = level + 1;
  segments.erase(first + 1, first + std::ssize(writer.parts()));
  merges_.erase(merges_.begin());
  may_begin_merges_ = true;
  return true;
}

void History::drop(const Segment& damaged) {
  merges_.clear();
  may_begin_merges_ = true;
  std::erase_if(index_.segments,
                [&](const Segment& segment) { return segment.serial == damaged.serial; });
}

void History::describe(h5::File& file, const Summary& summary) const {
  for (const Column& column : rows_.columns()) column.describe(file);
  rows_.write_summary(file, summary);
  file.set_attribute("/", "job", job_text_);
}

void History::write_view(const Summary& summary) const {
  write_run_file(folder_ / kHistoryName, h5::File::Format::v1_10, [&](h5::File& file) {
    for (const Column& column : rows_.columns()) {
      std::vector<h5::Source> sources;
      for (const Segment& segment : index_.segments) {
        sources.push_back({segment.path(), index_.rows_in(segment, column)});
      }
      file.add_view(column.path, column.type, column.shape().width, sources);
    }
    describe(file, summary);
  });
}

void History::write_whole(const Summary& summary) {
  merges_.clear();
  Segment whole = SegmentWriter(folder_, index_, rows_.columns(), index_.segments, true)
                      .finish([&](h5::File& file) { describe(file, summary); });
  // A level of its own keeps later launches from copying it again until they end.
  whole.level = 100;
  replace_with_link(folder_ / kHistoryName, folder_ / whole.path());
  index_.segments = {std::move(whole)};
  rows_.clear();
}

void History::discard_others(std::span<const HistoryIndex> saved) const {
  std::set<fs::path> kept;
  const auto keep = [&](const HistoryIndex& index) {
    for (const Segment& segment : index.segments) kept.insert(folder_ / segment.path());
  };
  keep(index_);
  std::for_each(saved.begin(), saved.end(), keep);
  for (const auto& merge : merges_) kept.insert(merge.second.temporary());
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(folder_ / kSegmentsName, ignored)) {
    if (!kept.contains(entry.path())) fs::remove(entry.path(), ignored);
  }
}

void History::discard_all() const {
  std::error_code ignored;
  fs::remove_all(folder_ / kSegmentsName, ignored);
}

}  // namespace skerry
