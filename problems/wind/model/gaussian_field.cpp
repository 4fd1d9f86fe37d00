#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>

#include "wind/model/wake_field.hpp"
#include "wind/model/wind_axes.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "wind/model/gaussian_field.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.
#include <hwy/highway.h>

#include "wind/model/gaussian_wakes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace skerry::wind::HWY_NAMESPACE {
namespace {

/// One vector of a pair's axes, kept between the two passes of a gradient.
struct Taped {
  std::array<double, kLanes> east;  ///< The squared deficit's slopes against the pair's offset.
  std::array<double, kLanes> north;
  std::uint32_t other;
  std::uint32_t axis;
};

/// A longer tape would not stay in cache, so pairs beyond it are worked out again.
constexpr std::size_t kTapeLength = (std::size_t{8} << 20U) / sizeof(Taped);

class GaussianField final : public WakeField {
 public:
  explicit GaussianField(std::shared_ptr<const GaussianWakes> wakes)
      : wakes_(std::move(wakes)), axes_(wakes_->axes()), cells_(2 * axes_), own_(cells_) {}

  [[nodiscard]] std::unique_ptr<WakeField> sibling() const override {
    return std::make_unique<GaussianField>(wakes_);
  }

  FieldScore assign(std::span<const Hub> hubs) override { return assign_widened(hubs, 1, {}); }

  FieldScore assign_widened(std::span<const Hub> hubs, double widening,
                            std::span<double> gradient) override {
    places_.resize(hubs.size());
    for (std::size_t i = 0; i < hubs.size(); ++i) places_[i] = hubs[i].place;
    squares_.assign(hubs.size() * cells_, 0);
    energies_.resize(squares_.size());
    vacant_ = kNone;
    tape_.clear();
    tape_ends_.clear();

    FieldScore score;
    for (std::size_t i = 0; i < hubs.size(); ++i) {
      score.nearest = std::min(score.nearest, nearest_to(places_[i], i));
      if (gradient.empty() || tape_.size() > kTapeLength) {
        add_pairs<false>(i, widening);
      } else {
        add_pairs<true>(i, widening);
        tape_ends_.push_back(tape_.size());
      }
    }
    for (std::size_t i = 0; i < hubs.size(); ++i) {
      score.energy += price(&squares_[i * cells_], &energies_[i * cells_]);
    }
    energy_ = score.energy;
    if (!gradient.empty()) find_gradient(widening, gradient);
    return score;
  }

  double vacate(std::size_t slot) override {
    vacant_ = slot;
    return energy_ += exchange_wakes<-1>(places_[slot]) - energy_of(slot);
  }

  FieldScore probe(const Hub& hub) override {
    const double change = exchange_wakes<0>(hub.place);
    return {energy_ + change + price(own_.data(), own_.data()),
            nearest_to(hub.place, places_.size())};
  }

  void fill(std::size_t slot, const Hub& hub) override {
    energy_ += exchange_wakes<1>(hub.place);
    if (slot == places_.size()) resize(slot + 1);
    places_[slot] = hub.place;
    vacant_ = kNone;
    std::copy(own_.begin(), own_.end(), &squares_[slot * cells_]);
    energy_ += price(own_.data(), &energies_[slot * cells_]);
  }

  void close(std::size_t slot) override {
    const std::size_t last = places_.size() - 1;
    if (slot != last) {
      places_[slot] = places_[last];
      std::copy_n(&squares_[last * cells_], cells_, &squares_[slot * cells_]);
      std::copy_n(&energies_[last * cells_], cells_, &energies_[slot * cells_]);
    }
    resize(last);
    vacant_ = kNone;
  }

  [[nodiscard]] std::vector<double> energies() const override {
    std::vector<double> each(places_.size());
    for (std::size_t slot = 0; slot < each.size(); ++slot) each[slot] = energy_of(slot);
    return each;
  }

 private:
  static constexpr std::size_t kNone = ~std::size_t{0};

  void resize(std::size_t count) {
    places_.resize(count);
    squares_.resize(count * cells_);
    energies_.resize(count * cells_);
  }

  [[nodiscard]] double energy_of(std::size_t slot) const {
    const double* first = &energies_[slot * cells_];
    return std::accumulate(first, first + cells_, 0.0);
  }

  [[nodiscard]] double nearest_to(Point place, std::size_t count) const {
    double nearest = HUGE_VAL;
    for (std::size_t other = 0; other < count; ++other) {
      if (other != vacant_) nearest = std::min(nearest, squared_distance(place, places_[other]));
    }
    return nearest;
  }

  /// Writes the energies of one turbine's cells, and returns their sum.
  double price(const double* squares, double* energies) const {
    Vector sum = all(0);
    for (std::size_t axis = 0; axis < axes_; axis += kLanes) {
      for (const bool against : {false, true}) {
        const std::size_t cell = against ? axes_ + axis : axis;
        const Vector energy = wakes_->energy(load(squares + cell), axis, every(against));
        store(energy, energies + cell);
        sum += energy;
      }
    }
    return sum_of(sum);
  }

  // The wind along an axis meets a turbine's first cells, and the wind against it the second.
  [[nodiscard]] HWY_INLINE Vector read(const double* cell, Mask against) const {
    return hn::IfThenElse(against, load(cell + axes_), load(cell));
  }

  HWY_INLINE void write(Vector value, double* cell, Mask against) const {
    store(hn::IfThenElse(against, load(cell), value), cell);
    store(hn::IfThenElse(against, value, load(cell + axes_)), cell + axes_);
  }

