#include "report/comparison_page.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "input/text.hpp"
#include "report/chart.hpp"
#include "report/comparison_text.hpp"
#include "storage/history_reader.hpp"

namespace skerry {
namespace {

using plot::Markup;
using statistics::quantile;

constexpr std::size_t kSteps = 100;  ///< Of a convergence curve.
/// With more, a hypervolume at every step would take too long.
constexpr std::size_t kMostCurveObjectives = 3;

Markup table_of(const Sheet& sheet, const std::vector<std::string>& colours = {}) {
  return plot::paragraph(sheet.caption) + plot::table(sheet.header, sheet.rows, colours);
}

/// The medians decide whether it is logarithmic, so that one lucky run does not.
plot::Axis measure_axis(const Objective& measure, plot::Range range, plot::Range medians) {
  return {.name = measure.name,
          .unit = measure.unit,
          .range = range,
          .logarithmic = medians.spans_decades()};
}

/// Tukey's: the whiskers reach the furthest runs within 1.5 times the box's length of it.
void draw_box(plot::Chart& chart, const std::vector<double>& values, double y,
              const std::string& colour) {
  constexpr double kHalf = 0.3;
  const double lower = quantile(values, 0.25);
  const double median = quantile(values, 0.5);
  const double upper = quantile(values, 0.75);
  plot::Range whiskers{lower, upper};
  for (const double value : values) {
    if (std::max(lower - value, value - upper) <= 1.5 * (upper - lower)) {
      whiskers.include(value);
    } else {
      chart.dot({value, y}, 2.5,
                {.stroke = colour, .width = 1, .tip = fmt::format("{:.7g}", value)});
    }
  }
  const auto line = [&](Point from, Point to, double width) {
    chart.line(std::vector{from, to}, {.stroke = colour, .width = width});
  };
  line({whiskers.lower, y}, {lower, y}, 1.2);
  line({upper, y}, {whiskers.upper, y}, 1.2);
  chart.rectangle(
      {lower, y - kHalf}, {upper, y + kHalf},
      {.stroke = colour,
       .fill = colour,
       .width = 1.2,
       .opacity = 0.25,
       .tip = fmt::format("median {:.7g}, quartiles {:.7g} and {:.7g}", median, lower, upper)});
  line({median, y - kHalf}, {median, y + kHalf}, 2.5);
}

Markup box_plot(const ContestResult& result, std::size_t measure) {
  const std::vector<std::size_t> order = result.order();
  plot::Axis variants;
  plot::Range range;
  plot::Range medians;
  for (const std::size_t s : order) {
    variants.categories.push_back(result.contest.samples[s].name);
    for (const double value : result.standings[s].values[measure]) range.include(value);
    medians.include(quantile(result.standings[s].feasible_values(measure), 0.5));
  }
  if (range.is_empty()) return {};
  plot::Chart chart(
      measure_axis(result.measures[measure], range, medians), variants,
      {.height = 60 + std::max(280.0, 22.0 * static_cast<double>(order.size())), .right = 34});
  for (std::size_t row = 0; row < order.size(); ++row) {
    const std::vector<double> values = result.standings[order[row]].feasible_values(measure);
    if (!values.empty())
      draw_box(chart, values, static_cast<double>(row), plot::series_colour(order[row]));
  }
  return plot::figure(chart.svg(), "The feasible runs: median, quartiles, whiskers and outliers.");
}

/// The variants' progress over the evaluations.
class Bands {
 public:
  explicit Bands(const ContestResult& result)
      : result_(result),
        by_volume_(result.box && result.box->ideal.size() <= kMostCurveObjectives),
        measure_(by_volume_ ? result.measures[0] : result.contest.objectives[0]) {
    for (const Sample& sample : result.contest.samples) {
      for (const Outcome& run : sample.runs)
        budget_ = std::max(budget_, static_cast<double>(run.evaluations));
    }
    for (const Sample& sample : result.contest.samples) bands_.push_back(band_of(sample));
  }

