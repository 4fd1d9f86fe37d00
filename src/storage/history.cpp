#include "storage/history.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <stdexcept>
#include <utility>

#include "storage/files.hpp"
#include "storage/format.hpp"
#include "storage/names.hpp"

namespace skerry {
namespace {

namespace fs = std::filesystem;

/// This many segments of one level become one of the next.
constexpr std::size_t kFanIn = 8;
/// Merging pauses the run and cannot be interrupted, so it never copies more than this.
constexpr std::size_t kLargestMerge = std::size_t{128} << 20U;
constexpr std::size_t kValuesInBlock = std::size_t{1} << 18U;

std::size_t bytes_in(std::span<const Segment> segments) {
  std::size_t bytes = 0;
  for (const Segment& segment : segments) bytes += segment.bytes;
  return bytes;
}

void copy_rows(const fs::path& from, const std::string& dataset, std::size_t rows, h5::Dataset& to,
               std::size_t first_row) {
  const h5::File file = open_run_file(from);
  const h5::Dataset source = file.dataset(dataset);
  const std::size_t block = kValuesInBlock / source.shape().values_in_row() + 1;
  for (std::size_t done = 0; done < rows; done += block) {
    std::vector<double> values;
    try {
      values = source.read(done, std::min(block, rows - done));
    } catch (const std::runtime_error& error) {
      throw std::runtime_error(
          fmt::format("{} is damaged ({}); delete it and resume, to go on "
                      "without its rows",
                      from.string(), error.what()));
    }
    to.write(first_row + done, values);
  }
}

}  // namespace

std::string Segment::path() const { return fmt::format("{}/{:06}.h5", kSegmentsName, serial); }

void Segment::columns(Archive& archive, std::vector<Segment>& segments) {
  archive.column("serial", segments, &Segment::serial);
  archive.column("level", segments, &Segment::level);
  archive.column("bytes", segments, &Segment::bytes);
  archive.column("rows", segments, &Segment::rows);
}

void HistoryIndex::state(Archive& archive) {
  archive.field("segments", segments);
  archive.field("datasets", datasets);
  archive.field("next_serial", next_serial);
}

bool HistoryIndex::is_whole(const fs::path& folder, const Segment& segment) const {
  const fs::path own = folder / segment.path();
  try {
    const h5::File file = open_run_file(fs::exists(own) ? own : folder / kHistoryName);
    for (std::size_t i = 0; i < segment.rows.size(); ++i) {
      if (file.dataset(datasets.at(i)).shape().rows < segment.rows[i]) return false;
    }
    return file.number_attribute("timing", "segment") == static_cast<double>(segment.serial);
  } catch (const std::runtime_error&) {
    return false;
  }
}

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

std::size_t History::rows_in(const Segment& segment, const Column& column) const {
  const auto found = std::find(index_.datasets.begin(), index_.datasets.end(), column.path);
  return segment.rows.at(static_cast<std::size_t>(found - index_.datasets.begin()));
}

Segment History::write_segment(std::span<const Segment> parts, bool with_memory,
                               const std::function<void(h5::File&)>& decorate) {
  Segment segment;
  segment.serial = index_.next_serial++;
  fs::create_directory(folder_ / kSegmentsName);
  write_run_file(folder_ / segment.path(), h5::File::Format::v1_8, [&](h5::File& file) {
    for (const Column& column : rows_.columns()) {
      h5::Shape shape{with_memory ? column.shape().rows : 0, column.shape().width};
      for (const Segment& part : parts) shape.rows += rows_in(part, column);
      h5::Dataset dataset = file.add_dataset(column.path, column.type, shape);
      std::size_t row = 0;
      for (const Segment& part : parts) {
        const std::size_t rows = rows_in(part, column);
        if (rows > 0) copy_rows(folder_ / part.path(), column.path, rows, dataset, row);
        row += rows;
      }
      if (with_memory) dataset.write(row, column.values);
      dataset.close();
      segment.rows.push_back(row);
    }
    file.set_attribute("timing", "segment", static_cast<double>(segment.serial), h5::Type::int64);
    if (decorate) decorate(file);
  });
  segment.bytes = fs::file_size(folder_ / segment.path());
  return segment;
}

void History::flush() {
  if (rows_.bytes() == 0) return;
  Segment segment = write_segment({}, true);
  std::transform(rows_.columns().begin(), rows_.columns().end(), segment.rows.begin(),
                 [](const Column& column) { return column.shape().rows; });
  index_.segments.push_back(std::move(segment));
  rows_.clear();
}

void History::merge() {
  std::vector<Segment>& segments = index_.segments;
  while (segments.size() >= kFanIn) {
    const auto last = std::span<const Segment>(segments).last(kFanIn);
    const std::size_t level = last.back().level;
    const auto same_level = [&](const Segment& segment) { return segment.level == level; };
    if (!std::all_of(last.begin(), last.end(), same_level) || bytes_in(last) > kLargestMerge)
      return;
    Segment merged = write_segment(last, false);
    merged.level = level + 1;
    segments.resize(segments.size() - kFanIn);
    segments.push_back(std::move(merged));
  }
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
        sources.push_back({segment.path(), rows_in(segment, column)});
      }
      file.add_view(column.path, column.type, column.shape().width, sources);
    }
    describe(file, summary);
  });
}

void History::write_whole(const Summary& summary) {
  Segment whole =
      write_segment(index_.segments, true, [&](h5::File& file) { describe(file, summary); });
  // A level of its own keeps later launches from copying it again until they end.
  whole.level = 100;
  replace_with_link(folder_ / kHistoryName, folder_ / whole.path());
  index_.segments = {std::move(whole)};
  rows_.clear();
}

void History::discard_others(const HistoryIndex& previous) const {
  std::set<fs::path> kept;
  for (const HistoryIndex* index : {&index_, &previous}) {
    for (const Segment& segment : index->segments) kept.insert(folder_ / segment.path());
  }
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
