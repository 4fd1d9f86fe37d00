#pragma once

#include <string>

#include "job/source.hpp"
#include "skerry/options.hpp"

namespace skerry {

/// Reads the files that the job file `job_path` names, and keeps a copy of each in `copies`.
Options::FileLoader disk_loader(const std::string& job_path, JobSource& copies);

/// Serves the copies that a run has kept.
Options::FileLoader stored_loader(const JobSource& copies);

/// The same two for attachments.
Options::Attacher disk_attacher(const std::string& job_path, JobSource& copies);
Options::Attacher stored_attacher(const JobSource& copies);
bool is_attachment(const std::string& stored_path);

}  // namespace skerry
