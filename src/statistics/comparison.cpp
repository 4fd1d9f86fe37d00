#include "statistics/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "input/text.hpp"
#include "statistics/final_population.hpp"

namespace skerry {
namespace {

using statistics::kNone;

/// Beyond it the exact hypervolume of a hundred points takes too long, and IGD comes first.
constexpr std::size_t kMostHypervolumeObjectives = 6;
constexpr double kSharing = 0.01;  ///< Of UD, as in Li, Özcan and John 2017, section 5.1.
/// Relative. One design's cost can differ this much with the order of a sum.
constexpr double kRounding = 1e-12;

/// Lower is better, first in the one and then in the other.
using Merit = std::pair<double, double>;

/// Numbers in the same order as the merits, for the rank tests. Those that differ only by rounding
/// get the same one.
std::vector<double> places_of(const std::vector<Merit>& merits) {
  std::map<Merit, double> places;
  for (const Merit& merit : merits) places[merit] = 0;
  std::optional<Merit> leader;
  double count = 0;
  for (auto& [merit, place] : places) {
    const bool ties = leader && leader->first == merit.first &&
                      merit.second - leader->second <= kRounding * std::abs(merit.second);
    if (!ties) leader = merit;
    place = ties ? count : ++count;
  }
  std::vector<double> result;
  result.reserve(merits.size());
  for (const Merit& merit : merits) result.push_back(places[merit]);
  return result;
}

void set_corner(Costs& corner, const std::vector<double>& given, const Contest& contest,
                const std::string& flag) {
  if (given.empty()) return;
  const auto is_finite = [](double value) { return std::isfinite(value); };
  if (given.size() != corner.size() || !std::ranges::all_of(given, is_finite)) {
    throw InputError({flag}, fmt::format("give a number for each of the {}, with commas between",
                                         counted(corner.size(), "objective")));
  }
  corner = as_costs(given, contest.objectives);
}

FrontBox box_of(const std::vector<Costs>& points, const Contest& contest,
                const ComparisonSettings& settings) {
  FrontBox box = FrontBox::around(points);
  set_corner(box.ideal, settings.ideal, contest, "--ideal");
  set_corner(box.reference, settings.reference, contest, "--reference");
  for (std::size_t k = 0; k < box.ideal.size(); ++k) {
    if (box.ideal[k] < box.reference[k]) continue;
    const Objective& objective = contest.objectives[k];
    throw InputError(
        {settings.reference.empty() ? "--ideal" : "--reference"},
        fmt::format("in '{}' the reference, {}, must be worse than the ideal, {}", objective.name,
                    objective.sign() * box.reference[k], objective.sign() * box.ideal[k]));
  }
  return box;
}

class Judge {
 public:
  Judge(Contest contest, const ComparisonSettings& settings, std::vector<std::string>& notes)
      : result_{std::move(contest)}, settings_(settings), notes_(notes) {}

  ContestResult judge() && {
    choose_measures();
    for (const Sample& sample : samples()) measure(sample);
    place_runs();
    rank_samples();
    test_pairs();
    rank_by_seed();
    return std::move(result_);
  }

 private:
  [[nodiscard]] const std::vector<Sample>& samples() const { return result_.contest.samples; }
  [[nodiscard]] const std::vector<Objective>& objectives() const {
    return result_.contest.objectives;
  }
  [[nodiscard]] double sign() const { return result_.measures[0].sign(); }

  void note(const std::string& text) {
    if (std::ranges::count(notes_, text) == 0) notes_.push_back(text);
  }

  void choose_measures() {
    std::vector<Objective>& measures = result_.measures;
    if (objectives().size() > 1) {
      if (objectives().size() <= kMostHypervolumeObjectives)
        measures.push_back({"hypervolume", Sense::maximise});
      measures.insert(measures.end(),
                      {{"igd"}, {"rni", Sense::maximise}, {"ud", Sense::maximise}, {"rdi"}});
      std::vector<Costs> points;
      for (const Sample& sample : samples()) {
        for (const Outcome& run : sample.runs)
          points.insert(points.end(), run.front.begin(), run.front.end());
      }
      if (!points.empty()) {
        result_.box = box_of(points, result_.contest, settings_);
        target_ = result_.box->scaled(joint_front(std::move(points)));
      }
    }
    measures.insert(measures.end(), objectives().begin(), objectives().end());
  }

