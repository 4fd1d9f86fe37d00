#pragma once

#include <string>

#include "job/job.hpp"
#include "storage/summary.hpp"

namespace skerry {

struct RunPage {
  std::string html;
  std::string warning;  ///< Says why the page lacks the history; empty if it has it.
};

/// The page of `skerry report` for the run in `folder`.
RunPage run_page(const std::string& folder, const Summary& summary, const Job& job);

}  // namespace skerry
