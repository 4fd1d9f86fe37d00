#include "layout/gecco2015/pair_surrogate.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <numeric>
#include <utility>

#include "parts/geometry.hpp"
#include "parts/pattern.hpp"

namespace skerry {
namespace {

/// Where each ring starts among the losses, and where the last ends. A pair shows both of its
/// directions, so half a turn has the paper's 720 or 360 angles.
constexpr std::array<std::size_t, 7> kRingStarts{0, 360, 540, 720, 900, 1080, 1260};
constexpr std::size_t kRings = kRingStarts.size() - 1;
constexpr double kRingGap = 0.5;  ///< Spacings.
constexpr double kOutermostRing = 1 + kRingGap * (kRings - 1);

std::size_t angles_of(std::size_t ring) { return kRingStarts[ring + 1] - kRingStarts[ring]; }

/// Spacings.
Point offset_of(std::size_t probe) {
  std::size_t ring = 0;
  while (probe >= kRingStarts[ring + 1]) ++ring;
  return polar(1 + kRingGap * static_cast<double>(ring),
               std::numbers::pi * static_cast<double>(probe - kRingStarts[ring]) /
                   static_cast<double>(angles_of(ring)));
}

/// How many of each vector lead from the lattice's origin to each of `points`.
struct Indices {
  Indices(const Lattice& lattice, const Design& points) {
    const auto [origin, first, second] = lattice;
    const double per_area = 1 / cross(first, second);
    pairs.reserve(points.size() / 2);
    for (std::size_t k = 0; k < points.size(); k += 2) {
      const Point offset{points[k] - origin.x, points[k + 1] - origin.y};
      const std::array index{std::lrint(cross(offset, second) * per_area),
                             std::lrint(cross(first, offset) * per_area)};
      for (std::size_t axis = 0; axis < 2; ++axis) {
        least[axis] = std::min(least[axis], index[axis]);
        most[axis] = std::max(most[axis], index[axis]);
      }
      pairs.push_back(index);
    }
  }

  std::vector<std::array<long, 2>> pairs;
  std::array<long, 2> least{};
  std::array<long, 2> most{};
};

}  // namespace

PairSurrogate::PairSurrogate(const Problem& problem)
    : layout_(*problem.layout()),
      has_shares_(problem.extras().moves),
      spacing_(safe_spacing(layout_)),
      neighbourhood_({-kOutermostRing * spacing_, -kOutermostRing * spacing_},
                     {kOutermostRing * spacing_, kOutermostRing * spacing_}),
      editor_(problem) {}

bool PairSurrogate::is_complete() const { return losses_.size() == kRingStarts.back(); }

void PairSurrogate::probe(Evaluator& evaluator, Random& random) {
  if (lone_.empty()) {
    Design lone;
    layout_.add_point(lone, layout_.site().random_point(random));
    const std::optional<double> yield = measure(lone, evaluator);
    if (!yield) return;
    lone_ = lone;
    lone_yield_ = *yield;
  } else {
    const std::optional<double> yield = measure(std::exchange(pair_, {}), evaluator);
    record(yield ? std::optional(2 * lone_yield_ - *yield) : std::nullopt);
  }
  while (!is_complete() && pair_.empty()) {
    pair_ = next_pair(random);
    if (pair_.empty()) record(std::nullopt);
  }
}

/// On either side of the lone point if there is room. Empty if no place on the site is found.
Design PairSurrogate::next_pair(Random& random) const {
  constexpr int kTries = 30;
  const Point offset = offset_of(losses_.size());
  const Point half{offset.x * spacing_ / 2, offset.y * spacing_ / 2};
  const Site& site = layout_.site();
  Design pair;
  for (int tries = 0; tries < kTries && pair.empty() && layout_.count() > 1; ++tries) {
    const Point middle = tries == 0 ? point_at(lone_, 0) : site.random_point(random);
    const Point one{middle.x - half.x, middle.y - half.y};
    const Point other{middle.x + half.x, middle.y + half.y};
    if (!site.contains(one) || !site.contains(other)) continue;
    layout_.add_point(pair, one);
    layout_.add_point(pair, other);
  }
  return pair;
}

std::optional<double> PairSurrogate::measure(Design design, Evaluator& evaluator) {
  editor_.start(std::move(design), evaluator);
  if (editor_.current().failed()) return std::nullopt;
  if (!has_shares_) return -editor_.current().costs[0];
  const std::vector<double> shares = editor_.shares(evaluator);
  return std::accumulate(shares.begin(), shares.end(), 0.0);
}

/// A pair that cannot be scored is taken to be like the one before.
void PairSurrogate::record(std::optional<double> loss) {
  losses_.push_back(loss.value_or(losses_.empty() ? 0 : losses_.back()));
}

double PairSurrogate::ring_loss(std::size_t ring, double half_turns) const {
  const std::size_t angles = angles_of(ring);
  const double position = half_turns * static_cast<double>(angles);
  const auto before = static_cast<std::size_t>(position);
  return std::lerp(losses_[kRingStarts[ring] + before % angles],
                   losses_[kRingStarts[ring] + (before + 1) % angles],
                   position - static_cast<double>(before));
}

double PairSurrogate::pair_loss(Point offset) const {
  const double spacings = std::sqrt(squared_distance(offset, {})) / spacing_;
  if (spacings > kOutermostRing) return 0;
  const double half_turns = 1 + std::atan2(offset.y, offset.x) / std::numbers::pi;
  const double position = std::max(0.0, spacings - 1) / kRingGap;
  const std::size_t inner = std::min(static_cast<std::size_t>(position), kRings - 2);
  return std::lerp(ring_loss(inner, half_turns), ring_loss(inner + 1, half_turns),
                   position - static_cast<double>(inner));
}

// A lattice has only a few dozen offsets within reach, so it is enough to count the pairs at each.
double PairSurrogate::yield(const Lattice& lattice, const Design& points) const {
  if (points.empty()) return 0;
  const Lattice centred{{}, lattice.first, lattice.second};
  const Design offsets = centred.points_on(neighbourhood_, SIZE_MAX / 2);
  const Indices steps(centred, offsets);
  const Indices places({point_at(points, 0), lattice.first, lattice.second}, points);

  // Each line of the map has a margin, so that no step wraps round onto a place.
  const long width = places.most[0] - places.least[0] + steps.most[0] + 1;
  std::vector<std::uint8_t> taken(width * (places.most[1] - places.least[1] + 1));
  for (const auto& [i, j] : places.pairs) {
    taken[i - places.least[0] + (j - places.least[1]) * width] = 1;
  }
  double total = lone_yield_ * static_cast<double>(places.pairs.size());
  for (std::size_t k = 0; k < steps.pairs.size(); ++k) {
    const auto [i, j] = steps.pairs[k];
    if (j < 0 || (j == 0 && i <= 0)) continue;  // Each pair counts once.
    const double loss = pair_loss(point_at(offsets, k));
    if (loss == 0) continue;
    unsigned pairs = 0;
    const auto stride = static_cast<std::size_t>(i + j * width);
    for (std::size_t at = stride; at < taken.size(); ++at) pairs += taken[at] & taken[at - stride];
    total -= loss * pairs;
  }
  return total;
}

void PairSurrogate::state(Archive& archive) {
  archive.field("lone", lone_);
  archive.field("lone_yield", lone_yield_);
  archive.field("losses", losses_);
  archive.field("pair", pair_);
}

}  // namespace skerry
