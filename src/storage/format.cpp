#include "storage/format.hpp"

#include <fmt/core.h>

#include "skerry/error.hpp"
#include "storage/files.hpp"

namespace skerry {

void write_run_file(const std::filesystem::path& path, h5::File::Format format,
                    const std::function<void(h5::File&)>& fill) {
  replace_file(path, [&](const std::filesystem::path& temporary) {
    h5::File file = h5::File::create(temporary, format);
    file.set_attribute("/", "format_version", kFormatVersion, h5::Type::int32);
    file.set_attribute("/", "skerry_version", std::string(SKERRY_VERSION));
    fill(file);
    file.close();
  });
}

h5::File open_run_file(const std::filesystem::path& path) {
  h5::File file = h5::File::open(path);
  const double version = file.number_attribute("/", "format_version");
  if (version > kFormatVersion) {
    throw InputError({path.string()},
                     fmt::format("its format_version is {}, and skerry {} reads up to {}; use a "
                                 "newer skerry",
                                 version, SKERRY_VERSION, kFormatVersion));
  }
  return file;
}

}  // namespace skerry
