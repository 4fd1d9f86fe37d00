// Highway compiles this once for each instruction set.
#if defined(SKERRY_WAVE_EDIT_KERNEL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SKERRY_WAVE_EDIT_KERNEL_INL
#undef SKERRY_WAVE_EDIT_KERNEL_INL
#else
#define SKERRY_WAVE_EDIT_KERNEL_INL
#endif

#include <array>
#include <complex>
#include <optional>
#include <span>
#include <vector>

#include "wave/kernel/higher_orders-inl.hpp"
#include "wave/kernel/incident_waves-inl.hpp"
#include "wave/kernel/kept_factors-inl.hpp"
#include "wave/kernel/motion_blocks-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace skerry::wave::HWY_NAMESPACE {

/// The complex symmetric block of one buoy's unknowns, which it inverts.
class BuoyBlock {
 public:
  using Entry = std::complex<float>;
  static constexpr std::size_t kMostUnknowns = 2 * kMaxDegree + 1;

  /// Written out, since std::complex tests each product for NaN.
  static HWY_INLINE Entry product(Entry a, Entry b) {
    return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
  }

  Entry& operator()(std::size_t row, std::size_t column) { return entries_[row][column]; }

  /// By Gauss-Jordan elimination, which needs no pivoting for SymmetricSystem's reason.
  HWY_INLINE void invert(std::size_t size) {
    for (std::size_t pivot = 0; pivot < size; ++pivot) {
      auto& lead = entries_[pivot];
      const Entry inverse = std::conj(lead[pivot]) / std::norm(lead[pivot]);
      lead[pivot] = 1;
      for (std::size_t c = 0; c < size; ++c) lead[c] = product(lead[c], inverse);
      for (std::size_t r = 0; r < size; ++r) {
        if (r == pivot) continue;
        const Entry factor = entries_[r][pivot];
        entries_[r][pivot] = 0;
        for (std::size_t c = 0; c < size; ++c) entries_[r][c] -= product(factor, lead[c]);
      }
    }
  }

 private:
  std::array<std::array<Entry, kMostUnknowns>, kMostUnknowns> entries_{};
};

/// With A y = r for the base, and J the rows of the lifted buoy:
///
///     lift:   C = A⁻¹ in the columns J,   N = C C_J⁻¹,   y' = y - N y_J
///     probe:  Z = A⁻¹a - N (A⁻¹a)_J,   x = (1/σ - aᵀZ)⁻¹ (r - aᵀy'),   y'' = y' - Z x
///
/// Here a is the new buoy's column of A, x the waves that it emits and y'' those of the others.
/// Neither step changes what was kept of the base, so no rounding carries over between edits.
template <std::size_t kUnknowns>
class VectorEditKernel final : public EditKernel {
 public:
  VectorEditKernel(Slots slots, std::span<const double> headings)
      : slots_(slots),
        headings_(headings.size()),
        top_(slots.first_row() / kLanes),
        end_(slots.rows() / kLanes),
        motion_blocks_(slots, 1),
        incident_(kUnknowns, headings),
        geometry_(slots.groups()),
        advances_(incident_.width()),
        arriving_(kUnknowns * incident_.width()),
        column_(end_, kColumns),
        reply_(end_, kColumns),
        products_(round_up(std::max(headings_, kColumns), kLanes) / kLanes, kColumns),
        emitted_(1 + kUnknowns / kLanes, std::max(headings_, kUnknowns)) {
    if (kUnknowns > kMotions) higher_orders_.emplace(slots, 1);
  }

  /// Forgets the frequencies kept so far. Phases are measured from `origin`.
  void start(const std::vector<Point>& points, Point origin) {
    kept_ = 0;
    points_ = points;
    origin_ = origin;
  }

  /// `solution` has rows as IncidentWaves does, and `gains` are by order.
  void keep(const SymmetricSystem& system, const float* solution, std::span<const float> gains) {
    if (kept_ == frequencies_.size()) frequencies_.emplace_back(slots_, headings_);
    Frequency& frequency = frequencies_[kept_++];
    frequency.factors.copy(system);
    for (std::size_t row = first_row_of(0); row < slots_.rows(); ++row) {
      const std::size_t buoy = row / kUnknowns - slots_.first;
      const int order = order_of(row % kUnknowns);
      *frequency.gains.at(row) = order < 2 ? gains[2 * buoy + order] : 0;
      const float* waves = solution + row * incident_.width();
      for (std::size_t h = 0; h < headings_; ++h) {
        frequency.waves.set(row, h, {waves[2 * h], waves[2 * h + 1]});
      }
    }
  }

  void lift(std::size_t buoy) override {
    lifted_ = buoy;
    if (!has_lifted()) return;
    for (std::size_t f = 0; f < kept_; ++f) {
      Frequency& frequency = frequencies_[f];
      reply_.clear();
      for (std::size_t a = 0; a < kUnknowns; ++a) reply_.set(first_row_of(buoy) + a, a, 1);
      solve_reply(frequency);
      BuoyBlock block;
      for_each_entry([&](std::size_t a, std::size_t b) {
        block(a, b) = reply_.get(first_row_of(buoy) + a, b);
      });
      block.invert(kUnknowns);
      for_each_entry([&](std::size_t a, std::size_t b) { emitted_.set(a, b, -block(a, b)); });
      frequency.influence.clear();
      subtract(frequency.influence, reply_, kUnknowns, frequency.influence);
      cancel_lifted(frequency, frequency.waves, headings_, frequency.rest);
    }
  }

