#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

namespace skerry {

/// Replaces a file whole or not at all: a temporary one is filled, synced and then renamed. A kill,
/// a full disk or the lack of a `commit` leaves the old file as it was.
class Replacement {
 public:
  explicit Replacement(std::filesystem::path path, const std::string& suffix = ".tmp");
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;
  ~Replacement();

  [[nodiscard]] const std::filesystem::path& temporary() const { return temporary_; }
  /// Calls `write`, and names the file in any error.
  void attempt(const std::function<void()>& write) const;
  /// Now and then, for a long file, so that `commit` has little to wait for.
  void sync() const;
  void commit() const;

 private:
  std::filesystem::path path_;
  std::filesystem::path temporary_;
};

/// A `Replacement` in one go: `write` fills the temporary file.
void replace_file(const std::filesystem::path& path,
                  const std::function<void(const std::filesystem::path&)>& write,
                  const std::string& suffix = ".tmp");

void replace_with_text(const std::filesystem::path& path, std::string_view text);

/// Gives `path` the contents of `original`, by a hard link where the file system has them.
void replace_with_link(const std::filesystem::path& path, const std::filesystem::path& original);

/// What this user may still write there; infinite if the file system does not say.
double free_bytes(const std::filesystem::path& folder);

/// Marks a run folder as live for as long as this object, or its process, lasts.
class FolderLock {
 public:
  /// Throws InputError if another launch holds the folder.
  explicit FolderLock(const std::filesystem::path& folder);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

  static bool is_held(const std::filesystem::path& folder);

 private:
  int descriptor_;
};

}  // namespace skerry
