#pragma once

#include <filesystem>
#include <functional>
#include <optional>

#include "storage/files.hpp"
#include "storage/h5.hpp"

namespace skerry {

/// How much of a column is read or copied at once, which bounds memory.
constexpr std::size_t kValuesInBlock = std::size_t{1} << 18U;

/// Raise it when a reader of the last one would misread the files, keep reading the old ones,
/// and add a run folder to tests/fixtures.
constexpr int kFormatVersion = 1;

/// One of a run's HDF5 files in the making, stamped with the versions. It appears whole or not at
/// all.
class RunFile {
 public:
  RunFile(const std::filesystem::path& path, h5::File::Format format);

  void write(const std::function<void(h5::File&)>& fill);
  [[nodiscard]] const Replacement& replacement() const { return replacement_; }
  void commit();

 private:
  Replacement replacement_;
  std::optional<h5::File> file_;
};

/// A `RunFile` in one go.
void write_run_file(const std::filesystem::path& path, h5::File::Format format,
                    const std::function<void(h5::File&)>& fill);

/// Throws InputError if a newer skerry wrote it, and std::runtime_error if it is damaged.
h5::File open_run_file(const std::filesystem::path& path);

}  // namespace skerry
