#include "report/figures.hpp"

#include <numeric>
#include <vector>

#include "report/convergence.hpp"
#include "report/drawing.hpp"
#include "report/front_chart.hpp"

namespace skerry {

std::string front_svg(const Summary& summary) {
  if (summary.objective_names.size() == 1) {
    throw InputError({"--format svg"}, "one objective makes no front; use `export DIR best`");
  }
  std::vector<std::size_t> members(summary.best.size());
  std::iota(members.begin(), members.end(), 0);
  return front_charts(summary, members, {}).front().source;
}

std::string convergence_svg(const std::string& folder, const Summary& summary,
                            const Problem& problem) {
  HistoryReader history(folder);
  const std::vector<Convergence> all = convergence_of(history, summary, problem.objectives());
  if (all.empty()) throw InputError({folder}, "the history has no scored design yet");
  return convergence_chart(all.front(), summary, Stretch::whole).source;
}

std::string design_svg(Problem& problem, const Result& result) {
  const std::vector<Picture> pictures = pictures_of(problem, {&result, 1});
  if (pictures.empty()) {
    throw InputError({"--format svg"}, "this problem's designs have no drawing; use csv or json");
  }
  const Drawing drawing(pictures);
  return drawing.svg(drawing.marks(pictures.front(), true)).source;
}

}  // namespace skerry
