#include "storage/format.hpp"

#include <fmt/core.h>

#include "skerry/error.hpp"

namespace skerry {

RunFile::RunFile(const std::filesystem::path& path, h5::File::Format format) : replacement_(path) {
  replacement_.attempt([&] {
    file_.emplace(h5::File::create(replacement_.temporary(), format));
    file_->set_attribute("/", "format_version", kFormatVersion, h5::Type::int32);
    file_->set_attribute("/", "skerry_version", std::string(SKERRY_VERSION));
  });
}

void RunFile::write(const std::function<void(h5::File&)>& fill) {
  replacement_.attempt([&] { fill(*file_); });
}

void RunFile::commit() {
  replacement_.attempt([&] { file_->close(); });
  replacement_.commit();
}

void write_run_file(const std::filesystem::path& path, h5::File::Format format,
                    const std::function<void(h5::File&)>& fill) {
  RunFile file(path, format);
  file.write(fill);
  file.commit();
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
