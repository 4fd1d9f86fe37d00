#pragma once

#include <cstddef>
#include <string>

#include "job/document.hpp"
#include "skerry/registry.hpp"
#include "storage/checkpoint.hpp"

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

/// The job and summary of a run, whose state is as of now and not as of its checkpoint.
Checkpoint read_present_run(const std::string& folder);
/// Throws InputError unless the run's best designs include number `member`, from 1.
Checkpoint read_run_with_member(const std::string& folder, std::size_t member);

void show_status(const std::string& folder, bool as_json);
void evaluate_design(const JobRequest& request, const std::string& design_path, bool as_json,
                     const Registry& registry);
void export_results(ExportRequest request, const Registry& registry);
void check_job(const JobRequest& request, const Registry& registry);

}  // namespace skerry
