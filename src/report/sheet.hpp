#pragma once

#include <string>
#include <vector>

namespace skerry {

/// A table for people, which a terminal or a page can show.
struct Sheet {
  std::string caption;
  std::vector<std::string> header;
  std::vector<std::vector<std::string>> rows{};

  /// The first column is aligned to the left, and the others to the right.
  [[nodiscard]] std::string text() const;
};

}  // namespace skerry
