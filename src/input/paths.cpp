#include "skerry/paths.hpp"

#include <fmt/core.h>

#include <cctype>
#include <cstdlib>
#include <string_view>

namespace skerry {

std::string expanded_path(std::string path, const Origin& origin) {
  if (path.starts_with("~/")) path.replace(0, 1, "$HOME");
  for (std::size_t at = path.find('$'); at != std::string::npos; at = path.find('$', at)) {
    const bool braced = path[at + 1] == '{';
    const std::size_t start = at + (braced ? 2 : 1);
    std::size_t end = start;
    while (std::isalnum(static_cast<unsigned char>(path[end])) != 0 || path[end] == '_') ++end;
    if (end == start || (braced && path[end] != '}')) {
      ++at;
      continue;
    }
    const std::string name = path.substr(start, end - start);
    const char* value = std::getenv(name.c_str());
    if (value == nullptr || *value == '\0') {
      throw InputError(origin,
                       fmt::format("the path uses ${0}, which is not set; export {0}=FOLDER "
                                   "before starting skerry",
                                   name));
    }
    path.replace(at, end - at + (braced ? 1 : 0), value);
    at += std::string_view(value).size();
  }
  return path;
}

}  // namespace skerry
