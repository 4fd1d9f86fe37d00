#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "skerry/state.hpp"

/// The one place that calls HDF5. Every failure is a std::runtime_error.
namespace skerry::h5 {

/// Owns an HDF5 identifier of any kind.
class Handle {
 public:
  explicit Handle(std::int64_t id);
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, -1)) {}
  Handle& operator=(Handle&&) = delete;
  ~Handle();

  /// Unlike the destructor, reports data that could not be flushed.
  void close();
  operator std::int64_t() const { return id_; }

 private:
  std::int64_t id_;
};

/// How numbers are stored. In memory they are always doubles, which hold any count exactly.
enum class Type { real, int64, int32, int8 };

struct Shape {
  std::size_t rows = 0;
  std::size_t width = 0;  ///< 0 for a dataset of one dimension.

  [[nodiscard]] std::size_t values_in_row() const { return width == 0 ? 1 : width; }
};

/// The first rows of a same-named dataset in another file.
struct Source {
  std::string file;
  std::size_t rows = 0;
};

class Dataset {
 public:
  explicit Dataset(Handle handle) : handle_(std::move(handle)) {}

  [[nodiscard]] Shape shape() const;
  [[nodiscard]] std::vector<double> read(std::size_t first_row, std::size_t rows) const;
  void write(std::size_t first_row, std::span<const double> values);
  void close() { handle_.close(); }

 private:
  Handle handle_;
};

/// Datasets and metadata carry checksums, so damage shows as an error when it is read.
class File {
 public:
  /// The 1.10 format has virtual datasets and checks chunk indices too; more readers know 1.8.
  enum class Format { v1_8, v1_10 };

  static File create(const std::filesystem::path& path, Format format);
  static File open(const std::filesystem::path& path);
  void close() { handle_.close(); }

  [[nodiscard]] bool has(const std::string& path) const;
  [[nodiscard]] Dataset dataset(const std::string& path) const;
  Dataset add_dataset(const std::string& path, Type type, Shape shape);
  /// Rows whose source file is gone read as NaN, or -1 for integers.
  void add_view(const std::string& path, Type type, std::size_t width,
                const std::vector<Source>& sources);
  void add_texts(const std::string& path, const std::vector<std::string>& texts);

  void add_state(const State& state, const std::string& prefix = "");
  /// The fields under `group`, with that prefix left on. Those whose names start with `unwanted`
  /// are only checked.
  [[nodiscard]] State read_state(const std::string& group, const std::string& unwanted = "") const;
  void copy_group(const File& from, const std::string& group);

  void set_attribute(const std::string& path, const char* name, double value, Type type);
  void set_attribute(const std::string& path, const char* name, const std::string& text);
  void set_attribute(const std::string& path, const char* name,
                     const std::vector<std::string>& texts);
  [[nodiscard]] double number_attribute(const std::string& path, const char* name) const;
  [[nodiscard]] std::vector<std::string> text_attribute(const std::string& path,
                                                        const char* name) const;

 private:
  explicit File(Handle handle) : handle_(std::move(handle)) {}

  Handle handle_;
};

}  // namespace skerry::h5
