#pragma once

#include <filesystem>
#include <functional>

#include "storage/h5.hpp"

namespace skerry {

/// Raise it when a reader of the last one would misread the files, keep reading the old ones,
/// and add a run folder to tests/fixtures.
constexpr int kFormatVersion = 1;

/// Writes one of a run's HDF5 files, whole or not at all, stamped with the versions.
void write_run_file(const std::filesystem::path& path, h5::File::Format format,
                    const std::function<void(h5::File&)>& fill);

/// Throws InputError if a newer skerry wrote it, and std::runtime_error if it is damaged.
h5::File open_run_file(const std::filesystem::path& path);

}  // namespace skerry
