#include "statistics/statistics.hpp"

#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numeric>

namespace skerry::statistics {
namespace {

constexpr std::size_t kLargestExact = 8;

std::vector<double> sorted(std::span<const double> values) {
  std::vector<double> copy(values.begin(), values.end());
  std::ranges::sort(copy);
  return copy;
}

/// The sum of t³ - t over the runs of t equal values.
double tie_term(std::span<const double> values) {
  const std::vector<double> order = sorted(values);
  double sum = 0;
  for (const double value : values) {
    const auto [first, end] = std::equal_range(order.begin(), order.end(), value);
    const auto equal = static_cast<double>(end - first);
    sum += equal * equal - 1;
  }
  return sum;
}

/// The chance that U is at most `u`. The orderings with each U are counted by the coefficients of
/// the product of (1 - q^(large + i)) / (1 - q^i) over i from 1 to `small`.
double exact_tail(std::size_t small, std::size_t large, std::size_t u) {
  std::vector<double> counts(u + 1);
  counts[0] = 1;
  double orderings = 1;
  for (std::size_t i = 1; i <= small; ++i) {
    for (std::size_t k = u; k >= large + i; --k) counts[k] -= counts[k - large - i];
    for (std::size_t k = i; k <= u; ++k) counts[k] += counts[k - i];
    orderings = orderings * static_cast<double>(large + i) / static_cast<double>(i);
  }
  return std::accumulate(counts.begin(), counts.end(), 0.0) / orderings;
}

}  // namespace

double quantile(std::vector<double> values, double share) {
  if (values.empty()) return kNone;
  std::ranges::sort(values);
  const double place = share * static_cast<double>(values.size() - 1);
  const auto below = static_cast<std::size_t>(place);
  const double beyond = place - static_cast<double>(below);
  // The next value may be infinite, or absent.
  return beyond == 0 ? values[below] : std::lerp(values[below], values[below + 1], beyond);
}

Description describe(std::span<const double> values) {
  if (values.empty()) return {};
  // In order, and from the least: equal samples tie exactly, and equal values deviate by 0.
  const std::vector<double> order = sorted(values);
  const auto size = static_cast<double>(order.size());
  double excess = 0;
  for (const double value : order) excess += value - order.front();
  const double mean = order.front() + excess / size;
  double squares = 0;
  for (const double value : order) squares += (value - mean) * (value - mean);
  return {order.front(), order.back(), mean, quantile(order, 0.5),
          size > 1 ? std::sqrt(squares / (size - 1)) : kNone};
}

std::vector<double> ranks(std::span<const double> values) {
  const std::vector<double> order = sorted(values);
  std::vector<double> result;
  result.reserve(values.size());
  for (const double value : values) {
    const auto [first, end] = std::equal_range(order.begin(), order.end(), value);
    result.push_back(static_cast<double>((first - order.begin()) + (end - order.begin()) + 1) / 2);
  }
  return result;
}

RankSum rank_sum(std::span<const double> first, std::span<const double> second) {
  std::vector<double> pooled(first.begin(), first.end());
  pooled.insert(pooled.end(), second.begin(), second.end());
  const std::vector<double> ranked = ranks(pooled);
  const auto m = static_cast<double>(first.size());
  const auto n = static_cast<double>(second.size());
  const double u =
      std::accumulate(ranked.data(), ranked.data() + first.size(), 0.0) - m * (m + 1) / 2;
  const double nearer = std::min(u, m * n - u);

  const double ties = tie_term(pooled);
  const std::size_t small = std::min(first.size(), second.size());
  if (ties == 0 && small <= kLargestExact) {
    const double tail = exact_tail(small, pooled.size() - small, static_cast<std::size_t>(nearer));
    return {u, std::min(1.0, 2 * tail)};
  }
  const double variance = m * n / 12 * (m + n + 1 - ties / ((m + n) * (m + n - 1)));
  const double distance = m * n / 2 - nearer - 0.5;
  return {u, distance > 0 ? std::erfc(distance / std::sqrt(2 * variance)) : 1};
}

std::vector<double> holm(std::span<const double> p_values) {
  std::vector<std::size_t> order(p_values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t i) { return p_values[i]; });
  std::vector<double> adjusted(order.size());
  double highest = 0;
  for (std::size_t step = 0; step < order.size(); ++step) {
    highest = std::max(highest, static_cast<double>(order.size() - step) * p_values[order[step]]);
    adjusted[order[step]] = std::min(1.0, highest);
  }
  return adjusted;
}

Friedman friedman(std::span<const std::vector<double>> blocks) {
  Friedman result{blocks.size(), std::vector<double>(blocks.front().size())};
  const auto n = static_cast<double>(blocks.size());
  const auto k = static_cast<double>(result.mean_ranks.size());
  const double middle = (k + 1) / 2;
  double within = 0;
  for (const std::vector<double>& block : blocks) {
    const std::vector<double> ranked = ranks(block);
    for (std::size_t j = 0; j < ranked.size(); ++j) {
      result.mean_ranks[j] += ranked[j];
      within += (ranked[j] - middle) * (ranked[j] - middle);
    }
  }
  double between = 0;
  for (double& rank : result.mean_ranks) {
    between += (rank - n * middle) * (rank - n * middle);
    rank /= n;
  }
  if (between == 0) return result;
  result.statistic = (k - 1) * between / within;
  result.p = boost::math::gamma_q((k - 1) / 2, result.statistic / 2);
  return result;
}

}  // namespace skerry::statistics
