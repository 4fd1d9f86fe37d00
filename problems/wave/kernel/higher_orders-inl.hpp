// Highway compiles this once for each instruction set.
#if defined(SKERRY_WAVE_HIGHER_ORDERS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SKERRY_WAVE_HIGHER_ORDERS_INL
#undef SKERRY_WAVE_HIGHER_ORDERS_INL
#else
#define SKERRY_WAVE_HIGHER_ORDERS_INL
#endif

#include <array>
#include <cstdlib>
#include <vector>

#include "wave/kernel/pair_weights-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace skerry::wave::HWY_NAMESPACE {

/// The rest of G, where the receiver's order μ or the source's order m is 2 or 3. These matter only
/// in short waves, so their near field is left out. Each entry is then the sum of two harmonics:
/// travelling waves of orders μ - m and μ + m, times a cosine or sine of that multiple of the
/// bearing.
class HigherOrders {
 public:
  HigherOrders(Slots slots, std::size_t headings)
      : slots_(slots),
        entries_(list_entries(slots.unknowns)),
        weights_(slots, headings, slots.unknowns, entries_.size()) {}

  /// Writes -G below the diagonal, and zeros on it.
  HWY_NOINLINE void assemble(const CouplingFit& fit, const BuoyPairs& pairs, Panels matrix) const {
    for (std::size_t group = 0; group < slots_.groups(); ++group) {
      for (std::size_t j = slots_.first_row() / slots_.unknowns; j < (group + 1) * kLanes; ++j) {
        assemble_source(fit, pairs.geometry(group, j), group, matrix.from(0, slots_.unknowns * j));
      }
    }
  }

  /// As MotionBlocks::assemble_source.
  HWY_INLINE void assemble_source(const CouplingFit& fit, const PairGeometry& pair,
                                  std::size_t group, Panels columns) const {
    const Harmonics harmonics = find_harmonics(fit, pair);
    for (const Entry& entry : entries_) {
      Complexes sum{splat(0), splat(0)};
      for (const Term& term : entry.terms) {
        const Complexes turn = harmonics.turns[term.order];
        sum = minus(sum, times(harmonics.waves[term.order],
                               splat(term.factor) * (entry.has_sines ? turn.im : turn.re)));
      }
      HWY_ALIGN float parts[kComplexes];
      store(sum, parts);
      scatter_entries(parts, slots_, group, entry.receiver, columns.from(0, entry.source));
    }
  }

  /// As MotionBlocks::differentiate.
  HWY_NOINLINE void differentiate(const CouplingFit& fit, const float* adjoint,
                                  const float* solution, std::size_t width, BuoyPairs& pairs) {
    weights_.pack(adjoint, solution, width, [&](auto gather, auto set) HWY_ATTR {
      for (std::size_t a = 0; a < slots_.unknowns; ++a) {
        const Complexes waves = gather(a);
        set(a, waves, waves);
      }
    });
    for (std::size_t j = round_down(slots_.first, kTile); j < slots_.end; j += kTile) {
      for (std::size_t e = 0; e < entries_.size(); ++e)
        weights_.multiply(e, entries_[e].receiver, entries_[e].source, j);
      for (std::size_t at = j / kLanes * kTile; at < slots_.groups() * kTile; ++at)
        add_slopes(fit, pairs, at / kTile, j + at % kTile);
    }
  }

 private:
  struct Term {
    int order;
    float factor;
  };

  struct Entry {
    std::size_t receiver;
    std::size_t source;
    bool has_sines;
    std::array<Term, 2> terms;
  };

  /// By order q; the slopes need one more than the entries do.
  struct Harmonics {
    Complexes waves[2 * kMaxDegree + 2];
    Complexes turns[2 * kMaxDegree + 2];  // exp(iqβ)
  };

  /// From the product formulas of sines and cosines, and H(-q) = (-1)^q H(q).
  static std::vector<Entry> list_entries(std::size_t unknowns) {
    const auto sign = [](bool negative) { return negative ? -1.0F : 1.0F; };
    std::vector<Entry> entries;
    for (std::size_t b = 0; b < unknowns; ++b) {
      for (std::size_t a = b < kMotions ? kMotions : 0; a < unknowns; ++a) {
        const int m = order_of(b);
        const int q = order_of(a) - m;
        const bool has_sines = is_sine(a) != is_sine(b);
        const float difference =
            sign(has_sines && is_sine(b)) * sign(q < 0 && (q % 2 != 0) != has_sines);
        const float sum = sign(is_sine(a) && is_sine(b)) * sign(m % 2 != 0);
        entries.push_back(
            {a, b, has_sines, {{{std::abs(q), difference / 2}, {q + 2 * m, sum / 2}}}});
      }
    }
    return entries;
  }

  [[nodiscard]] HWY_NOINLINE Harmonics find_harmonics(const CouplingFit& fit,
                                                      const PairGeometry& pair) const {
    const PairCoupling coupling(fit, pair);
    Harmonics harmonics{{coupling.wave(0), coupling.wave(1)},
                        {{splat(1), splat(0)}, {pair.cosine, pair.sine}}};
    for (std::size_t q = 1; q < slots_.unknowns; ++q) {
      const Vector step = coupling.inverse_phase() * splat(static_cast<float>(2 * q));
      harmonics.waves[q + 1] = minus(times(harmonics.waves[q], step), harmonics.waves[q - 1]);
      harmonics.turns[q + 1] = times(harmonics.turns[q], harmonics.turns[1]);
    }
    return harmonics;
  }

  void add_slopes(const CouplingFit& fit, BuoyPairs& pairs, std::size_t group,
                  std::size_t source) const {
    const Harmonics harmonics = find_harmonics(fit, pairs.geometry(group, source));
    Vector by_distance = splat(0);
    Complexes by_bearing{splat(0), splat(0)};  // By its cosine, and by its sine.
    for (std::size_t e = 0; e < entries_.size(); ++e) {
      const bool has_sines = entries_[e].has_sines;
      for (const auto [q, factor] : entries_[e].terms) {
        const Complexes weight = times(weights_.negated(e, group, source), splat(factor));
        const Complexes below =
            q > 0 ? harmonics.waves[q - 1] : times(harmonics.waves[1], splat(-1));
        by_distance += real_of_product(weight, minus(below, harmonics.waves[q + 1])) *
                       (has_sines ? harmonics.turns[q].im : harmonics.turns[q].re);
        if (q == 0) continue;
        const Complexes turn = harmonics.turns[q - 1];
        const Vector size =
            real_of_product(weight, harmonics.waves[q]) * splat(static_cast<float>(q));
        by_bearing = plus(by_bearing, times(has_sines ? Complexes{turn.im, turn.re}
                                                      : Complexes{turn.re, hn::Neg(turn.im)},
                                            size));
      }
    }
    pairs.subtract_slopes(group, source, by_distance * splat(fit.wavenumber / 2), by_bearing.re,
                          by_bearing.im);
  }

  Slots slots_;
  std::vector<Entry> entries_;
  PairWeights weights_;
};

}  // namespace skerry::wave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