  HWY_INLINE void add(Vector value, double* cell, Mask against) const {
    store(load(cell) + hn::IfThenZeroElse(against, value), cell);
    store(load(cell + axes_) + hn::IfThenElseZero(against, value), cell + axes_);
  }

  /// The wakes between turbine `i` and those before it.
  template <bool kTapes>
  void add_pairs(std::size_t i, double widening) {
    double* squares = squares_.data();
    const auto visit = [&](std::size_t other, std::size_t axis, const PairWake& wake) HWY_ATTR {
      add(wake.square, squares + i * cells_ + axis, hn::Not(wake.leads));
      add(wake.square, squares + other * cells_ + axis, wake.leads);
      if constexpr (kTapes) tape(other, axis, wake);
    };
    wakes_->for_each_wake<kTapes>(places_[i], std::span(places_).first(i), kNone, widening, visit);
  }

  HWY_INLINE void tape(std::size_t other, std::size_t axis, const PairWake& wake) {
    Taped taped;
    store(wake.east_slope, taped.east.data());
    store(wake.north_slope, taped.north.data());
    taped.other = static_cast<std::uint32_t>(other);
    taped.axis = static_cast<std::uint32_t>(axis);
    tape_.push_back(taped);
  }

  /// The change in the others' energy as a turbine at `place` comes (1), goes (-1) or is only
  /// tried (0). Leaves that turbine's sums in `own_`.
  template <int kWay>
  double exchange_wakes(Point place) {
    std::fill(own_.begin(), own_.end(), 0);
    Vector change = all(0);
    const auto visit = [&](std::size_t other, std::size_t axis, const PairWake& wake) HWY_ATTR {
      double* square_cell = &squares_[other * cells_ + axis];
      double* energy_cell = &energies_[other * cells_ + axis];
      const Vector before = read(square_cell, wake.leads);
      const Vector square = kWay < 0 ? before - wake.square : before + wake.square;
      const Vector energy = wakes_->energy(square, axis, wake.leads);
      change += energy - read(energy_cell, wake.leads);
      if constexpr (kWay >= 0) add(wake.square, &own_[axis], hn::Not(wake.leads));
      if constexpr (kWay != 0) {
        write(square, square_cell, wake.leads);
        write(energy, energy_cell, wake.leads);
      }
    };
    wakes_->for_each_wake<false>(place, places_, vacant_, 1, visit);
    return sum_of(change);
  }

  void find_gradient(double widening, std::span<double> gradient) {
    // From here on each cell's energy is replaced by its slope against the cell's sum.
    double* slopes = energies_.data();
    for (std::size_t cell = 0; cell < squares_.size(); cell += kLanes) {
      const bool against = cell % cells_ >= axes_;
      store(wakes_->energy_slope(load(&squares_[cell]), cell % axes_, against), slopes + cell);
    }
    pulls_.assign(2 * kLanes * places_.size(), 0);
    for (std::size_t i = 0; i < places_.size(); ++i) {
      std::size_t first = i > 0 && i < tape_ends_.size() ? tape_ends_[i - 1] : 0;
      if (i >= tape_ends_.size()) {
        tape_.clear();
        const auto visit = [&](std::size_t other, std::size_t axis, const PairWake& wake)
                               HWY_ATTR { tape(other, axis, wake); };
        wakes_->for_each_wake<true>(places_[i], std::span(places_).first(i), kNone, widening,
                                    visit);
      }
      Vector east = all(0);
      Vector north = all(0);
      for (const std::size_t end = i < tape_ends_.size() ? tape_ends_[i] : tape_.size();
           first < end; ++first) {
        const Taped& taped = tape_[first];
        const Mask leads = wakes_->downwind(places_[i], places_[taped.other], taped.axis) > all(0);
        const Vector slope = read(slopes + i * cells_ + taped.axis, hn::Not(leads)) +
                             read(slopes + taped.other * cells_ + taped.axis, leads);
        double* pull = &pulls_[2 * kLanes * taped.other];
        east = hn::MulAdd(slope, load(taped.east.data()), east);
        north = hn::MulAdd(slope, load(taped.north.data()), north);
        store(hn::NegMulAdd(slope, load(taped.east.data()), load(pull)), pull);
        store(hn::NegMulAdd(slope, load(taped.north.data()), load(pull + kLanes)), pull + kLanes);
      }
      store(east, &pulls_[2 * kLanes * i]);
      store(north, &pulls_[2 * kLanes * i + kLanes]);
    }
    for (std::size_t i = 0; i < 2 * places_.size(); ++i) {
      gradient[i] = sum_of(load(&pulls_[kLanes * i]));
    }
  }

  std::shared_ptr<const GaussianWakes> wakes_;
  std::size_t axes_;
  std::size_t cells_;  ///< Of one turbine.
  std::vector<Point> places_;
  std::size_t vacant_ = kNone;
  double energy_ = 0;
  Cells squares_;
  Cells energies_;
  Cells own_;

  std::vector<Taped> tape_;
  std::vector<std::size_t> tape_ends_;  ///< Of each turbine whose pairs are on it.
  Cells pulls_;                         ///< The gradient, before its lanes are added up.
};

}  // namespace

std::unique_ptr<WakeField> make_gaussian(const Plant& plant, std::size_t most) {
  return std::make_unique<GaussianField>(std::make_shared<const GaussianWakes>(plant, most));
}

}  // namespace skerry::wind::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace skerry::wind {

HWY_EXPORT(make_gaussian);

std::unique_ptr<WakeField> make_gaussian_field(const Plant& plant, std::size_t most) {
  return HWY_DYNAMIC_DISPATCH(make_gaussian)(plant, most);
}

}  // namespace skerry::wind
#endif
