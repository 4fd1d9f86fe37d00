#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "water/scorer.hpp"

namespace skerry::water {
namespace {

struct Fault {
  double size = 0;
  std::string text;
};

/// The extremes over all load cases, and every limit that is broken, in the file's units.
class Survey {
 public:
  Survey(const Sizing& sizing, const Scorer& scorer) : sizing_(sizing), scorer_(scorer) {
    for (std::size_t load_case = 0; load_case < sizing.cases.size(); ++load_case)
      look_at(load_case);
    std::stable_sort(faults.begin(), faults.end(),
                     [](auto& a, auto& b) { return a.size > b.size; });
  }

  double lowest_margin = HUGE_VAL;
  double lowest_upper_margin = HUGE_VAL;
  double deficit = 0;
  double highest_velocity = 0;
  std::vector<Fault> faults;

 private:
  void look_at(std::size_t index) {
    const Network& network = sizing_.network;
    const LoadCase& load = sizing_.cases[index];
    const Hydraulics& state = scorer_.hydraulics(index);
    const double scale = network.units.length;
    const char* unit = network.units.length_name();
    const auto add = [&](double size, const std::string& text) {
      if (size <= 0) return;
      faults.push_back({size, sizing_.cases.size() > 1 ? load.load.name + ": " + text : text});
    };
    if (!state.converged[0]) add(kUnsolvedViolation, "the hydraulics do not converge");
    for (std::size_t i = 0; i < network.junctions; ++i) {
      const std::string& id = network.nodes[i].id;
      const double head = state.heads[i][0];
      if (std::isnan(head)) {
        if (load.demands[i] != 0)
          add(kCutOffViolation, "junction " + id + " has a demand but is cut off");
        continue;
      }
      const double margin = scale * (head - load.least_heads[i]);
      lowest_margin = std::min(lowest_margin, margin);
      deficit += std::max(0.0, -margin);
      add(-margin,
          fmt::format("junction {} is {:.4g} {} short of its minimum pressure", id, -margin, unit));
      if (sizing_.most_heads.empty()) continue;
      const double room = scale * (sizing_.most_heads[i] - head);
      lowest_upper_margin = std::min(lowest_upper_margin, room);
      add(-room,
          fmt::format("junction {} is {:.4g} {} over its maximum pressure", id, -room, unit));
    }
    for (std::size_t k = 0; k < network.links.size(); ++k) {
      const double velocity = scorer_.velocity(index, k, 0);
      highest_velocity = std::max(highest_velocity, scale * velocity);
      add(scale * (velocity - sizing_.max_velocity),
          fmt::format("pipe {} runs too fast, at {:.4g} {}/s", network.links[k].id,
                      scale * velocity, unit));
    }
  }

  const Sizing& sizing_;
  const Scorer& scorer_;
};

}  // namespace

Report report_on(const Sizing& sizing, Scorer& scorer, std::span<const double> design) {
  Solution solution{{design.begin(), design.end()}, {}};
  scorer.score_in_full(solution);
  const Survey survey(sizing, scorer);
  const Network& network = sizing.network;
  const std::string unit = network.units.length_name();

  double cost = 0;
  for (std::size_t part = 0; part < sizing.parts; ++part) cost += scorer.cost(part, 0);
  Metric heads{"heads", {}, unit, true};
  for (std::size_t i = 0; i < network.nodes.size(); ++i) {
    heads.labels.push_back(network.nodes[i].id);
    heads.values.push_back(network.units.length * scorer.hydraulics(0).heads[i][0]);
  }
  Report report{solution.costs,
                solution.violation,
                {{"cost", {cost}},
                 {"lowest_margin", {survey.lowest_margin}, unit},
                 {"deficit", {survey.deficit}, unit},
                 {"highest_velocity", {survey.highest_velocity}, unit + "/s"},
                 {"resilience", {scorer.resilience(0, true)}},
                 {"todini_index", {scorer.resilience(0, false)}},
                 std::move(heads)}};
  if (!sizing.most_heads.empty()) {
    report.metrics.push_back({"lowest_upper_margin", {survey.lowest_upper_margin}, unit});
  }
  for (const Fault& fault : survey.faults) report.faults.push_back(fault.text);
  return report;
}

}  // namespace skerry::water
