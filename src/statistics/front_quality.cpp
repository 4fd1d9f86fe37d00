#include "statistics/front_quality.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <stdexcept>
#include <utility>

namespace skerry {

Costs as_costs(std::span<const double> values, std::span<const Objective> objectives) {
  if (values.size() != objectives.size())
    throw std::runtime_error("the saved objectives are not those of the run's job");
  Costs costs(values.size());
  for (std::size_t k = 0; k < costs.size(); ++k) costs[k] = objectives[k].sign() * values[k];
  return costs;
}

FrontBox FrontBox::around(std::span<const Costs> points) {
  FrontBox box{points.front(), points.front()};
  for (std::size_t k = 0; k < box.ideal.size(); ++k) {
    const auto [least, most] =
        std::ranges::minmax_element(points, {}, [k](const Costs& point) { return point[k]; });
    const double range = (*most)[k] - (*least)[k];
    box.ideal[k] = (*least)[k];
    // Any width will do for an objective that does not vary.
    box.reference[k] = (*most)[k] + (range > 0 ? range / 10 : 1 + std::abs((*most)[k]));
  }
  return box;
}

std::vector<Costs> FrontBox::scaled(std::vector<Costs> points) const {
  for (Costs& point : points) {
    for (std::size_t k = 0; k < point.size(); ++k) {
      point[k] = (point[k] - ideal[k]) / (reference[k] - ideal[k]);
    }
  }
  return points;
}

double FrontBox::covered_by(std::vector<Costs> points) const {
  return hypervolume(scaled(std::move(points)), Costs(ideal.size(), 1.0));
}

// Unlike `non_dominated`, it sorts, and so takes the fronts of hundreds of runs in its stride.
std::vector<Costs> joint_front(std::vector<Costs> points) {
  std::ranges::sort(points);
  std::vector<Costs> front;
  for (Costs& point : points) {
    const auto covers = [&](const Costs& kept) {
      return std::ranges::equal(kept, point, std::less_equal<>());
    };
    if (std::none_of(front.rbegin(), front.rend(), covers)) front.push_back(std::move(point));
  }
  return front;
}

double inverted_generational_distance(std::span<const Costs> points,
                                      std::span<const Costs> target) {
  double sum = 0;
  for (const Costs& wanted : target) {
    double nearest = HUGE_VAL;
    for (const Costs& point : points) {
      double squared = 0;
      for (std::size_t k = 0; k < point.size(); ++k)
        squared += (point[k] - wanted[k]) * (point[k] - wanted[k]);
      nearest = std::min(nearest, squared);
    }
    sum += std::sqrt(nearest);
  }
  return sum / static_cast<double>(target.size());
}

double duplicate_ratio(std::span<const Costs> points) {
  if (points.empty()) return 0;
  const std::vector<Costs> front = non_dominated(points);
  return static_cast<double>(front.size() - joint_front(front).size()) /
         static_cast<double>(points.size());
}

}  // namespace skerry
