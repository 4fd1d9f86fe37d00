#include "forecast/cleaning.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "learning/optimiser.hpp"

namespace skerry::forecast {
namespace {

constexpr int kLloydRounds = 100;
constexpr int kUpdates = 600;
constexpr int kCleaningBatch = 64;

double squared_distance(const Pair& a, const Pair& b) {
  return (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]);
}

/// Each is drawn in proportion to its squared distance from those before it.
std::vector<Pair> first_centres(std::span<const Pair> points, std::size_t count, Random& random) {
  std::vector<Pair> centres{points[random.index(points.size())]};
  std::vector<double> distances(points.size(), std::numeric_limits<double>::infinity());
  while (centres.size() < count) {
    for (std::size_t i = 0; i < points.size(); ++i) {
      distances[i] = std::min(distances[i], squared_distance(points[i], centres.back()));
    }
    double left = random.uniform() * std::accumulate(distances.begin(), distances.end(), 0.0);
    std::size_t chosen = 0;
    for (; chosen + 1 < points.size() && left >= distances[chosen]; ++chosen) {
      left -= distances[chosen];
    }
    centres.push_back(points[chosen]);
  }
  return centres;
}

/// Two inputs, one tanh unit, and two linear outputs.
class Autoencoder {
 public:
  Autoencoder(std::span<const Pair> points, Random& random) {
    for (float& weight : weights_) weight = static_cast<float>(random.uniform(-0.3, 0.3));
    learning::Optimiser adam(learning::Optimiser::Rule::adam, 0.02, weights_.size());
    for (int update = 0; update < kUpdates; ++update) {
      Weights gradient{};
      for (int i = 0; i < kCleaningBatch; ++i)
        add_gradient(points[random.index(points.size())], gradient);
      adam.step(weights_, gradient);
    }
  }

  [[nodiscard]] double error(const Pair& point) const {
    return std::sqrt(squared_distance(decode(encode(point)), point) / 2);
  }

 private:
  /// Where each part starts among the weights.
  enum Part : std::size_t { kIn = 0, kInBias = 2, kOut = 3, kOutBias = 5, kCount = 7 };
  using Weights = std::array<float, kCount>;

  [[nodiscard]] double encode(const Pair& point) const {
    return std::tanh(weights_[kIn] * point[0] + weights_[kIn + 1] * point[1] + weights_[kInBias]);
  }

  [[nodiscard]] Pair decode(double code) const {
    return {weights_[kOut] * code + weights_[kOutBias],
            weights_[kOut + 1] * code + weights_[kOutBias + 1]};
  }

  void add_gradient(const Pair& point, Weights& gradient) const {
    const double code = encode(point);
    const Pair restored = decode(code);
    double slope = 0;
    for (std::size_t k = 0; k < 2; ++k) {
      const double miss = restored[k] - point[k];
      gradient[kOut + k] += static_cast<float>(miss * code);
      gradient[kOutBias + k] += static_cast<float>(miss);
      slope += miss * weights_[kOut + k] * (1 - code * code);
    }
    for (std::size_t k = 0; k < 2; ++k) gradient[kIn + k] += static_cast<float>(slope * point[k]);
    gradient[kInBias] += static_cast<float>(slope);
  }

  Weights weights_{};
};

void scale_to_unit_square(std::vector<Pair>& points) {
  for (std::size_t k = 0; k < 2; ++k) {
    const auto [least, most] =
        std::ranges::minmax(points, {}, [k](const Pair& point) { return point[k]; });
    const double range = most[k] > least[k] ? most[k] - least[k] : 1;
    for (Pair& point : points) point[k] = (point[k] - least[k]) / range;
  }
}

/// Centres a cluster and enlarges it to unit size, keeping its shape, so that one learning rate
/// suits all. Returns false if its points coincide.
bool enlarge(std::vector<Pair>& points) {
  const auto count = static_cast<double>(points.size());
  Pair mean{};
  for (const Pair& point : points) mean = {mean[0] + point[0] / count, mean[1] + point[1] / count};
  double variance = 0;
  for (const Pair& point : points) variance += squared_distance(point, mean) / count;
  if (variance < 1e-18) return false;
  const double size = std::sqrt(variance);
  for (Pair& point : points) point = {(point[0] - mean[0]) / size, (point[1] - mean[1]) / size};
  return true;
}

}  // namespace

std::vector<std::size_t> k_means(std::span<const Pair> points, std::size_t clusters,
                                 Random& random) {
  std::vector<Pair> centres = first_centres(points, clusters, random);
  std::vector<std::size_t> homes(points.size());
  for (int round = 0; round < kLloydRounds; ++round) {
    std::vector<Pair> sums(clusters);
    std::vector<double> counts(clusters);
    for (std::size_t i = 0; i < points.size(); ++i) {
      const auto distance = [&](const Pair& centre) { return squared_distance(centre, points[i]); };
      const std::size_t home = std::ranges::min_element(centres, {}, distance) - centres.begin();
      homes[i] = home;
      sums[home] = {sums[home][0] + points[i][0], sums[home][1] + points[i][1]};
      ++counts[home];
    }
    const std::vector<Pair> before = centres;
    for (std::size_t k = 0; k < clusters; ++k) {
      if (counts[k] > 0) centres[k] = {sums[k][0] / counts[k], sums[k][1] / counts[k]};
    }
    if (centres == before) break;
  }
  return homes;
}

std::vector<bool> find_outliers(std::vector<Pair> points, std::size_t clusters, double threshold,
                                Random& random) {
  scale_to_unit_square(points);
  const std::vector<std::size_t> homes = k_means(points, clusters, random);
  std::vector<bool> outliers(points.size());
  for (std::size_t cluster = 0; cluster < clusters; ++cluster) {
    std::vector<std::size_t> indices;
    std::vector<Pair> members;
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (homes[i] != cluster) continue;
      indices.push_back(i);
      members.push_back(points[i]);
    }
    if (!enlarge(members)) continue;
    const Autoencoder autoencoder(members, random);
    double mean = 0;
    for (const Pair& member : members) mean += autoencoder.error(member);
    mean /= static_cast<double>(members.size());
    for (std::size_t i = 0; i < members.size(); ++i) {
      outliers[indices[i]] = autoencoder.error(members[i]) > threshold * mean;
    }
  }
  return outliers;
}

}  // namespace skerry::forecast