  [[nodiscard]] Markup figure() const {
    Markup lacking =
        unread_ == 0
            ? Markup{}
            : plot::paragraph(fmt::format("The curves lack {} whose history cannot be read.",
                                          counted(unread_, "run")));
    if (range_.is_empty()) return lacking;
    plot::Chart chart(
        {.name = "evaluations", .range = {0, budget_}, .whole = true, .padded = false},
        measure_axis(measure_, range_, medians_), {.right = 34});
    for (std::size_t s = 0; s < bands_.size(); ++s) {
      chart.band(bands_[s].better, bands_[s].worse,
                 {.fill = plot::series_colour(s), .opacity = 0.15});
    }
    for (const std::size_t s : result_.order()) {
      const std::string& name = result_.contest.samples[s].name;
      chart.line(bands_[s].median, {.stroke = plot::series_colour(s), .tip = name});
      chart.key(name, plot::series_colour(s));
    }
    return plot::figure(
               chart.svg(),
               fmt::format(
                   "{} so far, by the search model: the median run, and the quartiles. A curve "
                   "starts once most runs are feasible.{}",
                   by_volume_ ? "The hypervolume of all designs" : "The best",
                   is_coarse_ ? " With history = \"improvements\", gains by single moves show only "
                                "at the end of their epoch."
                              : "")) +
           lacking;
  }

 private:
  struct Band {
    std::vector<Point> better;
    std::vector<Point> median;
    std::vector<Point> worse;
  };

  [[nodiscard]] double evaluations_at(std::size_t step) const {
    return budget_ * static_cast<double>(step + 1) / kSteps;
  }

  struct Gain {
    double evaluations = 0;
    Costs costs;
  };

  /// The feasible improvements, in order.
  [[nodiscard]] std::vector<Gain> gains_in(HistoryReader& history) const {
    enum Dataset : std::size_t { kEpoch, kCount, kViolation, kObjectives };
    const std::vector<Objective>& objectives = result_.contest.objectives;
    std::vector<Gain> gains;
    for (HistoryCursor row(history, "improvements",
                           {"epoch", "evaluations", "violation", "objectives"});
         row.has_row(); row.advance()) {
      if (row.value(kViolation) != 0) continue;
      gains.push_back({row.value(kCount), as_costs(row.values(kObjectives), objectives)});
    }
    std::ranges::sort(gains, {}, &Gain::evaluations);
    return gains;
  }

  /// The improvements hold only the last of a streak of single moves, and the evaluations hold the
  /// others. Those may be of partial layouts, so only values between two improvements are taken.
  void add_streaks(HistoryReader& history, std::vector<Gain>& gains) const {
    enum Dataset : std::size_t { kEpoch, kViolation, kObjectives };
    const std::size_t recorded = gains.size();
    std::size_t next = 0;
    double best = HUGE_VAL;
    double count = 1;
    for (HistoryCursor row(history, "evaluations", {"epoch", "violation", "objectives"});
         row.has_row() && next < recorded; row.advance(), ++count) {
      const double cost = measure_.sign() * row.value(kObjectives);
      if (count >= gains[next].evaluations) {
        best = std::min(best, gains[next++].costs[0]);
      } else if (next > 0 && row.value(kViolation) == 0 && cost < best &&
                 cost >= gains[next].costs[0]) {
        best = cost;
        gains.push_back({count, {cost}});
      }
    }
    std::ranges::sort(gains, {}, &Gain::evaluations);
  }

