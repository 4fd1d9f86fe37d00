#include "layout/sequential/place_sampler.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "parts/geometry.hpp"

namespace skerry {

void PlaceSampler::begin(std::size_t samples, const std::function<Point()>& draw) {
  best_ = {};
  for (std::size_t tries = 0; tries < 1000 + 20 * samples && angles_.size() < samples; ++tries) {
    queue(draw());
  }
}

void PlaceSampler::begin_anywhere(std::size_t samples, Random& random) {
  begin(samples, [&] { return layout_.site().random_point(random); });
}

void PlaceSampler::begin_farthest(Random& random) {
  const Site& site = layout_.site();
  Point farthest;
  double most = -1;
  for (int tries = 0; tries < 400; ++tries) {
    const Point place = tries % 2 == 0 ? site.random_point(random)
                                       : site.border_point(random.uniform(0, site.border_length()));
    double room = std::numeric_limits<double>::infinity();
    for (std::size_t i = 0; i < editor_.count(); ++i) {
      room = std::min(room, squared_distance(place, editor_.point(i)));
    }
    if (room <= most) continue;
    most = room;
    farthest = place;
  }
  best_ = {};
  queue(farthest);
}

void PlaceSampler::begin_symmetric(double band, Random& random) {
  best_ = {};
  band_ = band;
  const double pitch = 360 / static_cast<double>(fan_.directions);
  for (std::size_t i = fan_.directions; i-- > 0;) aim(pitch * static_cast<double>(i), random);
  refines_ = is_busy();
  if (!is_busy()) begin_anywhere(1, random);
}

void PlaceSampler::keep_most_promising(const std::function<double(Point)>& promise) {
  std::vector<double> promises(angles_.size());
  for (std::size_t i = 0; i < promises.size(); ++i) promises[i] = promise(point_at(places_, i));
  const std::size_t most = std::max_element(promises.begin(), promises.end()) - promises.begin();
  places_ = {places_[2 * most], places_[2 * most + 1]};
  angles_ = {angles_[most]};
  refines_ = false;
}

void PlaceSampler::aim(double degrees, Random& random) {
  const double metres = layout_.spacing() * random.uniform(1, 1 + band_);
  queue(towards(editor_.point(editor_.count() - 1), radians(degrees), metres), degrees);
}

void PlaceSampler::queue(Point place, double degrees) {
  if (!editor_.is_free(place, editor_.count())) return;
  places_.insert(places_.end(), {place.x, place.y});
  angles_.push_back(degrees);
}

const Solution& PlaceSampler::step(Evaluator& evaluator, Random& random) {
  const auto own = std::span(editor_.current().design).last(layout_.own_variables());
  const Solution& sample = editor_.try_add(point_at(places_, angles_.size() - 1), evaluator, own);
  if (better(sample, best_)) {
    best_ = sample;
    best_angle_ = angles_.back();
  }
  angles_.pop_back();
  places_.resize(2 * angles_.size());
  if (is_busy() || !std::exchange(refines_, false)) return sample;
  for (const double turn : {fan_.turn, -fan_.turn}) aim(best_angle_ + turn, random);
  return sample;
}

void PlaceSampler::state(Archive& archive) {
  archive.field("places", places_);
  archive.field("angles", angles_);
  archive.field("band", band_);
  archive.field("refines", refines_);
  archive.field("best", best_);
  archive.field("best_angle", best_angle_);
}

void require_spacing(const Options& options, const Problem& problem) {
  if (problem.layout() == nullptr || problem.layout()->spacing() <= 0) {
    options.fail("algorithm",
                 "placing points in turn needs a spacing above 0; choose another algorithm");
  }
}

}  // namespace skerry
