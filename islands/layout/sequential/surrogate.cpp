#include "layout/sequential/surrogate.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "learning/scale.hpp"

namespace skerry {
namespace {

constexpr std::size_t kFeatures = 3;
/// One record in this many validates.
constexpr std::size_t kHeldEvery = 5;
constexpr std::size_t kPatience = 10;

enum Hyper : std::size_t { kBatch, kRateExponent, kEpochs, kLayers, kWidths };

std::size_t whole(double value) { return static_cast<std::size_t>(std::lround(value)); }

/// The thesis's ranges, but for the two that the settings limit.
std::vector<Variable> hyper_parameters(const Surrogate::Settings& settings) {
  const auto epochs = static_cast<double>(settings.max_epochs);
  const Variable width{"width", 10, static_cast<double>(settings.max_width)};
  return {{"batch", 5, 100},
          {"rate_exponent", 1, 4},
          {"epochs", std::min(50.0, epochs / 2), epochs},
          {"layers", 1, 2},
          width,
          width};
}

}  // namespace

void Surrogate::Settings::declare(Options& options) {
  options.number("neighbours", neighbours, {1, 100},
                 {"The LSTM reads this many of the points nearest to a place."});
  options.number("memory", memory, {10, 1e5}, {"It learns from this many of the latest samples."});
  options.number("wolves", wolves, {3, 100}, {"Size of the pack that tunes it."});
  options.number("generations", generations, {2, 100}, {"Of that pack, each time."});
  options.number("max_width", max_width, {10, 500}, {"The most units in a layer."});
  options.number("max_epochs", max_epochs, {2, 1e4}, {"The most passes of a training."});
}

Surrogate::Tuning::Tuning(Surrogate& surrogate)
    : Problem(hyper_parameters(surrogate.settings_), {{"error"}}), surrogate_(surrogate) {}

double Surrogate::Tuning::evaluate(std::span<const double> design, std::span<double> objectives) {
  objectives[0] = surrogate_.train(design).error;
  return 0;
}

Surrogate::Surrogate(const Settings& settings, const LayoutEditor& editor, double spacing)
    : settings_(settings), editor_(editor), spacing_(spacing), tuning_(*this) {
  new_pack();
}

/// The nearest point comes last, and zeros stand for those that are lacking. Each is given by the
/// inverse of its distance in spacings, alone and along each axis, so that far ones fade out.
std::vector<float> Surrogate::sequence(Point place) const {
  const auto distance = [&](std::size_t i) { return squared_distance(editor_.point(i), place); };
  std::vector<std::size_t> points(editor_.count());
  std::iota(points.begin(), points.end(), 0);
  std::ranges::stable_sort(points, {}, distance);
  points.resize(std::min(points.size(), settings_.neighbours));
  std::vector<float> values(settings_.neighbours * kFeatures);
  auto value = values.rbegin();
  for (const std::size_t i : points) {
    const Point other = editor_.point(i);
    for (const double length : {other.x - place.x, other.y - place.y, std::sqrt(distance(i))}) {
      *value++ = static_cast<float>(2 * spacing_ * length / distance(i));
    }
  }
  return values;
}

void Surrogate::record(Point place, double gain) {
  const std::vector<float> values = sequence(place);
  sequences_.insert(sequences_.end(), values.begin(), values.end());
  gains_.push_back(gain);
}

bool Surrogate::has_enough_records() const { return gains_.size() >= 2 * kHeldEvery; }

void Surrogate::freeze_records() {
  frozen_ = std::min(gains_.size(), settings_.memory);
  const auto keep_last = [](auto& values, std::size_t count) {
    values.erase(values.begin(), values.end() - static_cast<std::ptrdiff_t>(count));
  };
  keep_last(gains_, frozen_);
  keep_last(sequences_, frozen_ * settings_.neighbours * kFeatures);
}

void Surrogate::new_pack() {
  pack_ = std::make_unique<Gwo>(Gwo::Settings{settings_.wolves, settings_.generations}, tuning_);
}

double Surrogate::tune(Random& random) {
  if (!std::exchange(is_tuning_, true)) {
    freeze_records();
    new_pack();
    seed_ = random();
    best_wolf_ = {};
  }
  Evaluator evaluator(tuning_, [&](const Solution& wolf, Evaluator::Kind /*kind*/) {
    if (better(wolf, best_wolf_)) best_wolf_ = wolf;
  });
  evaluator.set_room(1);
  pack_->step(evaluator, random);
  return seconds_;
}

double Surrogate::retrain(Random& random) {
  is_tuning_ = false;
  freeze_records();
  network_ = train(best_wolf_.failed() ? tuning_.random_design(random) : best_wolf_.design).network;
  return seconds_;
}

learning::Trained Surrogate::train(std::span<const double> design) {
  const auto scale = learning::Scale::of(std::span(gains_).first(frozen_));
  std::vector<learning::Sample> training;
  std::vector<learning::Sample> held;
  for (std::size_t i = 0; i < frozen_; ++i) {
    (i % kHeldEvery == 0 ? held : training)
        .push_back({i * settings_.neighbours, scale.applied(gains_[i])});
  }

  learning::Shape shape{kFeatures, settings_.neighbours, {}};
  for (std::size_t layer = 0; layer < whole(design[kLayers]); ++layer) {
    shape.widths.push_back(whole(design[kWidths + layer]));
  }
  const learning::Regimen regimen{.rate = std::pow(10, -design[kRateExponent]),
                                  .batch = whole(design[kBatch]),
                                  .epochs = whole(design[kEpochs]),
                                  .patience = kPatience,
                                  .seed = seed_};
  learning::Trained trained = learning::train(shape, regimen, {sequences_, training, held});
  seconds_ = static_cast<double>(trained.epochs) *
             learning::epoch_seconds(shape, regimen.batch, training.size(), held.size());
  return trained;
}

double Surrogate::estimate(Point place) const {
  const learning::Sample only;
  return learning::predict(network_, sequence(place), {&only, 1})[0];
}

void Surrogate::state(Archive& archive) {
  archive.field("sequences", sequences_);
  archive.field("gains", gains_);
  archive.field("frozen", frozen_);
  archive.field("seed", seed_);
  archive.field("is_tuning", is_tuning_);
  archive.field("best_wolf", best_wolf_);
  archive.field("network", network_);
  archive.field("pack", *pack_);
}

}  // namespace skerry
