#include "report/comparison_text.hpp"

#include <fmt/format.h>

#include <cmath>

#include "input/text.hpp"
#include "report/axis.hpp"

namespace skerry {
namespace {

std::string significant(double value, int digits) {
  if (std::isnan(value)) return "-";
  const double size = std::abs(value);
  if (size < std::pow(10, digits - 1) || size >= 1e15) return fmt::format("{:.{}g}", value, digits);
  return (value < 0 ? "-" : "") + grouped(static_cast<std::size_t>(std::llround(size)));
}

std::string mean_rank(double rank) { return std::isnan(rank) ? "-" : fmt::format("{:.2f}", rank); }

std::string friedman_text(const statistics::Friedman& test, std::string_view block) {
  return fmt::format("Friedman over {}: chi-squared {:.4g}, p {:.2g}.", counted(test.blocks, block),
                     test.statistic, test.p);
}

std::string title_of(const Objective& measure) {
  return plot::with_unit(measure.name, measure.unit);
}

Sheet ranking_sheet(const ContestResult& result) {
  const Objective& measure = result.measures[0];
  const bool less_is_better = measure.sense == Sense::minimise;
  Sheet sheet{
      fmt::format("By {}; {} is better.{}", title_of(measure), less_is_better ? "less" : "more",
                  result.by_seed ? " " + friedman_text(*result.by_seed, "seed") : ""),
      {"variant", "rank", "runs", "feasible", "best", "mean", "median", "worst", "deviation",
       "at best", "rel. dev.", "Friedman"}};
  for (const std::size_t s : result.order()) {
    const Sample& sample = result.contest.samples[s];
    const Standing& standing = result.standings[s];
    const statistics::Description found = statistics::describe(standing.feasible_values(0));
    const std::size_t runs = sample.runs.size();
    sheet.rows.push_back(
        {sample.name, significant(standing.rank, 7),
         sample.unfinished == 0 ? grouped(runs)
                                : fmt::format("{} of {}", runs, runs + sample.unfinished),
         grouped(standing.feasible), significant(found.best(measure.sense), 7),
         significant(found.mean, 7), significant(found.median, 7),
         significant(found.worst(measure.sense), 7), significant(found.deviation, 3),
         grouped(standing.at_best), significant(standing.relative_deviation, 3),
         mean_rank(standing.friedman_rank)});
  }
  return sheet;
}

Sheet indicator_sheet(const ContestResult& result, const FrontBox& box) {
  std::vector<std::string> sides;
  for (std::size_t k = 0; k < box.ideal.size(); ++k) {
    const Objective& objective = result.contest.objectives[k];
    sides.push_back(fmt::format("{} from {} to {}", title_of(objective),
                                significant(objective.sign() * box.ideal[k], 7),
                                significant(objective.sign() * box.reference[k], 7)));
  }
  Sheet sheet{
      fmt::format(
          "Means, with deviations in brackets. An objective's column is of each front's best.\n"
          "The indicators' box has {}.",
          fmt::join(sides, ", ")),
      {"variant"}};
  for (std::size_t m = 1; m < result.measures.size(); ++m)
    sheet.header.push_back(title_of(result.measures[m]));
  for (const std::size_t s : result.order()) {
    std::vector<std::string>& row = sheet.rows.emplace_back(1, result.contest.samples[s].name);
    for (std::size_t m = 1; m < result.measures.size(); ++m) {
      const statistics::Description found =
          statistics::describe(result.standings[s].feasible_values(m));
      row.push_back(
          fmt::format("{} ({})", significant(found.mean, 4), significant(found.deviation, 2)));
    }
  }
  return sheet;
}

std::string test_cell(const ContestResult& result, std::size_t row, std::size_t column) {
  for (const PairTest& test : result.tests) {
    const bool is_mirror = test.first == column && test.second == row;
    if (!is_mirror && (test.first != row || test.second != column)) continue;
    const int verdict = is_mirror ? -test.verdict() : test.verdict();
    return fmt::format("{:.2g} {}", test.holm, verdict == 0 ? '~' : verdict > 0 ? '+' : '-');
  }
  return "";
}

Sheet test_sheet(const ContestResult& result) {
  Sheet sheet{
      fmt::format(
          "Wilcoxon rank-sum p, with Holm's correction for {}.\n"
          "At {}, the row is better (+) or worse (-) than the column, or it is undecided (~).",
          counted(result.tests.size(), "test"), kSignificance),
      {"variant"}};
  std::vector<std::size_t> rows = result.order();
  std::erase_if(rows, [&](std::size_t s) { return result.contest.samples[s].runs.empty(); });
  std::vector<std::size_t> columns;
  const std::size_t baseline = result.tests.front().second;
  const bool has_baseline = result.tests.size() < rows.size() * (rows.size() - 1) / 2;
  if (has_baseline) {
    columns = {baseline};
    std::erase(rows, baseline);
  } else {
    columns.assign(rows.begin(), rows.end() - 1);
    rows.erase(rows.begin());
  }
  for (const std::size_t s : columns) sheet.header.push_back(result.contest.samples[s].name);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    std::vector<std::string>& row =
        sheet.rows.emplace_back(1, result.contest.samples[rows[i]].name);
    for (std::size_t j = 0; j < columns.size(); ++j)
      row.push_back(j <= i ? test_cell(result, rows[i], columns[j]) : "");
  }
  return sheet;
}

}  // namespace

std::vector<Sheet> sheets_of(const ContestResult& result) {
  std::vector<Sheet> sheets{ranking_sheet(result)};
  if (result.box) sheets.push_back(indicator_sheet(result, *result.box));
  if (!result.tests.empty()) sheets.push_back(test_sheet(result));
  return sheets;
}

Sheet overall_sheet(const Comparison& comparison) {
  Sheet sheet{friedman_text(comparison.by_case.value(), "case"), {"variant", "mean rank"}};
  for (const auto& [rank, variant] : comparison.overall)
    sheet.rows.push_back({variant, mean_rank(rank)});
  return sheet;
}

std::string comparison_text(const Comparison& comparison) {
  std::vector<std::string> parts;
  for (const ContestResult& result : comparison.results) {
    const Contest& contest = result.contest;
    parts.push_back(fmt::format("{}Problem  {}\n",
                                contest.name.empty() ? "" : "Case     " + contest.name + "\n",
                                contest.problem));
    for (const Sheet& sheet : sheets_of(result)) parts.push_back(sheet.text());
  }
  if (comparison.by_case) parts.push_back(overall_sheet(comparison).text());
  if (!comparison.notes.empty())
    parts.push_back(fmt::format("Note: {}\n", fmt::join(comparison.notes, "\nNote: ")));
  return fmt::format("{}", fmt::join(parts, "\n"));
}

}  // namespace skerry
