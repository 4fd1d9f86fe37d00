#include "report/design_parts.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "input/text.hpp"
#include "report/drawing.hpp"
#include "report/front_chart.hpp"
#include "report/run_text.hpp"
#include "skerry/value_text.hpp"

namespace skerry {

// A template holds the marks and the facts of one member. No text passes through the script.
const char* const kFrontScript = R"js(
const menu = document.getElementById('member');
function show(member) {
  const parts = document.querySelector(`template[data-member="${member}"]`).content.cloneNode(true);
  document.querySelector('#viewer .marks')?.replaceChildren(...parts.firstChild.childNodes);
  document.getElementById('facts').replaceChildren(parts.lastChild);
  for (const mark of document.querySelectorAll('[data-choice]')) {
    const isChosen = mark.classList.toggle('chosen', mark.dataset.choice === member);
    if (isChosen) mark.parentNode.append(mark);
  }
  menu.value = member;
}
function step(by) {
  const next = menu.options[menu.selectedIndex + by];
  if (next) show(next.value);
}
document.addEventListener('click', ({target}) => {
  if (target.dataset.choice) show(target.dataset.choice);
  if (target.dataset.step) step(Number(target.dataset.step));
});
menu.addEventListener('change', () => show(menu.value));
show(menu.value);
)js";

namespace {

using namespace plot;

constexpr std::size_t kLongestName = 80;

Markup figures_table(const Summary& summary, const Report& report) {
  constexpr std::size_t kMostRows = 60;
  constexpr std::size_t kMostFaults = 10;
  const std::vector<std::string>& names = summary.objective_names;
  Rows rows;
  for (std::size_t i = 0; i < names.size(); ++i) {
    rows.push_back(
        {names[i], quantity(report.objectives[i], ""), typeset(summary.objective_units[i])});
  }
  if (report.violation != 0) rows.push_back({"violation", quantity(report.violation, ""), ""});
  for (const Metric& metric : report.metrics) {
    plot::Range range;
    for (const double value : metric.values) range.include(value);
    if (range.is_empty() || std::count(names.begin(), names.end(), metric.name) > 0) continue;
    const std::string least = metric.is_list ? quantity(range.lower, "") + " to " : "";
    rows.push_back({metric.name, least + quantity(range.upper, ""), typeset(metric.unit)});
  }
  rows.resize(std::min(rows.size(), kMostRows));
  for (std::vector<std::string>& row : rows) {
    for (std::string& cell : row) cell = shortened(cell, kLongestName);
  }
  Markup text = table({}, rows);
  for (std::size_t i = 0; i < std::min(kMostFaults, report.faults.size()); ++i) {
    text += paragraph(shortened(report.faults[i], 300));
  }
  if (report.faults.size() <= kMostFaults) return text;
  return text + paragraph(fmt::format("and {} more", report.faults.size() - kMostFaults));
}

Markup variables_table(const Problem& problem, const Design& design, std::size_t most) {
  Rows rows;
  for (std::size_t i = 0; i < std::min(most, design.size()); ++i) {
    const Variable& variable = problem.variable_of(design, i);
    const std::string value = variable.labels.empty() ? quantity(variable.shown(design[i]), "")
                                                      : value_text(variable, design[i]);
    const std::string bounds = variable.choices.empty()
                                   ? fmt::format("{:g} to {:g}", variable.lower, variable.upper)
                                   : counted(variable.choices.size(), "choice");
    rows.push_back({shortened(variable.name, kLongestName), shortened(value, kLongestName),
                    shortened(variable.unit, kLongestName), bounds});
  }
  Markup text = table({"variable", "value", "", "range"}, rows);
  if (design.size() <= most) return text;
  return text + paragraph(fmt::format("and {} more, which `skerry export` writes",
                                      grouped(design.size() - most)));
}

/// `count` of the numbers below `total`, evenly spaced, with the first and, given two, the last.
std::vector<std::size_t> evenly_spaced(std::size_t count, std::size_t total) {
  std::vector<std::size_t> numbers{0};
  count = std::min(count, total);
  for (std::size_t i = 1; i < count; ++i) numbers.push_back(i * (total - 1) / (count - 1));
  return numbers;
}

/// The members of a front that a page has room to show.
class Gallery {
 public:
  Gallery(Problem& problem, const Summary& summary,
          std::span<const std::optional<std::size_t>> finders, std::size_t bytes)
      : problem_(problem), summary_(summary), finders_(finders) {
    constexpr std::size_t kMostMembers = 400;
    choose(1, false);
    const std::size_t each = templates_.source.size();
    std::size_t count = std::min({summary.best.size(), kMostMembers, bytes / each + 1});
    // Other members may be larger than the first.
    for (bool tips = 3 * each * count < bytes;; tips = false) {
      choose(count, tips);
      if (templates_.source.size() <= bytes || members_.size() == 1) return;
      if (!tips) count = members_.size() * bytes / templates_.source.size();
    }
  }

