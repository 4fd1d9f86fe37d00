#include "storage/segment.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "storage/names.hpp"

namespace skerry {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMostUnsyncedBytes = std::size_t{64} << 20U;

fs::path place_for(const fs::path& folder, const Segment& segment) {
  std::error_code reported_with_the_file;
  fs::create_directory(folder / kSegmentsName, reported_with_the_file);
  return folder / segment.path();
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

std::size_t HistoryIndex::rows_in(const Segment& segment, const Column& column) const {
  const auto found = std::find(datasets.begin(), datasets.end(), column.path);
  return segment.rows.at(static_cast<std::size_t>(found - datasets.begin()));
}

std::size_t bytes_in(std::span<const Segment> segments) {
  std::size_t bytes = 0;
  for (const Segment& segment : segments) bytes += segment.bytes;
  return bytes;
}

SegmentWriter::SegmentWriter(fs::path folder, HistoryIndex& index,
                             const std::vector<Column>& columns, std::vector<Segment> parts,
                             bool with_memory)
    : folder_(std::move(folder)),
      index_(index),
      columns_(columns),
      parts_(std::move(parts)),
      with_memory_(with_memory),
      segment_{index.next_serial++, 0, 0, {}},
      file_(place_for(folder_, segment_), h5::File::Format::v1_8) {}

bool SegmentWriter::advance() {
  if (segment_.rows.size() == columns_.size()) return false;
  const Column& column = columns_[segment_.rows.size()];
  if (!dataset_) {
    h5::Shape shape{with_memory_ ? column.shape().rows : 0, column.shape().width};
    for (const Segment& part : parts_) shape.rows += index_.rows_in(part, column);
    file_.write([&](h5::File& file) {
      dataset_.emplace(file.add_dataset(column.path, column.type, shape));
    });
    part_ = row_ = 0;
  }
  if (part_ < parts_.size()) {
    copy_block(column);
    return true;
  }
  file_.replacement().attempt([&] {
    if (with_memory_) dataset_->write(row_, column.values);
    dataset_->close();
  });
  dataset_.reset();
  segment_.rows.push_back(row_);
  return true;
}

void SegmentWriter::copy_block(const Column& column) {
  const std::size_t left = index_.rows_in(parts_[part_], column) - row_in_part_;
  const std::size_t rows = std::min(left, kValuesInBlock / column.shape().values_in_row() + 1);
  const fs::path source = folder_ / parts_[part_].path();
  std::vector<double> values;
  try {
    if (rows > 0) values = open_run_file(source).dataset(column.path).read(row_in_part_, rows);
  } catch (const std::runtime_error& error) {
    throw DamagedSegment(parts_[part_], error.what());
  }
  file_.replacement().attempt([&] { dataset_->write(row_, values); });
  row_ += rows;
  row_in_part_ = rows == left ? 0 : row_in_part_ + rows;
  if (rows == left) ++part_;
  unsynced_bytes_ += values.size() * sizeof(double);
  if (unsynced_bytes_ < kMostUnsyncedBytes) return;
  file_.replacement().sync();
  unsynced_bytes_ = 0;
}

Segment SegmentWriter::finish(const std::function<void(h5::File&)>& decorate) {
  while (advance()) {
  }
  file_.write([&](h5::File& file) {
    file.set_attribute("timing", "segment", static_cast<double>(segment_.serial), h5::Type::int64);
    if (decorate) decorate(file);
  });
  file_.commit();
  segment_.bytes = fs::file_size(folder_ / segment_.path());
  return segment_;
}

}  // namespace skerry
