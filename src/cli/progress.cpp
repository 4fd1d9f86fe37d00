#include "cli/progress.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <filesystem>

#include "cli/terminal.hpp"
#include "input/text.hpp"
#include "job/review.hpp"
#include "report/run_text.hpp"
#include "skerry/duration.hpp"
#include "storage/names.hpp"

namespace skerry {
namespace {

std::string bar(double share) {
  constexpr std::size_t kWidth = 20;
  const auto filled = static_cast<std::size_t>(std::clamp(share, 0.0, 1.0) * kWidth);
  return fmt::format("[{}{}] ", std::string(filled, '#'), std::string(kWidth - filled, '.'));
}

std::string islands_in_brief(const Summary& summary) {
  constexpr std::size_t kMost = 8;
  std::string text;
  for (std::size_t i = 0; i < std::min(kMost, summary.islands.size()); ++i) {
    const IslandTally& island = summary.islands[i];
    text += fmt::format("{} {} {}", i == 0 ? " |" : ",", island.name,
                        std::isnan(island.best[0]) ? "-" : quantity(island.best[0], ""));
  }
  return summary.islands.size() > kMost ? text + " ..." : text;
}

std::string ending(const Summary& summary) {
  if (summary.reason == "evaluations") return "Finished: the evaluations are spent";
  if (summary.reason == "target") return "Finished: the target is reached";
  if (summary.reason == "signal") return "Stopped by a signal";
  return summary.run_state == "finished" ? "Finished: the job's time is spent"
                                         : "Stopped: this launch's time is spent";
}

}  // namespace

void ProgressDisplay::started(const Launch& launch, std::size_t ranks) {
  folder_ = launch.folder.string();
  stop_ = launch.job.stop;
  const Checkpoint& start = launch.start.checkpoint;
  first_evaluations_ = start.summary.evaluations();
  for (const std::string& warning : launch.start.warnings) warn(warning);
  if (launch.nothing_to_do) return say(fmt::format("The run in {} is already over.\n", folder_));

  say(overview(launch.job));
  say(fmt::format("Launch   {} {} on {}{}\n",
                  !launch.start.exists() ? "new run in"
                                         : fmt::format("resuming after {} in",
                                                       counted(first_evaluations_, "evaluation")),
                  folder_, counted(ranks, "rank"),
                  launch.seconds ? ", for " + format_duration(*launch.seconds) + " at most" : ""));
  if (launch.newcomers > 0) {
    say(fmt::format("Growth   from {} to {} islands, in epoch {}\n",
                    launch.job.islands.size() - launch.newcomers, launch.job.islands.size(),
                    launch.job.source.growth.steps.back().epoch));
  }
  for (const std::string& warning : warnings(launch.job, ranks)) warn(warning);
  const std::string resume =
      fmt::format("{} resume {}", program_invocation_short_name, shell_word(folder_));
  if (const std::string advice = growth_advice(launch.job, ranks, resume); !advice.empty())
    say(fmt::format("Hint     {}\n", advice));
  const double left = stop_.seconds.value_or(HUGE_VAL) - start.summary.seconds;
  if (launch.seconds > left) {
    warn(fmt::format(
        "the job's stop.time leaves {}, so it comes before --time; --set stop.time=T raises it",
        format_duration(std::max(left, 0.0))));
  }
}

void ProgressDisplay::progressed(const Summary& summary, std::optional<double> seconds_left) {
  if (!first_seconds_) first_seconds_ = summary.seconds;
  const double elapsed = summary.seconds - *first_seconds_;
  const auto done = static_cast<double>(summary.evaluations());
  const double gained = done - static_cast<double>(first_evaluations_);
  const double rate = gained > 0 && elapsed > 0 ? gained / elapsed : 0;
  if (stop_.evaluations && rate > 0) {
    const double until_spent = std::max(0.0, static_cast<double>(*stop_.evaluations) - done) / rate;
    seconds_left = std::min(seconds_left.value_or(until_spent), until_spent);
  }
  const std::string pace = fmt::format(
      "{}, {}/s{}", counted(summary.evaluations(), "evaluation"),
      rate < 100 ? fmt::format("{:.3g}", rate) : grouped(static_cast<std::size_t>(rate)),
      seconds_left ? ", " + format_duration(*seconds_left) + " left" : "");

  if (const std::optional<TerminalSize> terminal = error_terminal()) {
    const std::size_t most_islands = std::clamp<std::size_t>(terminal->rows, 7, 22) - 6;
    draw(fmt::format("{}{}\n{}Best     {}\n",
                     seconds_left ? bar(elapsed / (elapsed + *seconds_left + 1e-9)) : "", pace,
                     islands_text(summary, most_islands), best_text(summary)),
         terminal->columns);
  } else if (elapsed >= next_line_) {
    // Ever rarer, so that a three-day log stays readable.
    next_line_ = elapsed + std::clamp(elapsed / 10, 5.0, 600.0);
    say(fmt::format("{:>7}  best {} | {}{}\n", format_duration(summary.seconds), best_text(summary),
                    pace, islands_in_brief(summary)));
  }
}

void ProgressDisplay::draw(const std::string& panel, std::size_t columns) {
  std::string text = panel_lines_ > 0 ? fmt::format("\r\x1b[{}A\x1b[J", panel_lines_) : "";
  std::vector<std::string_view> lines = split(panel, '\n');
  lines.pop_back();
  // A line that wrapped would throw the count off.
  for (const std::string_view line : lines)
    text += fmt::format("{}\n", line.substr(0, columns - 1));
  panel_lines_ = lines.size();
  say(text);
}

void ProgressDisplay::warned(const std::string& warning) {
  draw("", 1);
  warn(warning);
}

void ProgressDisplay::saved(const Summary& summary) {
  draw("", 1);
  say(fmt::format("Checkpoint saved.{}\n",
                  summary.best.empty() || summary.confirmed
                      ? ""
                      : fmt::format(" Confirming {} with the exact model.",
                                    counted(summary.best.size(), "design"))));
}

void ProgressDisplay::ended(const Summary& summary) {
  const std::filesystem::path folder = folder_;
  const bool has_one_best = summary.objective_names.size() == 1 && !summary.best.empty();
  say(fmt::format(
      "{}.\n{}{}Results  ", ending(summary), summary_text(summary),
      has_one_best ? figures_text(summary.best.front().report, summary.objective_names) : ""));
  if (!summary.best.empty()) {
    say((folder / (summary.objective_names.size() > 1 ? kFrontName : kBestName)).string() + ", ");
  }
  if (std::filesystem::exists(folder / kModelName)) say((folder / kModelName).string() + ", ");
  say(fmt::format("{}\nGo on    {} resume {}{}\n", (folder / kHistoryName).string(),
                  program_invocation_short_name, shell_word(folder_), next_step(summary)));
}

std::string ProgressDisplay::next_step(const Summary& summary) const {
  if (summary.reason == "evaluations") {
    return fmt::format(" --evaluations {}", 2 * summary.evaluations());
  }
  if (summary.reason == "target") return " --set stop.target=none --time 10m";
  return summary.run_state == "finished" || !stop_.any() ? " --time 10m" : "";
}

}  // namespace skerry