  /// The measure as a cost at each step; infinite until something is feasible.
  std::vector<double> curve_of(const Outcome& run) {
    HistoryReader history(run.folder);
    std::vector<Gain> gains = gains_in(history);
    if (result_.contest.objectives.size() == 1) {
      is_coarse_ = is_coarse_ || history.rows("evaluations") == 0;
      add_streaks(history, gains);
    }
    std::vector<double> curve;
    std::vector<Costs> front;
    double cost = HUGE_VAL;
    for (auto gain = gains.begin(); curve.size() < kSteps; curve.push_back(cost)) {
      const std::size_t known = front.size();
      for (; gain != gains.end() && gain->evaluations <= evaluations_at(curve.size()); ++gain) {
        front.push_back(by_volume_ ? gain->costs : Costs{gain->costs[0]});
      }
      if (front.size() == known) continue;
      front = joint_front(std::move(front));
      cost = by_volume_ && result_.box ? -result_.box->covered_by(front) : front[0][0];
    }
    return curve;
  }

  Band band_of(const Sample& sample) {
    std::vector<std::vector<double>> costs(kSteps);
    double longest = 0;
    for (const Outcome& run : sample.runs) {
      try {
        const std::vector<double> curve = curve_of(run);
        for (std::size_t step = 0; step < kSteps; ++step) costs[step].push_back(curve[step]);
        longest = std::max(longest, static_cast<double>(run.evaluations));
      } catch (const std::runtime_error&) {
        ++unread_;
      }
    }
    Band band;
    for (std::size_t step = 0; step < kSteps && evaluations_at(step) - evaluations_at(0) < longest;
         ++step) {
      const auto at = [&](double share) {
        return Point{std::min(evaluations_at(step), longest),
                     measure_.sign() * quantile(costs[step], share)};
      };
      if (!std::isfinite(at(0.5).y)) continue;
      band.median.push_back(at(0.5));
      // The first twentieth may lie off the chart, or it would flatten the rest.
      if (evaluations_at(step) >= longest / 20) {
        range_.include(at(0.5).y);
        medians_.include(at(0.5).y);
      }
      if (!std::isfinite(at(0.75).y)) continue;
      band.better.push_back(at(0.25));
      band.worse.push_back(at(0.75));
    }
    if (!band.better.empty()) {
      range_.include(band.better.back().y);
      range_.include(band.worse.back().y);
    }
    return band;
  }

  const ContestResult& result_;
  bool by_volume_;
  const Objective& measure_;
  double budget_ = 0;
  std::vector<Band> bands_;
  plot::Range range_;
  plot::Range medians_;
  std::size_t unread_ = 0;
  bool is_coarse_ = false;  ///< Some run kept only its improvements.
};

Markup section_of(const ContestResult& result) {
  const std::vector<Sheet> sheets = sheets_of(result);
  std::vector<std::string> colours;
  for (const std::size_t s : result.order()) colours.push_back(plot::series_colour(s));
  Markup body = plot::paragraph(result.contest.problem) + table_of(sheets[0], colours) +
                plot::side_by_side({box_plot(result, 0), Bands(result).figure()});
  for (std::size_t i = 1; i < sheets.size(); ++i) body += table_of(sheets[i]);
  std::vector<Markup> others;
  for (std::size_t m = 1; m < result.measures.size(); ++m) others.push_back(box_plot(result, m));
  if (!others.empty())
    body += plot::folded("Box plots of the other measures", plot::side_by_side(others));
  return body;
}

}  // namespace

std::string comparison_page(const Comparison& comparison) {
  std::size_t runs = 0;
  for (const ContestResult& result : comparison.results) {
    for (const Sample& sample : result.contest.samples) runs += sample.runs.size();
  }
  plot::Page page("Comparison", fmt::format("{} of {}", counted(runs, "run"),
                                            counted(comparison.results.size(), "problem")));
  Markup notes;
  for (const std::string& note : comparison.notes) notes += plot::paragraph(note);
  if (!comparison.notes.empty()) page.add_section("Notes", notes);
  if (comparison.by_case) page.add_section("All cases", table_of(overall_sheet(comparison)));
  for (const ContestResult& result : comparison.results) {
    page.add_section(result.contest.name.empty() ? "Results" : result.contest.name,
                     section_of(result));
  }
  return page.html();
}

}  // namespace skerry
