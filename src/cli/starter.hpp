#pragma once

#include <string>
#include <string_view>
#include <vector>

/// `skerry init`.
namespace skerry {

struct StarterRequest {
  std::string type;
  std::string folder;  ///< The current one if empty.
};

struct StarterFile {
  std::string_view type;
  std::string_view name;
  std::string_view bytes;
};

/// Grouped by type, each job before its inputs. starters.cmake generates the definition.
std::vector<StarterFile> starter_files();
std::vector<std::string> starter_types();

/// Writes all of a starter's files, or throws and leaves none. It never replaces a file.
void write_starter(const StarterRequest& request);

}  // namespace skerry
