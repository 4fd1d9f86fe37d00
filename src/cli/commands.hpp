#pragma once

#include <cstddef>
#include <string>

#include "job/document.hpp"
#include "skerry/registry.hpp"

/// The commands that never start MPI.
namespace skerry {

struct ExportRequest {
  std::string folder;
  std::string what;
  std::string format;  ///< By the output's extension if empty.
  std::string output;  ///< Standard output if empty.
  std::string table;
  std::size_t member = 1;  ///< Row of front.csv, from 1.
};

void show_status(const std::string& folder, bool as_json);
void evaluate_design(const JobRequest& request, const std::string& design_path, bool as_json,
                     const Registry& registry);
void export_results(ExportRequest request, const Registry& registry);
void check_job(const JobRequest& request, const Registry& registry);

}  // namespace skerry
