#include "skerry/picture.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "skerry/layout_editor.hpp"

namespace skerry {
namespace {

std::vector<double> point_values(Problem& problem, std::span<const double> design,
                                 const Report& report, std::string_view name) {
  for (const Metric& metric : report.metrics) {
    if (metric.name == name) return metric.values;
  }
  const std::unique_ptr<MoveModel> model = problem.move_model();
  if (!model) return {};
  std::vector<double> objectives(problem.objectives().size());
  model->start(design, objectives);
  return model->shares();
}

// Prim's algorithm. Each waiting link leads from the tree to a node that is not yet in it.
std::vector<Picture::Link> shortest_tree(const std::vector<Picture::Node>& nodes) {
  std::vector<Picture::Link> links;
  for (std::size_t i = 1; i < nodes.size(); ++i) links.push_back({0, i});
  const auto gap = [&](std::size_t from, std::size_t to) {
    return squared_distance(nodes[from].place, nodes[to].place);
  };
  std::size_t newest = 0;
  for (auto next = links.begin(); next != links.end(); ++next) {
    auto shortest = next;
    for (auto waiting = next; waiting != links.end(); ++waiting) {
      if (gap(newest, waiting->to) < gap(waiting->from, waiting->to)) waiting->from = newest;
      if (gap(waiting->from, waiting->to) < gap(shortest->from, shortest->to)) shortest = waiting;
    }
    std::iter_swap(next, shortest);
    newest = next->to;
  }
  return links;
}

}  // namespace

void draw_layout(Problem& problem, std::span<const double> design, const Report& report,
                 std::string_view noun, std::string_view metric, Picture& picture) {
  const Layout& layout = *problem.layout();
  picture.ground = layout.site().ground();
  picture.length_unit = "m";
  const std::vector<double> values = point_values(problem, design, report, metric);
  for (std::size_t i = 0; i < layout.count_of(design); ++i) {
    picture.nodes.push_back({point_at(design, i), fmt::format("{} {}", noun, i + 1),
                             i < values.size() ? values[i] : Picture::kUnknown});
  }
  picture.links = shortest_tree(picture.nodes);
  picture.plain_links = "shortest cable tree";
}

}  // namespace skerry
