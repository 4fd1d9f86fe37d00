#pragma once

#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace skerry {

/// Ends the usual table with ratios of times, from the quickest repetition of each benchmark.
class RatioReporter : public benchmark::ConsoleReporter {
 public:
  RatioReporter() : ConsoleReporter(OO_None) {}

  void compare(std::string above, std::string below) {
    pairs_.emplace_back(std::move(above), std::move(below));
  }

  void ReportRuns(const std::vector<Run>& runs) override {
    ConsoleReporter::ReportRuns(runs);
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      double& best = times_.emplace(run.benchmark_name(), HUGE_VAL).first->second;
      best = std::min(best, run.GetAdjustedCPUTime());
    }
  }

  void Finalize() override {
    for (const auto& [above, below] : pairs_) {
      if (!times_.contains(above) || !times_.contains(below)) continue;
      GetOutputStream() << fmt::format("{} : {} = {:.3f}\n", above, below,
                                       times_[above] / times_[below]);
    }
  }

 private:
  std::vector<std::pair<std::string, std::string>> pairs_;
  std::map<std::string, double> times_;
};

}  // namespace skerry