  double without(std::size_t index) override {
    const Frequency& frequency = frequencies_[index];
    return weigh(frequency,
                 [](Complexes waves, std::size_t, std::size_t) HWY_ATTR { return waves; });
  }

  void aim(Point place) override {
    for (std::size_t group = 0; group < slots_.groups(); ++group) {
      HWY_ALIGN float offsets[kComplexes] = {};
      HWY_ALIGN float counts[kLanes] = {};
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        const std::size_t slot = group * kLanes + lane;
        if (slot < slots_.first || slot - slots_.first == lifted_) continue;
        offsets[lane] = static_cast<float>(points_[slot - slots_.first].x - place.x);
        offsets[kLanes + lane] = static_cast<float>(points_[slot - slots_.first].y - place.y);
        counts[lane] = 1;
      }
      geometry_.set(group,
                    pair_geometry(load(offsets), load(offsets + kLanes), load(counts) > splat(0)));
    }
    for (std::size_t v = 0; v < incident_.width(); v += kLanes) {
      store(incident_.advance(origin_, place, v), advances_.at(v));
    }
  }

  double probe(std::size_t index, const KernelFrequency& constants,
               std::span<const std::complex<float>> inverse_strengths,
               std::span<const float> gains) override {
    const Frequency& frequency = frequencies_[index];
    find_reply(frequency, constants.coupling);
    BuoyBlock block;
    find_products(reply_, kUnknowns);
    for_each_entry([&](std::size_t a, std::size_t b) { block(a, b) = products_.get(b, a); });
    for (std::size_t a = 0; a < kUnknowns; ++a) {
      block(a, a) += constants.inverse_strength(order_of(a), inverse_strengths);
    }
    block.invert(kUnknowns);
    const double own = find_emitted(frequency, constants, block, gains);
    return own + weigh(frequency, [&](Complexes waves, std::size_t p, std::size_t h)
                                      HWY_ATTR { return less_emitted(waves, reply_, p, h); });
  }

 private:
  using Entry = BuoyBlock::Entry;

  /// Room for a buoy's columns, in whole batches both of sides and of tiles.
  static constexpr std::size_t kColumns =
      std::max(round_up(kUnknowns, kSides), round_up(kUnknowns, kTile));

  /// A matrix in panels that starts as zeros.
  class Columns {
   public:
    Columns(std::size_t panels, std::size_t columns)
        : storage_(panels * columns * kComplexes), panels_{storage_.at(0), columns * kComplexes} {
      clear();
    }

    void clear() { storage_.clear(); }
    [[nodiscard]] const Panels* operator->() const { return &panels_; }
    [[nodiscard]] Entry get(std::size_t row, std::size_t column) const {
      const float* entry = panels_.entry(row, column);
      return {entry[0], entry[kLanes]};
    }
    void set(std::size_t row, std::size_t column, Entry value) {
      float* entry = panels_.entry(row, column);
      entry[0] = value.real();
      entry[kLanes] = value.imag();
    }

   private:
    Buffer storage_;
    Panels panels_;
  };

  struct Frequency {
    Frequency(const Slots& slots, std::size_t headings)
        : factors(slots.first_row(), slots.rows()),
          gains(slots.rows()),
          waves(slots.rows() / kLanes, round_up(headings, kTile)),
          rest(slots.rows() / kLanes, round_up(headings, kTile)),
          influence(slots.rows() / kLanes, kUnknowns) {
      gains.clear();
    }

    KeptFactors factors;
    Buffer gains;       // By row.
    Columns waves;      // y
    Columns rest;       // y'
    Columns influence;  // N
  };

  template <class Action>
  static HWY_INLINE void for_each_entry(Action action) {
    for (std::size_t i = 0; i < kUnknowns * kUnknowns; ++i) action(i / kUnknowns, i % kUnknowns);
  }

  [[nodiscard]] bool has_lifted() const { return lifted_ < points_.size(); }
  [[nodiscard]] std::size_t first_row_of(std::size_t buoy) const {
    return kUnknowns * (slots_.first + buoy);
  }
  [[nodiscard]] const Columns& others(const Frequency& frequency) const {
    return has_lifted() ? frequency.rest : frequency.waves;
  }

  void solve_reply(const Frequency& frequency) {
    for (std::size_t a = 0; a < kUnknowns; a += kSides) frequency.factors.solve(reply_->from(0, a));
  }

  /// Takes from `waves` panel `p` of `spread` times column `c` of `emitted_`.
  [[nodiscard]] HWY_INLINE Complexes less_emitted(Complexes waves, const Columns& spread,
                                                  std::size_t p, std::size_t c) const {
    for (std::size_t a = 0; a < kUnknowns; ++a) {
      waves = minus_product(waves, load_complexes(spread->from(p, a).start),
                            splat_entry(emitted_->entry(a, c)));
    }
    return waves;
  }

  /// `to` = `from` - `spread` `emitted_`, in the first `count` columns.
  void subtract(const Columns& from, const Columns& spread, std::size_t count, Columns& to) const {
    for (std::size_t p = top_; p < end_; ++p) {
      for (std::size_t c = 0; c < count; ++c) {
        store(less_emitted(load_complexes(from->from(p, c).start), spread, p, c),
              to->from(p, c).start);
      }
    }
  }

  /// Turns solutions for the base into solutions for the base without the lifted buoy.
  void cancel_lifted(const Frequency& frequency, const Columns& from, std::size_t count,
                     Columns& to) {
    for (std::size_t a = 0; a < kUnknowns; ++a) {
      for (std::size_t c = 0; c < count; ++c)
        emitted_.set(a, c, from.get(first_row_of(lifted_) + a, c));
    }
    subtract(from, frequency.influence, count, to);
  }

  /// a and Z.
  void find_reply(const Frequency& frequency, const CouplingFit& coupling) {
    for (std::size_t group = 0; group < slots_.groups(); ++group) {
      const PairGeometry pair = geometry_.get(group);
      motion_blocks_.assemble_source(coupling, pair, group, column_->from(0));
      if (higher_orders_) higher_orders_->assemble_source(coupling, pair, group, column_->from(0));
    }
    std::copy(column_->from(top_).start, column_->from(end_).start, reply_->from(top_).start);
    solve_reply(frequency);
    if (has_lifted()) cancel_lifted(frequency, reply_, kUnknowns, reply_);
  }

  /// -`left`ᵀ a, for the first `count` columns of `left`.
  HWY_NOINLINE void find_products(const Columns& left, std::size_t count) {
    products_.clear();
    for (std::size_t c = 0; c < count; c += kTile) {
      for (std::size_t a = 0; a < kUnknowns; a += kSides) {
        subtract_dot_products(
            products_->entry(c, a), [&](std::size_t p) { return left->from(p, c).start; },
            column_->from(0, a), top_, end_);
      }
    }
  }

  /// x. Returns the new buoy's own gains times intensities.
  double find_emitted(const Frequency& frequency, const KernelFrequency& constants,
                      BuoyBlock& inverse, std::span<const float> gains) {
    incident_.tune(constants);
    for (std::size_t v = 0; v < incident_.width(); v += kLanes) {
      const Vector wave = incident_.heave(load(advances_.at(v)), v);
      for (std::size_t a = 0; a < kUnknowns; ++a) {
        store(incident_.shaped(wave, a, v), arriving_.at(a * incident_.width() + v));
      }
    }
    find_products(others(frequency), headings_);
    double sum = 0;
    for (std::size_t h = 0; h < headings_; ++h) {
      std::array<Entry, kUnknowns> arriving;
      for (std::size_t a = 0; a < kUnknowns; ++a) {
        const float* wave = arriving_.at(a * incident_.width() + 2 * h);
        arriving[a] = Entry(wave[0], wave[1]) + products_.get(h, a);
      }
      for (std::size_t a = 0; a < kUnknowns; ++a) {
        Entry wave = 0;
        for (std::size_t b = 0; b < kUnknowns; ++b)
          wave += BuoyBlock::product(inverse(a, b), arriving[b]);
        emitted_.set(a, h, wave);
        if (a < kMotions) sum += gains[order_of(a)] * std::norm(wave);
      }
    }
    return sum;
  }

  /// The other buoys' gains times intensities, for the waves `change(y', panel, heading)`.
  template <class Change>
  [[nodiscard]] HWY_NOINLINE double weigh(const Frequency& frequency, Change change) const {
    const Columns& rest = others(frequency);
    Vector sum = splat(0);
    for (std::size_t p = top_; p < end_; ++p) {
      Complexes squares{splat(0), splat(0)};
      for (std::size_t h = 0; h < headings_; ++h) {
        const Complexes waves = change(load_complexes(rest->from(p, h).start), p, h);
        squares = {hn::MulAdd(waves.re, waves.re, squares.re),
                   hn::MulAdd(waves.im, waves.im, squares.im)};
      }
      sum = hn::MulAdd(squares.re + squares.im, load(frequency.gains.at(p * kLanes)), sum);
    }
    return sum_of(sum);
  }

  Slots slots_;
  std::size_t headings_;
  std::size_t top_;  // The first panel in use, and one past the last.
  std::size_t end_;
  MotionBlocks motion_blocks_;
  std::optional<HigherOrders> higher_orders_;
  IncidentWaves incident_;

  std::vector<Frequency> frequencies_;
  std::size_t kept_ = 0;
  std::vector<Point> points_;
  Point origin_;
  std::size_t lifted_ = 0;

  // Of the new buoy.
  StoredGeometry geometry_;
  Buffer advances_;
  Buffer arriving_;  // r
  Columns column_;   // a
  Columns reply_;    // Z
  Columns products_;
  Columns emitted_;  // x, or another factor with a row for each unknown.
};

}  // namespace skerry::wave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
