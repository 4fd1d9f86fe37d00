#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "job/document.hpp"
#include "skerry/registry.hpp"
#include "study/study.hpp"

namespace skerry {

/// The keys of [study].
struct StudySettings {
  std::size_t repeats = 10;
  std::vector<double> seeds;
  std::vector<std::string> algorithms;
  std::vector<std::string> variants;
  std::vector<std::string> cases;

  void declare(Options& options);
  void resolve(Options& options);
};

struct StudyPlan {
  Study study;
  std::vector<std::string> warnings;  ///< Each once, however many setups it holds for.
};

/// Whether the job is a study. A job that cannot be read is none: the ordinary run says why.
bool is_study(const JobRequest& request);

/// Resolves the job of every case and variant for one rank, and reads their input files.
StudyPlan plan_study(const JobDocument& document, const Registry& registry);

}  // namespace skerry
