#pragma once

#include <array>
#include <span>
#include <vector>

#include "skerry/random.hpp"

namespace skerry::forecast {

/// Wind speed and power.
using Pair = std::array<double, 2>;

/// Lloyd's k-means from a k-means++ start: each point's cluster. Some clusters may stay empty.
std::vector<std::size_t> k_means(std::span<const Pair> points, std::size_t clusters,
                                 Random& random);

/// The outliers of a power curve (Neshat's thesis, section 6.6). Points are scaled to the unit
/// square and clustered, and an autoencoder learns each cluster. An outlier is one that it restores
/// with more than `threshold` times the cluster's mean error. There must be a point.
std::vector<bool> find_outliers(std::vector<Pair> points, std::size_t clusters, double threshold,
                                Random& random);

}  // namespace skerry::forecast
