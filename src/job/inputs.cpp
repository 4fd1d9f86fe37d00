#include "job/inputs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "input/decode.hpp"
#include "skerry/paths.hpp"

namespace skerry {
namespace {

namespace fs = std::filesystem;

std::size_t index_of(const std::vector<std::string>& items, const std::string& item) {
  return static_cast<std::size_t>(std::find(items.begin(), items.end(), item) - items.begin());
}

using Contents = std::optional<std::string>;

/// Apart from the other copies, which may be renamed and so must not take an attachment's name.
constexpr const char* kAttachments = "inputs/program/";

std::string attached_path(const std::string& written) {
  return kAttachments + fs::path(written).lexically_normal().string();
}

}  // namespace

Options::FileLoader disk_loader(const std::string& job_path, JobSource& copies) {
  return [job_path, &copies](const std::string& written, const Origin& origin) {
    const fs::path given = expanded_path(written, origin);
    // A path on the command line is first tried from where the user stands.
    std::error_code ignored;
    const bool is_local = origin.source != job_path && fs::exists(given, ignored);
    const fs::path path = is_local ? given : fs::path(job_path).parent_path() / given;
    InputFile file = read_input_file(path, origin);

    // The copy's path is itself expanded when the resolved job is read as a file.
    std::string name = path.filename().string();
    std::replace(name.begin(), name.end(), '$', '_');
    while (index_of(copies.input_paths, "inputs/" + name) < copies.input_paths.size()) {
      name.insert(0, "other-");
    }
    copies.input_paths.push_back("inputs/" + name);
    copies.input_texts.push_back(file.bytes);
    return Options::LoadedFile{std::move(file), copies.input_paths.back()};
  };
}

Options::FileLoader stored_loader(const JobSource& copies) {
  return [&copies](const std::string& path, const Origin& origin) {
    const std::size_t index = index_of(copies.input_paths, path);
    if (index == copies.input_paths.size()) {
      throw InputError(origin, fmt::format("the run holds no copy of '{}'", path));
    }
    return Options::LoadedFile{decode_input(path, copies.input_texts[index]), path};
  };
}

Options::Attacher disk_attacher(const std::string& job_path, JobSource& copies) {
  return [job_path, &copies](const std::string& written, const Origin& origin) -> Contents {
    const fs::path relative = fs::path(written).lexically_normal();
    if (relative.empty() || relative.is_absolute() || *relative.begin() == "..")
      return std::nullopt;
    if (Contents known = stored_attacher(copies)(written, origin)) return known;
    // A run folder's job.toml finds its copies in the second place.
    const fs::path folder = fs::path(job_path).parent_path();
    for (const fs::path& path : {folder / relative, folder / attached_path(written)}) {
      std::error_code ignored;
      if (!fs::is_regular_file(path, ignored)) continue;
      copies.input_texts.push_back(read_bytes(path, origin));
      copies.input_paths.push_back(attached_path(written));
      return copies.input_texts.back();
    }
    return std::nullopt;
  };
}

Options::Attacher stored_attacher(const JobSource& copies) {
  return [&copies](const std::string& written, const Origin& /*origin*/) -> Contents {
    const std::size_t index = index_of(copies.input_paths, attached_path(written));
    return index < copies.input_paths.size() ? Contents(copies.input_texts[index]) : std::nullopt;
  };
}

bool is_attachment(const std::string& stored_path) { return stored_path.starts_with(kAttachments); }

}  // namespace skerry