  /// Of a feasible run, in the order of `choose_measures`.
  std::vector<double> values_of(const Outcome& run) {
    std::vector<double> values;
    if (const std::optional<FrontBox>& box = result_.box) {
      std::vector<Costs> population = final_population(run.folder);
      if (population.empty()) {
        note(
            "RNI, UD and RDI are of the last population. Where an island keeps none they are of "
            "the run's front, whose RNI is always 1 and RDI 0.");
        population = run.front;
      }
      population = box->scaled(std::move(population));
      if (objectives().size() <= kMostHypervolumeObjectives)
        values.push_back(box->covered_by(run.front));
      values.insert(values.end(),
                    {inverted_generational_distance(box->scaled(run.front), target_),
                     non_dominated_ratio(population), uniform_distribution(population, kSharing),
                     duplicate_ratio(population)});
    }
    const Costs best = FrontBox::around(run.front).ideal;
    for (std::size_t k = 0; k < best.size(); ++k)
      values.push_back(objectives()[k].sign() * best[k]);
    return values;
  }

  void measure(const Sample& sample) {
    Standing& standing = result_.standings.emplace_back();
    standing.values.resize(result_.measures.size());
    for (const Outcome& run : sample.runs) {
      std::vector<double> values(result_.measures.size(), kNone);
      if (run.front.empty()) {
        note(
            "Some runs found nothing feasible. They are left out of the best, mean, median and "
            "deviation, and rank last in the tests, by their violation.");
      } else {
        values = values_of(run);
        ++standing.feasible;
      }
      for (std::size_t m = 0; m < values.size(); ++m) standing.values[m].push_back(values[m]);
    }
  }

  void place_runs() {
    std::vector<Merit> merits;
    double best = HUGE_VAL;
    double worst = -HUGE_VAL;
    for (std::size_t s = 0; s < samples().size(); ++s) {
      for (std::size_t r = 0; r < samples()[s].runs.size(); ++r) {
        const double cost = sign() * result_.standings[s].values[0][r];
        merits.emplace_back(samples()[s].runs[r].violation, std::isnan(cost) ? 0 : cost);
        best = std::fmin(best, cost);
        worst = std::fmax(worst, cost);
      }
    }
    const std::vector<double> places = places_of(merits);
    std::size_t next = 0;
    for (Standing& standing : result_.standings) {
      std::vector<double>& own = places_.emplace_back();
      std::vector<double> deviations;
      for (const double value : standing.values[0]) {
        own.push_back(places[next++]);
        const bool is_best = own.back() == 1 && !std::isnan(value);
        standing.at_best += is_best ? 1 : 0;
        deviations.push_back(is_best             ? 0
                             : std::isnan(value) ? 1
                                                 : (sign() * value - best) / (worst - best));
      }
      standing.relative_deviation = statistics::describe(deviations).mean;
      if (!own.empty()) entrants_.push_back(places_.size() - 1);
    }
  }

  void rank_samples() {
    std::vector<Merit> merits;
    for (const std::size_t s : entrants_) {
      const Standing& standing = result_.standings[s];
      const double share =
          static_cast<double>(standing.feasible) / static_cast<double>(places_[s].size());
      merits.emplace_back(
          -share, share > 0 ? sign() * statistics::describe(standing.feasible_values(0)).mean
                            : statistics::describe(places_[s]).mean);
    }
    const std::vector<double> ranks = statistics::ranks(places_of(merits));
    for (std::size_t i = 0; i < entrants_.size(); ++i)
      result_.standings[entrants_[i]].rank = ranks[i];
  }

  void test_pairs() {
    const auto is_baseline = [&](std::size_t s) { return samples()[s].name == settings_.baseline; };
    std::vector<double> p_values;
    double least_possible = 1;
    for (const std::size_t a : entrants_) {
      for (const std::size_t b : entrants_) {
        if (settings_.baseline.empty() ? a >= b : a == b || !is_baseline(b)) continue;
        const auto [u, p] = statistics::rank_sum(places_[b], places_[a]);
        result_.tests.push_back(
            {a, b, u / static_cast<double>(places_[a].size() * places_[b].size()), p});
        p_values.push_back(p);
        least_possible = std::min(least_possible, p_if_apart(places_[a].size(), places_[b].size()));
      }
    }
    const std::vector<double> adjusted = statistics::holm(p_values);
    for (std::size_t i = 0; i < adjusted.size(); ++i) result_.tests[i].holm = adjusted[i];
    if (!adjusted.empty() && std::ranges::min(adjusted) >= kSignificance &&
        least_possible * static_cast<double>(adjusted.size()) >= kSignificance) {
      note(
          "Some tests have so few runs that not even variants that never overlap would differ "
          "significantly. Add seeds, or make fewer tests with --baseline.");
    }
  }

  static double p_if_apart(std::size_t first, std::size_t second) {
    std::vector<double> values(first + second);
    std::iota(values.begin(), values.end(), 0.0);
    return statistics::rank_sum(std::span(values).first(first), std::span(values).last(second)).p;
  }

