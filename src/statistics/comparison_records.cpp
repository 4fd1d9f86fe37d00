#include "statistics/comparison_records.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace skerry {
namespace {

std::int64_t whole(std::size_t count) { return static_cast<std::int64_t>(count); }

std::string cell_text(const Records::Cell& cell) {
  if (const auto* text = std::get_if<std::string>(&cell)) return csv_cell(*text);
  if (const auto* count = std::get_if<std::int64_t>(&cell)) return std::to_string(*count);
  return std::isnan(std::get<double>(cell)) ? "" : fmt::format("{}", std::get<double>(cell));
}

struct Tables {
  Records summary{"summary",
                  {"case", "variant", "measure", "unit", "runs", "feasible", "unfinished", "best",
                   "mean", "median", "worst", "deviation"}};
  Records ranks{"ranks",
                {"case", "variant", "rank", "at_best", "relative_deviation", "friedman_rank"}};
  Records tests{"tests",
                {"case", "measure", "variant", "other", "superiority", "p", "holm", "verdict"}};
  Records overall{"overall", {"variant", "friedman_rank"}};
  Records friedman{"friedman", {"over", "case", "blocks", "statistic", "p"}};
  Records runs{
      "runs",
      {"case", "variant", "seed", "folder", "evaluations", "violation", "measure", "value"}};
  Records objectives{"objectives",
                     {"case", "problem", "objective", "unit", "sense", "ideal", "reference"}};

  void add_sample(const ContestResult& result, std::size_t index) {
    const std::string& place = result.contest.name;
    const Sample& sample = result.contest.samples[index];
    const Standing& standing = result.standings[index];
    ranks.rows.push_back({place, sample.name, standing.rank, whole(standing.at_best),
                          standing.relative_deviation, standing.friedman_rank});
    for (std::size_t m = 0; m < result.measures.size(); ++m) {
      const Objective& measure = result.measures[m];
      const statistics::Description found = statistics::describe(standing.feasible_values(m));
      summary.rows.push_back({place, sample.name, measure.name, measure.unit,
                              whole(sample.runs.size()), whole(standing.feasible),
                              whole(sample.unfinished), found.best(measure.sense), found.mean,
                              found.median, found.worst(measure.sense), found.deviation});
      for (std::size_t r = 0; r < sample.runs.size(); ++r) {
        const Outcome& run = sample.runs[r];
        runs.rows.push_back({place, sample.name, run.seed, run.folder.string(),
                             whole(run.evaluations), run.violation, measure.name,
                             standing.values[m][r]});
      }
    }
  }

  void add_contest(const ContestResult& result) {
    const Contest& contest = result.contest;
    for (const std::size_t index : result.order()) add_sample(result, index);
    for (const PairTest& test : result.tests) {
      tests.rows.push_back({contest.name, result.measures[0].name, contest.samples[test.first].name,
                            contest.samples[test.second].name, test.superiority, test.p, test.holm,
                            test.verdict() == 0  ? "undecided"
                            : test.verdict() > 0 ? "better"
                                                 : "worse"});
    }
    if (result.by_seed) add_friedman("seeds", contest.name, *result.by_seed);
    for (std::size_t k = 0; k < contest.objectives.size(); ++k) {
      const Objective& objective = contest.objectives[k];
      objectives.rows.push_back(
          {contest.name, contest.problem, objective.name, objective.unit,
           objective.sense == Sense::minimise ? "minimise" : "maximise",
           result.box ? objective.sign() * result.box->ideal[k] : statistics::kNone,
           result.box ? objective.sign() * result.box->reference[k] : statistics::kNone});
    }
  }

  void add_friedman(const std::string& over, const std::string& place,
                    const statistics::Friedman& test) {
    friedman.rows.push_back({over, place, whole(test.blocks), test.statistic, test.p});
  }
};

}  // namespace

std::string Records::csv() const {
  std::string text = fmt::format("{}\n", fmt::join(columns, ","));
  std::vector<std::string> cells(columns.size());
  for (const std::vector<Cell>& row : rows) {
    std::ranges::transform(row, cells.begin(), cell_text);
    text += fmt::format("{}\n", fmt::join(cells, ","));
  }
  return text;
}

std::vector<Records> records_of(const Comparison& comparison) {
  Tables tables;
  for (const ContestResult& result : comparison.results) tables.add_contest(result);
  if (comparison.by_case) {
    tables.add_friedman("cases", "", *comparison.by_case);
    for (const auto& [rank, variant] : comparison.overall)
      tables.overall.rows.push_back({variant, rank});
  }
  return {tables.summary,  tables.ranks, tables.tests,     tables.overall,
          tables.friedman, tables.runs,  tables.objectives};
}

}  // namespace skerry
