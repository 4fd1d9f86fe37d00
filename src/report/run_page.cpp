#include "report/run_page.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <filesystem>
#include <utility>

#include "input/text.hpp"
#include "report/convergence.hpp"
#include "report/design_parts.hpp"
#include "report/front_chart.hpp"
#include "report/inferred_line.hpp"
#include "report/islands.hpp"
#include "report/lineage.hpp"
#include "report/run_text.hpp"
#include "skerry/duration.hpp"

namespace skerry {
namespace {

using namespace plot;

/// With the map's frame and the front's charts, which are not counted, a page stays under 5 MB.
constexpr std::size_t kPageBytes = 3'600'000;
constexpr std::size_t kMostTableRows = 300;

std::string name_of(const Summary& summary, std::size_t island) {
  return shortened(summary.islands[island].name, 60);
}

Markup convergence_part(HistoryReader& history, const Summary& summary, const Problem& problem) {
  const std::vector<Convergence> all = convergence_of(history, summary, problem.objectives());
  if (all.empty()) return paragraph("No evaluation has been recorded yet.");
  const Convergence& chief = all.front();
  const bool is_volume = problem.objectives().size() > 1 && chief.measure.name == "hypervolume";
  std::vector<Markup> figures{
      figure(convergence_chart(chief, summary, Stretch::whole),
             is_volume ? "How much each island's finds dominate of the box around the front, which "
                         "is made a tenth longer in each objective."
                       : "The whole run."),
      figure(convergence_chart(chief, summary, Stretch::late),
             "After the first tenth of the run, close to the best.")};
  for (const Convergence& other : std::span(all).subspan(1)) {
    figures.push_back(figure(convergence_chart(other, summary, Stretch::whole),
                             "The best " + shortened(other.measure.name, 60) + " alone."));
  }
  return paragraph(
             "The best that each island has found itself, by the search model. Migrants do not "
             "count until the island improves on its own best." +
             (summary.islands.size() > kMostCurves
                  ? fmt::format(" The first {} islands have a line.", kMostCurves)
                  : "")) +
         side_by_side(figures);
}

Markup gains_table(const Summary& summary, const Objective& objective) {
  const Line& line = summary.line;
  const IslandColours colours(summary);
  Rows rows;
  std::vector<std::string> patches;
  for (std::size_t island = 0; island < summary.islands.size(); ++island) {
    const double gain = line.gain_of(island);
    const double later = line.later_gain_of(island);
    if (gain == 0) continue;
    rows.push_back({name_of(summary, island), quantity(gain, ""), share_text(gain, line.gain()),
                    quantity(later, ""), share_text(later, line.later_gain())});
    patches.push_back(colours.of(island));
  }
  return table({"island", with_unit("gain in " + objective.name, objective.unit), "share",
                "later gain", "share"},
               rows, patches);
}

Markup lineage_part(std::span<const Stay> stays, const Summary& summary, const Objective& objective,
                    bool is_recorded) {
  const auto who = [&](const Stay& stay) {
    const std::string& algorithm = summary.islands[stay.method].algorithm;
    const bool is_own = algorithm == summary.islands[stay.island].algorithm;
    return name_of(summary, stay.island) + (is_own ? "" : ", running " + algorithm) +
           (stay.credited == stay.island ? ""
                                         : ", with parts from " + name_of(summary, stay.credited));
  };
  const Stay& last = stays.back();
  std::size_t moves = 0;
  for (std::size_t i = 1; i < stays.size(); ++i)
    moves += stays[i].island != stays[i - 1].island ? 1 : 0;
  const char* began = is_recorded ? "began" : "seems to have begun";
  if (is_recorded && stays.front().first != summary.line.first)
    began = "can be traced back to a stay";
  Markup finding = paragraph(fmt::format(
      "The best {} was found by {}, at evaluation {}. Its line {} on {}, and made {}.",
      shortened(objective.name, 60), who(last), grouped(static_cast<std::size_t>(last.end)), began,
      name_of(summary, stays.front().island), counted(moves, "migration")));
  if (stays.size() == 1) return finding;

  const std::span<const Stay> shown = stays.last(std::min(stays.size(), kMostTableRows));
  Rows rows;
  for (const Stay& stay : shown) {
    rows.push_back(
        {who(stay), grouped(stay.epoch), quantity(stay.first, ""), quantity(stay.last, "")});
  }
  const std::string which =
      shown.size() < stays.size() ? fmt::format("The last {} stays", shown.size()) : "The stays";
  const Markup chart = figure(
      lineage_chart(shown, summary),
      which +
          (is_recorded
               ? " of the line, as recorded, in the colour of the island that the gain counts for. "
                 "An algorithm that names no parents continues the best design that it holds."
               : " of the line, in colour where the island improved it. This run records no "
                 "lineage, so they are inferred: a line moves when an island accepts a migrant "
                 "better than all it has held, and that island's later finds count as the "
                 "migrant's descendants."));
  return finding + (is_recorded ? side_by_side({chart, gains_table(summary, objective)}) : chart) +
         folded(which + " one by one",
                table({"island", "from epoch", with_unit("on arrival", objective.unit),
                       with_unit("on leaving", objective.unit)},
                      rows));
}

Markup islands_part(const Summary& summary, std::span<const std::optional<std::size_t>> finders) {
  std::vector<std::string> header{
      "island",
      "evaluations",
      "failed",
      with_unit("own best " + summary.objective_names[0], summary.objective_units[0]),
      "migrants sent",
      "received",
      "accepted"};
  const Line& line = summary.line;
  if (line.has_begun()) header.insert(header.end(), {"share of the gain", "of the later gain"});
  if (!finders.empty()) header.emplace_back("members of the front");
  const IslandColours colours(summary);
  Rows rows;
  std::vector<std::string> patches;
  for (std::size_t i = 0; i < std::min(summary.islands.size(), kMostTableRows); ++i) {
    const IslandTally& island = summary.islands[i];
    rows.push_back({name_of(summary, i), grouped(island.evaluations), grouped(island.failures),
                    std::isnan(island.best[0]) ? "-" : quantity(island.best[0], ""),
                    grouped(island.migrants_sent), grouped(island.migrants_received),
                    grouped(island.migrants_accepted)});
    if (line.has_begun()) {
      rows.back().push_back(share_text(line.gain_of(i), line.gain()));
      rows.back().push_back(share_text(line.later_gain_of(i), line.later_gain()));
    }
    if (!finders.empty())
      rows.back().push_back(grouped(std::count(finders.begin(), finders.end(), i)));
    patches.push_back(colours.of(i));
  }
  Markup text = table(header, rows, patches);
  if (const std::string growth = growth_text(summary); !growth.empty())
    text += paragraph("Growth: " + shortened(growth, 2000) + ".");
  if (const std::string gain = gain_text(summary); !gain.empty())
    text += paragraph("Gain: " + shortened(gain, 600) + ".");
  if (!summary.last_failure.empty()) {
    text += paragraph("The last failure:") + preformatted(shortened(summary.last_failure, 4000));
  }
  if (rows.size() == summary.islands.size()) return text;
  return text + paragraph(fmt::format("and {} more, which `skerry status --json` lists",
                                      grouped(summary.islands.size() - rows.size())));
}

Markup time_part(HistoryReader& history, const Summary& summary) {
  Markup totals =
      table({}, {{"wall time, over all launches", format_duration(summary.seconds)},
                 {"writing checkpoints and history", format_duration(summary.storage_seconds)},
                 {"processor time of rank 0 on messages and files",
                  format_duration(summary.coordination_seconds)},
                 {"confirming with the exact model", format_duration(summary.confirm_seconds)}});
  if (history.rows("timing") == 0) return totals;
  return side_by_side(
      {figure(time_chart(history, summary),
              "Time in each island's algorithm and model. Up to the wall time, dashed, the rank "
              "waited, handled messages and files, evaluated for others, or was not in the launch. "
              "A rank with no island has no bar."),
       totals});
}

/// What needs history.h5, which a user may have deleted for its size.
struct HistoryParts {
  std::vector<std::pair<std::string, Markup>> sections;
  std::vector<std::optional<std::size_t>> finders;
  std::string warning;
};

HistoryParts history_parts(const std::string& folder, const Summary& summary,
                           const Problem& problem) {
  HistoryParts parts;
  try {
    HistoryReader history(folder);
    parts.sections.emplace_back("Convergence", convergence_part(history, summary, problem));
    const Objective& first = problem.objectives().front();
    const bool is_recorded = history.has("lineage");
    const std::vector<Stay> stays =
        is_recorded ? recorded_line(history, summary) : inferred_line(history, summary, first);
    if (!stays.empty()) {
      parts.sections.emplace_back("Path to the best",
                                  lineage_part(stays, summary, first, is_recorded));
    }
    if (problem.objectives().size() > 1) parts.finders = finders_of(history, summary, problem);
    parts.sections.emplace_back("Time by rank", time_part(history, summary));
  } catch (const std::runtime_error& error) {
    parts = {{{"History", paragraph(fmt::format("It is left out: {}.", error.what()))}},
             {},
             fmt::format("the report lacks the history: {}", error.what())};
  }
  return parts;
}

Markup job_part(const Job& job) {
  Markup text;
  for (const std::string& warning : job.problem->warnings()) {
    if (text.source.size() < 20'000) text += paragraph("Warning: " + shortened(warning, 500));
  }
  return text + preformatted(shortened(job.source.text, 60'000));
}

std::string title_of(const std::string& folder) {
  return "skerry run: " + std::filesystem::canonical(folder).filename().string();
}

std::string lead_of(const Summary& summary, const Problem& problem) {
  return fmt::format(
      "{}. {}{} after {} on {} in {}. Best: {}.", shortened(problem.summary(), 400),
      static_cast<char>(std::toupper(summary.run_state[0])) + summary.run_state.substr(1),
      summary.reason.empty() ? ", as of the checkpoint" : "",
      counted(summary.evaluations(), "evaluation"), counted(summary.islands.size(), "island"),
      format_duration(summary.seconds), shortened(best_text(summary), 200));
}

}  // namespace

RunPage run_page(const std::string& folder, const Summary& summary, const Job& job) {
  Problem& problem = *job.problem;

  HistoryParts parts = history_parts(folder, summary, problem);
  parts.sections.emplace_back("Islands", islands_part(summary, parts.finders));
  parts.sections.emplace_back("Job", job_part(job));
  std::size_t bytes = kPageBytes;
  for (const auto& [title, body] : parts.sections) bytes -= std::min(bytes, body.source.size());

  Page page(title_of(folder), lead_of(summary, problem));
  const Markup caveat = summary.confirmed
                            ? Markup()
                            : paragraph(
                                  "These are the search model's values. The exact model confirms "
                                  "them, and adds its other figures, when a launch ends.");
  if (summary.best.empty() && !summary.closest.empty()) {
    page.add_section("Closest design",
                     paragraph("No design is feasible. This one violates the rules least.") +
                         design_part(problem, summary, summary.closest.front(), bytes));
  } else if (summary.best.size() == 1) {
    page.add_section("Best design", caveat + design_part(problem, summary, summary.best[0], bytes));
  } else if (!summary.best.empty()) {
    page.add_section("Front", caveat + front_part(problem, summary, parts.finders, bytes));
    page.add_script(kFrontScript);
  }
  for (const auto& [title, body] : parts.sections) page.add_section(title, body);
  return {page.html(), parts.warning};
}

}  // namespace skerry