  /// The blocks are the seeds that every sample has.
  void rank_by_seed() {
    std::map<std::int64_t, std::vector<double>> by_seed;
    for (const std::size_t s : entrants_) {
      for (std::size_t r = 0; r < places_[s].size(); ++r)
        by_seed[samples()[s].runs[r].seed].push_back(places_[s][r]);
    }
    std::vector<std::vector<double>> blocks;
    for (const auto& [seed, block] : by_seed) {
      if (block.size() == entrants_.size()) blocks.push_back(block);
    }
    if (blocks.size() < 2 || entrants_.size() < 2) return;
    result_.by_seed = statistics::friedman(blocks);
    for (std::size_t i = 0; i < entrants_.size(); ++i) {
      result_.standings[entrants_[i]].friedman_rank = result_.by_seed->mean_ranks[i];
    }
  }

  ContestResult result_;
  const ComparisonSettings& settings_;
  std::vector<std::string>& notes_;
  std::vector<Costs> target_;                ///< The front of all the runs, scaled.
  std::vector<std::vector<double>> places_;  ///< By sample and run; 1 is the best.
  std::vector<std::size_t> entrants_;        ///< The samples that have runs.
};

void check_settings(const std::vector<Contest>& contests, const ComparisonSettings& settings) {
  for (const Contest& contest : contests) {
    const std::vector<std::string> names = contest.variants();
    if (!settings.baseline.empty() && std::ranges::count(names, settings.baseline) == 0) {
      throw InputError({"--baseline " + settings.baseline},
                       "there is no such variant; " + suggestion(settings.baseline, names));
    }
    if (contest.objectives.size() == 1 && !(settings.ideal.empty() && settings.reference.empty())) {
      throw InputError({settings.reference.empty() ? "--ideal" : "--reference"},
                       "it is for fronts, and these runs have one objective");
    }
  }
}

void rank_by_case(Comparison& comparison) {
  const std::vector<ContestResult>& results = comparison.results;
  if (results.size() < 2) return;
  std::map<std::string, std::vector<double>> ranks;
  for (const ContestResult& result : results) {
    for (std::size_t s = 0; s < result.standings.size(); ++s) {
      ranks[result.contest.samples[s].name].push_back(result.standings[s].rank);
    }
  }
  const std::size_t partial =
      std::erase_if(ranks, [&](const auto& entry) { return entry.second.size() < results.size(); });
  std::vector<std::vector<double>> blocks(results.size());
  for (const auto& [name, by_case] : ranks) {
    for (std::size_t c = 0; c < blocks.size(); ++c) blocks[c].push_back(by_case[c]);
  }
  const std::size_t incomplete = std::erase_if(blocks, [](const std::vector<double>& block) {
    return std::ranges::any_of(block, [](double rank) { return std::isnan(rank); });
  });
  if (partial + incomplete > 0) {
    comparison.notes.push_back(
        fmt::format("For lack of runs, the ranks over the cases leave out {} and {}.",
                    counted(incomplete, "case"), counted(partial, "variant")));
  }
  if (blocks.size() < 2 || ranks.size() < 2) return;
  comparison.by_case = statistics::friedman(blocks);
  for (const auto& [name, by_case] : ranks) {
    comparison.overall.emplace_back(comparison.by_case->mean_ranks[comparison.overall.size()],
                                    name);
  }
  std::ranges::sort(comparison.overall);
}

}  // namespace

std::vector<double> Standing::feasible_values(std::size_t measure) const {
  std::vector<double> feasible_only = values[measure];
  std::erase_if(feasible_only, [](double value) { return std::isnan(value); });
  return feasible_only;
}

std::vector<std::size_t> ContestResult::order() const {
  std::vector<std::size_t> indices(standings.size());
  std::iota(indices.begin(), indices.end(), 0);
  // fmin puts those with no rank last.
  const auto rank_of = [&](std::size_t s) { return std::fmin(standings[s].rank, HUGE_VAL); };
  std::stable_sort(indices.begin(), indices.end(),
                   [&](std::size_t a, std::size_t b) { return rank_of(a) < rank_of(b); });
  return indices;
}

Comparison compare(Gathering gathering, const ComparisonSettings& settings) {
  check_settings(gathering.contests, settings);
  Comparison comparison;
  comparison.notes = std::move(gathering.notes);
  for (Contest& contest : gathering.contests) {
    comparison.results.push_back(Judge(std::move(contest), settings, comparison.notes).judge());
  }
  rank_by_case(comparison);
  return comparison;
}

}  // namespace skerry
