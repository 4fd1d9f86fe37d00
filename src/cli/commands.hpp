#pragma once

#include <cstddef>
#include <functional>
#include <iosfwd>
#include <string>

#include "job/document.hpp"
#include "skerry/registry.hpp"

/// The commands that never start MPI.
namespace skerry {

struct ExportRequest {
  std::string folder;
  std::string what;
  std::string format = "csv";
  std::string output;  ///< Standard output if empty.
  std::string table;
  std::size_t member = 1;  ///< Row of front.csv, from 1.
};

/// To standard output if `path` is empty. A failure leaves an existing file as it was.
void write_output(const std::string& path, const std::function<void(std::ostream&)>& write);

void show_status(const std::string& folder, bool as_json);
void evaluate_design(const JobRequest& request, const std::string& design_path, bool as_json,
                     const Registry& registry);
void export_results(const ExportRequest& request, const Registry& registry);
void check_job(const JobRequest& request, const Registry& registry);

}  // namespace skerry
