#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include "skerry/problem.hpp"

/// No sample may hold NaN.
namespace skerry::statistics {

constexpr double kNone = std::numeric_limits<double>::quiet_NaN();

/// Interpolates between the order statistics, as NumPy and R do by default. NaN if there are none.
double quantile(std::vector<double> values, double share);

struct Description {
  double least = kNone;
  double most = kNone;
  double mean = kNone;
  double median = kNone;
  double deviation = kNone;  ///< Of a sample, so NaN for one value.

  [[nodiscard]] double best(Sense sense) const { return sense == Sense::minimise ? least : most; }
  [[nodiscard]] double worst(Sense sense) const { return sense == Sense::minimise ? most : least; }
};

Description describe(std::span<const double> values);

/// From 1 for the least. Equal values share the mean of their ranks.
std::vector<double> ranks(std::span<const double> values);

struct RankSum {
  double u = 0;  ///< Pairs in which the first sample's value is greater; a tie counts a half.
  double p = 1;
};

/// Wilcoxon's two-sided rank-sum test, of samples that are not empty. As in SciPy's mannwhitneyu,
/// it is exact if nothing ties and a sample has at most 8 values. Otherwise it is the normal
/// approximation, corrected for ties and continuity.
RankSum rank_sum(std::span<const double> first, std::span<const double> second);

/// Holm's (1979) adjusted p-values, in the same order.
std::vector<double> holm(std::span<const double> p_values);

struct Friedman {
  std::size_t blocks = 0;
  std::vector<double> mean_ranks;
  double statistic = 0;  ///< Corrected for ties.
  double p = 1;          ///< From the chi-squared distribution.
};

/// Each block has a value for each of two or more treatments; the least gets rank 1.
Friedman friedman(std::span<const std::vector<double>> blocks);

}  // namespace skerry::statistics
