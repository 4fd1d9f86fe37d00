#include "report/run_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "input/text.hpp"
#include "skerry/duration.hpp"

namespace skerry {
namespace {

std::string faults_text(const Report& report) {
  constexpr std::size_t kMost = 20;
  std::string text;
  for (std::size_t i = 0; i < std::min(kMost, report.faults.size()); ++i)
    text += fmt::format("  {}\n", report.faults[i]);
  if (report.faults.size() > kMost)
    text += fmt::format("  and {} more, which --json lists\n", report.faults.size() - kMost);
  return text;
}

}  // namespace

std::string quantity(double value, const std::string& unit) {
  const double size = std::abs(value);
  std::string text = fmt::format("{:.7g}", value);
  if (size >= 1e5 && size < 1e15) {
    text = (value < 0 ? "-" : "") + grouped(static_cast<std::size_t>(std::llround(size)));
  }
  return unit.empty() ? text : text + " " + unit;
}

std::string report_text(const Report& report, const std::vector<std::string>& names,
                        const std::vector<std::string>& units) {
  std::string text;
  const auto add = [&](const std::string& name, const std::string& value) {
    text += fmt::format("{:<15} {}\n", name, value);
  };
  for (std::size_t i = 0; i < names.size(); ++i) {
    add(names[i], quantity(report.objectives[i], units[i]));
  }
  for (const Metric& metric : report.metrics) {
    if (metric.values.empty() || std::count(names.begin(), names.end(), metric.name) > 0) continue;
    const auto [least, most] = std::minmax_element(metric.values.begin(), metric.values.end());
    add(metric.name,
        (metric.is_list ? quantity(*least, "") + " to " : "") + quantity(*most, metric.unit));
  }
  add("feasible",
      report.violation == 0 ? "yes" : "no: violation " + quantity(report.violation, ""));
  return text + faults_text(report);
}

std::string figures_text(const Report& report, const std::vector<std::string>& names) {
  std::string text;
  for (const Metric& metric : report.metrics) {
    if (metric.is_list || std::count(names.begin(), names.end(), metric.name) > 0) continue;
    text +=
        fmt::format("         {} {}\n", metric.name, quantity(metric.values.at(0), metric.unit));
  }
  return text;
}

std::string best_text(const Summary& summary) {
  if (summary.best.empty()) {
    if (summary.evaluations() == 0) return "none yet";
    if (summary.evaluations() == summary.total(&IslandTally::failures))
      return "none: every evaluation failed";
    if (summary.closest.empty()) return "none: the exact model rejects the search's best";
    return "none feasible; the least violation is " +
           quantity(summary.closest[0].report.violation, "");
  }
  std::string text =
      summary.objective_names[0] + " " +
      quantity(summary.best.front().report.objectives[0], summary.objective_units[0]);
  if (summary.objective_names.size() > 1) {
    text += fmt::format(" on a front of {}", summary.best.size());
  }
  return summary.confirmed ? text : text + " (unconfirmed)";
}

std::string share_text(double part, double whole) {
  return whole > 0 ? fmt::format("{:.1f} %", 100 * part / whole) : "-";
}

std::string gain_text(const Summary& summary) {
  if (summary.objective_names.size() > 1) return "";
  if (!summary.records_lineage) return "not recorded, since an earlier release began this run";
  const Line& line = summary.line;
  if (!line.has_begun()) return "";
  const std::string& unit = summary.objective_units[0];
  std::string text =
      fmt::format("{} from a first {}", quantity(line.gain(), unit), quantity(line.first, unit));
  if (line.later.empty()) return text + "; no second island has added to it";
  text += fmt::format("; {} of it later, once a second island had joined in",
                      quantity(line.later_gain(), unit));
  if (line.unlisted == 0) return text;
  return text + fmt::format("; {} in parts too small to list", quantity(line.unlisted, unit));
}

std::string growth_text(const Summary& summary) {
  std::string text;
  const std::vector<IslandTally>& islands = summary.islands;
  for (std::size_t first = 0, last = 0; first < islands.size(); first = ++last) {
    const std::size_t epoch = islands[first].joined;
    while (last + 1 < islands.size() && islands[last + 1].joined == epoch) ++last;
    if (epoch == 0) continue;
    text += fmt::format("{}{} {} in epoch {}", text.empty() ? "" : "; ",
                        first == last ? fmt::format("island {}", first)
                                      : fmt::format("islands {} to {}", first, last),
                        islands[first].evaluations > 0 ? "joined" : "will join", grouped(epoch));
  }
  return text;
}

std::string islands_text(const Summary& summary, std::size_t most) {
  constexpr const char* kRow = "  {:<{}} {:>13} {:>17}   {:>13} {:>17}{}\n";
  const Line& line = summary.line;
  const auto shares = [&](const std::string& of_all, const std::string& of_later) {
    return line.has_begun() ? fmt::format(" {:>8} {:>8}", of_all, of_later) : "";
  };
  std::size_t width = 14;
  for (const IslandTally& island : summary.islands) width = std::max(width, island.name.size());
  std::string text = fmt::format(kRow, "island", width, "evaluations", "own best", "migrants sent",
                                 "accepted", shares("gain", "later"));
  for (std::size_t i = 0; i < std::min(most, summary.islands.size()); ++i) {
    const IslandTally& island = summary.islands[i];
    text += fmt::format(
        kRow, island.name, width, grouped(island.evaluations),
        std::isnan(island.best[0]) ? "-" : quantity(island.best[0], summary.objective_units[0]),
        grouped(island.migrants_sent),
        grouped(island.migrants_accepted) + " of " + grouped(island.migrants_received),
        shares(share_text(line.gain_of(i), line.gain()),
               share_text(line.later_gain_of(i), line.later_gain())));
  }
  if (summary.islands.size() > most) {
    text += fmt::format("  and {} more\n", summary.islands.size() - most);
  }
  return text;
}

std::string summary_text(const Summary& summary) {
  constexpr std::size_t kMostIslands = 64;
  std::string text =
      fmt::format("Work     {} in {} and {}", counted(summary.evaluations(), "evaluation"),
                  counted(summary.epoch, "epoch"), format_duration(summary.seconds));
  if (const std::size_t gradients = summary.total(&IslandTally::gradients); gradients > 0) {
    text += fmt::format("; {} with a gradient", grouped(gradients));
  }
  if (const std::size_t failures = summary.total(&IslandTally::failures); failures > 0) {
    text += fmt::format("; {} failed", grouped(failures));
    if (!summary.last_failure.empty()) text += "\nFailure  " + summary.last_failure;
  }
  if (const std::string growth = growth_text(summary); !growth.empty())
    text += "\nGrowth   " + growth;
  const std::string gain = gain_text(summary);
  return fmt::format("{}\n{}{}Best     {}\n{}", text, islands_text(summary, kMostIslands),
                     gain.empty() ? "" : "Gain     " + gain + "\n", best_text(summary),
                     summary.closest.empty() ? "" : faults_text(summary.closest[0].report));
}

}  // namespace skerry