  [[nodiscard]] const std::vector<std::size_t>& members() const { return members_; }

  /// It starts on the first member, so that it shows one where scripts are off.
  [[nodiscard]] Markup viewer() const {
    std::string options;
    for (const std::size_t member : members_) {
      options += fmt::format(R"(<option value="{0}">Member {0} of {1}</option>)", member + 1,
                             summary_.best.size());
    }
    const Markup drawn =
        drawing_ ? figure(drawing_->svg(marks(0)), pictures_.front().caption) : Markup();
    return {fmt::format(
        R"(<div id="viewer"><button data-step="-1">Previous</button> )"
        R"(<select id="member" aria-label="Member">{}</select> <button data-step="1">Next</button>)"
        R"({}<div id="facts">{}</div></div>{})",
        options, drawn.source, facts(0).source, templates_.source)};
  }

 private:
  void choose(std::size_t count, bool tips) {
    tips_ = tips;
    const std::vector<std::size_t> members = evenly_spaced(count, summary_.best.size());
    if (members != members_) {
      members_ = members;
      std::vector<Result> results;
      for (const std::size_t member : members_) results.push_back(summary_.best[member]);
      pictures_ = pictures_of(problem_, results);
      if (!pictures_.empty()) drawing_.emplace(pictures_, Frame().width);
    }
    templates_ = {};
    for (std::size_t i = 0; i < members_.size(); ++i) {
      templates_.source +=
          fmt::format("<template data-member=\"{}\"><svg>{}</svg><div>{}</div></template>\n",
                      members_[i] + 1, marks(i).source, facts(members_[i]).source);
    }
  }

  [[nodiscard]] Markup marks(std::size_t shown) const {
    return drawing_ ? drawing_->marks(pictures_[shown], tips_) : Markup();
  }

  [[nodiscard]] Markup facts(std::size_t member) const {
    constexpr std::size_t kMostVariables = 100;
    const Result& result = summary_.best[member];
    Markup text = figures_table(summary_, result.report);
    if (const auto finder = finders_.empty() ? std::nullopt : finders_[member]) {
      text +=
          paragraph("Found by " + shortened(summary_.islands[*finder].name, kLongestName) + ".");
    }
    return drawing_ ? text : text + variables_table(problem_, result.design, kMostVariables);
  }

  Problem& problem_;
  const Summary& summary_;
  std::span<const std::optional<std::size_t>> finders_;
  bool tips_ = true;
  std::vector<std::size_t> members_;
  std::vector<Picture> pictures_;
  std::optional<Drawing> drawing_;
  Markup templates_;
};

}  // namespace

Markup design_part(Problem& problem, const Summary& summary, const Result& result,
                   std::size_t bytes) {
  constexpr std::size_t kMostVariables = 1000;
  const Markup figures = figures_table(summary, result.report);
  const std::vector<Picture> pictures = pictures_of(problem, {&result, 1});
  if (pictures.empty()) {
    return side_by_side({figures, variables_table(problem, result.design, kMostVariables)});
  }
  const Drawing drawing(pictures);
  Markup marks = drawing.marks(pictures.front(), true);
  if (marks.source.size() > bytes) marks = drawing.marks(pictures.front(), false);
  return {R"(<div class="beside">)" + figure(drawing.svg(marks), pictures.front().caption).source +
          "<div>" + figures.source + "</div></div>"};
}

Markup front_part(Problem& problem, const Summary& summary,
                  std::span<const std::optional<std::size_t>> finders, std::size_t bytes) {
  const Gallery gallery(problem, summary, finders, bytes);
  Markup charts;
  for (const Markup& chart : front_charts(summary, gallery.members(), finders)) charts += chart;
  std::string caption = "Choose a point to see its design.";
  if (summary.objective_names.size() != 3 && !finders.empty()) {
    caption += " Colours show which island found it.";
  }
  if (gallery.members().size() < summary.best.size()) {
    caption += fmt::format(
        " The page has room for {} of the {} designs; `skerry export DIR best --member N` writes "
        "any.",
        gallery.members().size(), grouped(summary.best.size()));
  }
  return side_by_side({figure(charts, caption), gallery.viewer()});
}

}  // namespace skerry
