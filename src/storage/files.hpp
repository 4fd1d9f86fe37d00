#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

namespace skerry {

/// Replaces `path` whole or not at all: `write` fills a temporary file, which is synced and then
/// renamed. A kill or a full disk leaves the old file as it was.
void replace_file(const std::filesystem::path& path,
                  const std::function<void(const std::filesystem::path&)>& write,
                  const std::string& suffix = ".tmp");

void replace_with_text(const std::filesystem::path& path, std::string_view text);

/// Gives `path` the contents of `original`, by a hard link where the file system has them.
void replace_with_link(const std::filesystem::path& path, const std::filesystem::path& original);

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
