#include "water/hydraulics/loop_kernel.hpp"

#include <algorithm>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "water/hydraulics/loop_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "water/hydraulics/ldl-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace skerry::water::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
constexpr hn::CappedTag<double, kLanes> kReal;
constexpr hn::RebindToSigned<decltype(kReal)> kWhole;
using Vector = hn::Vec<decltype(kReal)>;
constexpr std::size_t kWidth = hn::MaxLanes(kReal);

constexpr int kMostIterations = 100;
/// Darcy-Weisbach starts with these steps at a fixed friction factor, which need no logarithm. On
/// Balerma they save three of seven exact ones.
constexpr int kRoughIterations = 3;
constexpr double kUsualFactor = 0.015;
constexpr double kClosure = 1e-6;  // ft.
/// Inside a power, so that the matrix stays definite at zero flow.
constexpr double kLeastFlow = 1e-7;
/// Adding it leaves a small whole number in the low bits of a double.
constexpr double kRounder = 0x1.8p52;

HWY_INLINE Vector all(double value) { return hn::Set(kReal, value); }

/// Horner's rule on the even and odd terms apart, which halves the chain of dependent operations.
template <std::size_t kTerms>
HWY_INLINE Vector polynomial(Vector x, const std::array<double, kTerms>& terms) {
  const Vector square = x * x;
  Vector odd = all(terms[kTerms - 1]);
  Vector even = all(terms[kTerms - 2]);
  for (std::size_t i = kTerms - 2; i > 0; i -= 2) {
    odd = hn::MulAdd(odd, square, all(terms[i - 1]));
    even = hn::MulAdd(even, square, all(terms[i - 2]));
  }
  return hn::MulAdd(odd, x, even);
}

/// Of a positive normal number, to 1e-12, with no division.
HWY_INLINE Vector logarithm(Vector x) {
  // Interpolates log(1 + t) / t at Chebyshev nodes, for 1 + t from sqrt(1/2) to sqrt(2).
  constexpr std::array kTerms{0.9999999999980863,   -0.4999999999296926, 0.33333333479594524,
                              -0.2500000204873301,  0.19999982957623236, -0.16666490107153437,
                              0.1428636612257736,   -0.1250664162217291, 0.11102988928189421,
                              -0.09878959460323965, 0.09054488483064455, -0.09342918729234945,
                              0.09089857423055406,  -0.04717815865677374};
  const auto bits = hn::BitCast(kWhole, x);
  const auto exponent =
      hn::ShiftRight<52>(bits - hn::BitCast(kWhole, all(std::numbers::sqrt2 / 2)));
  const Vector t = hn::BitCast(kReal, bits - hn::ShiftLeft<52>(exponent)) - all(1);
  const Vector twos =
      hn::BitCast(kReal, exponent + hn::BitCast(kWhole, all(kRounder))) - all(kRounder);
  return hn::MulAdd(t, polynomial(t, kTerms), twos * all(std::numbers::ln2));
}

/// To 1e-13, for results in the normal range.
HWY_INLINE Vector exponential(Vector x) {
  // Interpolates exp at Chebyshev nodes within log(2) / 2 of zero.
  constexpr std::array kTerms{1.0000000000000142,    1.0000000000000122,     0.49999999999416533,
                              0.16666666666484042,   0.04166666705128707,    0.008333333410220809,
                              0.0013888800156362578, 0.00019841139727013634, 2.488517729954421e-05,
                              2.765248079563306e-06};
  const Vector shifted = hn::MulAdd(x, all(std::numbers::log2e), all(kRounder));
  const Vector rest = hn::NegMulAdd(shifted - all(kRounder), all(std::numbers::ln2), x);
  return hn::BitCast(kReal, hn::BitCast(kWhole, polynomial(rest, kTerms)) +
                                hn::ShiftLeft<52>(hn::BitCast(kWhole, shifted)));
}

/// One vector's worth of the lanes of an array.
class Slice {
 public:
  Slice(std::vector<Lanes<double>>& array, std::size_t first_lane)
      : start_(reinterpret_cast<double*>(array.data()) + first_lane) {}
  HWY_INLINE Vector operator[](std::size_t i) const { return hn::Load(kReal, start_ + i * kLanes); }
  HWY_INLINE void set(std::size_t i, Vector value) const {
    hn::Store(value, kReal, start_ + i * kLanes);
  }

  // What LDL' needs.
  [[nodiscard]] HWY_INLINE Vector invert(std::size_t i) const {
    set(i, all(1) / (*this)[i]);
    return (*this)[i];
  }
  HWY_INLINE void scale(std::size_t i, Vector factor) const { set(i, (*this)[i] * factor); }
  HWY_INLINE void subtract(std::size_t i, Vector a, Vector b) const {
    set(i, hn::NegMulAdd(a, b, (*this)[i]));
  }
  HWY_INLINE void subtract_row(std::size_t i, Vector factor, std::size_t from) const {
    subtract(i, factor, (*this)[from]);
  }

 private:
  double* start_;
};

/// The solve of one vector of designs. The long chains of logarithms and exponentials run in
/// loops of their own, short enough for the processor to overlap many reaches.
class Newton {
 public:
  Newton(const LoopModel& model, std::size_t load_case, LoopWorkspace& work, std::size_t first_lane)
      : model_(model),
        start_(work.start_flows[load_case].data()),
        lifts_(model.loads[load_case].lifts.data()),
        has_minor_(work.has_minor_losses),
        first_lane_(first_lane),
        laws_(work.laws, first_lane),
        powers_(work.powers, first_lane),
        logarithms_(work.logarithms, first_lane),
        losses_(work.losses, first_lane),
        chain_losses_(work.chain_losses, first_lane),
        chain_slopes_(work.chain_slopes, first_lane),
        matrix_(work.matrix, first_lane),
        residuals_(work.residuals, first_lane),
        shifts_(work.shifts[load_case], first_lane) {}

  void run(const Designs& designs, std::array<bool, kLanes>& converged) const {
    gather_laws(designs);
    for (std::size_t c = 0; c < model_.chains.size(); ++c) shifts_.set(c, all(0));
    auto closed = hn::FirstN(kReal, 0);
    const bool darcy = model_.friction == Friction::darcy_weisbach;
    for (int iteration = 0; iteration < kRoughIterations && darcy; ++iteration) {
      rough_friction();
      find_residuals();
      correct_flows(closed);
    }
    for (int iteration = 0; iteration < kMostIterations; ++iteration) {
      if (darcy) {
        darcy_weisbach();
      } else {
        power_law();
      }
      closed = find_residuals() <= all(0);
      if (hn::AllTrue(kReal, closed)) break;
      correct_flows(closed);
    }
    Lanes<double> flags{};
    hn::Store(hn::IfThenElseZero(closed, all(1)), kReal, flags.data());
    for (std::size_t i = 0; i < kWidth; ++i) converged[first_lane_ + i] = flags[i] != 0;
  }

 private:
  enum Constant : std::size_t { kResistance, kMinor, kRoughness, kReynolds };

  void gather_laws(const Designs& designs) const {
    static_assert(sizeof(PipeLaw) == 4 * sizeof(double));
    const bool darcy = model_.friction == Friction::darcy_weisbach;
    for (std::size_t k = 0; k < model_.core; ++k) {
      const LoopModel::Reach& reach = model_.reaches[k];
      const auto* table = reinterpret_cast<const double*>(&model_.laws[reach.first_row]);
      const auto rows =
          reach.decision == kNone
              ? hn::Zero(kWhole)
              : hn::ShiftLeft<2>(hn::Load(kWhole, &designs.sizes[reach.decision][first_lane_]));
      for (const std::size_t constant : {kResistance, kMinor, kRoughness, kReynolds}) {
        if (constant == kMinor ? !has_minor_ : constant != kResistance && !darcy) continue;
        laws_.set(constant * model_.core + k, hn::GatherIndex(kReal, table + constant, rows));
      }
    }
  }

  [[nodiscard]] HWY_INLINE Vector law(Constant constant, std::size_t k) const {
    return laws_[constant * model_.core + k];
  }

  [[nodiscard]] HWY_INLINE Vector flow(std::size_t k) const {
    return all(start_[k]) + shifts_[model_.chain_of[k]];
  }

  /// Sums each chain's loss and slope. `friction(k, q, secant, slope)` gives reach k's friction
  /// loss over its flow q, and that loss's derivative; the minor loss is added here.
  template <class FrictionOf>
  HWY_INLINE void sum_chains(const FrictionOf& friction) const {
    for (std::size_t c = 0, k = 0; c < model_.chains.size(); ++c) {
      Vector chain_loss = all(0);
      Vector chain_slope = all(0);
      for (; k < model_.chains[c].end_of_reaches; ++k) {
        const Vector q = all(start_[k]) + shifts_[c];
        Vector secant;
        Vector slope;
        friction(k, q, secant, slope);
        if (has_minor_) {
          const Vector minor = law(kMinor, k) * hn::Abs(q);
          secant = secant + minor;
          slope = hn::MulAdd(minor, all(2), slope);
        }
        const Vector loss = secant * q;
        losses_.set(k, loss);
        chain_loss = chain_loss + loss;
        chain_slope = chain_slope + slope;
      }
      chain_losses_.set(c, chain_loss);
      chain_slopes_.set(c, chain_slope);
    }
  }

  void power_law() const {
    const Vector exponent = all(flow_exponent(model_.friction));
    const bool hazen = model_.friction == Friction::hazen_williams;
    for (std::size_t k = 0; k < model_.core; ++k) {
      const Vector size = hn::Max(hn::Abs(flow(k)), all(kLeastFlow));
      powers_.set(k, hazen ? logarithm(size) * all(kHazenWilliamsExponent - 1) : size);
    }
    for (std::size_t k = 0; k < model_.core && hazen; ++k) powers_.set(k, exponential(powers_[k]));
    sum_chains([&](std::size_t k, Vector /*q*/, Vector& secant, Vector& slope) HWY_ATTR {
      secant = law(kResistance, k) * powers_[k];
      slope = exponent * secant;
    });
  }

  void rough_friction() const {
    sum_chains([&](std::size_t k, Vector q, Vector& secant, Vector& slope) HWY_ATTR {
      secant = all(kUsualFactor) * law(kResistance, k) * hn::Max(hn::Abs(q), all(kLeastFlow));
      slope = secant + secant;
    });
  }

  /// As `pipe_loss`, with the three regimes blended by masks.
  void darcy_weisbach() const {
    for (std::size_t k = 0; k < model_.core; ++k) {
      const Vector reynolds = hn::Abs(flow(k)) * law(kReynolds, k);
      powers_.set(k, logarithm(hn::Max(reynolds, all(kTurbulentReynolds))) * all(-0.9));
    }
    for (std::size_t k = 0; k < model_.core; ++k)
      powers_.set(k, all(5.74) * exponential(powers_[k]));
    for (std::size_t k = 0; k < model_.core; ++k) {
      logarithms_.set(k, logarithm(powers_[k] + law(kRoughness, k)));
    }
    sum_chains([&](std::size_t k, Vector q, Vector& secant, Vector& slope) HWY_ATTR {
      const Vector sum = powers_[k] + law(kRoughness, k);
      const Vector inverse = all(1) / (sum * logarithms_[k]);
      const Vector root = inverse * sum * all(std::numbers::ln10 / 2);
      Vector factor = root * root;
      Vector growth = factor * hn::MulAdd(all(1.8) * powers_[k], inverse, all(2));
      Vector size = hn::Abs(q);
      const Vector reynolds = size * law(kReynolds, k);
      if (!hn::AllTrue(kReal, reynolds >= all(kTurbulentReynolds))) {
        slow_flow(reynolds, law(kReynolds, k), factor, growth, size);
      }
      const Vector scale = law(kResistance, k) * size;
      secant = factor * scale;
      slope = growth * scale;
    });
  }

  /// Comes with f and 2f + Re df/dRe as they are at Re = 4000, and corrects the slower lanes.
  static HWY_INLINE void slow_flow(Vector reynolds, Vector per_flow, Vector& factor, Vector& growth,
                                   Vector& size) {
    const Vector r = reynolds * all(1 / kLaminarReynolds);
    const Vector x2 = all(0.128) - all(17) * factor + all(2.5) * growth;
    const Vector x3 = all(-0.128) + all(13) * factor - all(2) * growth;
    const Vector x4 = all(0.032) - all(3) * factor + all(0.5) * growth;
    const Vector cubic = all(7) * factor - growth + r * (x2 + r * (x3 + r * x4));
    const Vector trend = r * (x2 + r * (all(2) * x3 + r * all(3) * x4));
    const auto slow = reynolds < all(kTurbulentReynolds);
    const auto laminar = reynolds <= all(kLaminarReynolds);
    factor = hn::IfThenElse(laminar, all(64), hn::IfThenElse(slow, cubic, factor));
    growth = hn::IfThenElse(laminar, all(64), hn::IfThenElse(slow, cubic + cubic + trend, growth));
    size = hn::IfThenElse(laminar, all(1) / per_flow, size);
  }

  /// Returns a positive number or NaN in a lane whose loops do not all close.
  Vector find_residuals() const {
    for (std::size_t l = 0; l < model_.loops(); ++l) residuals_.set(l, all(-lifts_[l]));
    Vector total = all(0);
    for (const LoopModel::Crossing& crossing : model_.crossings) {
      const Vector loss = chain_losses_[crossing.chain];
      residuals_.set(crossing.loop,
                     hn::MulAdd(all(crossing.sign), loss, residuals_[crossing.loop]));
      total = total + hn::Abs(loss);
    }
    Vector worst = all(0);
    for (std::size_t l = 0; l < model_.loops(); ++l) worst = hn::Max(worst, hn::Abs(residuals_[l]));
    // A hopeless design's losses are too large to close that finely.
    return worst - hn::MulAdd(total, all(1e-12), all(kClosure));
  }

  void correct_flows(hn::Mask<decltype(kReal)> closed) const {
    solve_for_corrections();
    for (const LoopModel::Crossing& crossing : model_.crossings) {
      const Vector correction = hn::IfThenZeroElse(closed, residuals_[crossing.loop]);
      shifts_.set(crossing.chain,
                  hn::NegMulAdd(all(crossing.sign), correction, shifts_[crossing.chain]));
    }
  }

  void solve_for_corrections() const {
    const Elimination& plan = model_.elimination;
    for (std::size_t i = 0; i < plan.size(); ++i) matrix_.set(i, all(0));
    for (const LoopModel::Crossing& stamp : model_.stamps) {
      matrix_.set(stamp.loop,
                  hn::MulAdd(all(stamp.sign), chain_slopes_[stamp.chain], matrix_[stamp.loop]));
    }
    factorise_ldl(plan, matrix_);
    solve_ldl(plan, matrix_, residuals_);
  }

  const LoopModel& model_;
  const double* start_;
  const double* lifts_;
  bool has_minor_;
  std::size_t first_lane_;
  Slice laws_, powers_, logarithms_, losses_, chain_losses_, chain_slopes_, matrix_, residuals_,
      shifts_;
};

void close_all_loops(const LoopModel& model, const Designs& designs, std::size_t load_case,
                     LoopWorkspace& work, std::array<bool, kLanes>& converged) {
  for (std::size_t lane = 0; lane < designs.count; lane += kWidth) {
    Newton(model, load_case, work, lane).run(designs, converged);
  }
}

void walk_whole_tree(const LoopModel& model, const Designs& designs, std::size_t load_case,
                     const LoopWorkspace& work, std::vector<Lanes<double>>& heads) {
  for (std::size_t lane = 0; lane < designs.count; lane += kWidth) {
    const Slice head(heads, lane);
    for (const LoopModel::Branch& branch : model.tree) {
      const LoopModel::Reach& reach = model.reaches[branch.reach];
      const double* table = work.forest_losses[load_case].data() + reach.first_row;
      Vector loss;
      if (branch.reach < model.core) {
        loss = hn::Load(kReal, &work.losses[branch.reach][lane]);
      } else if (reach.decision == kNone) {
        loss = all(*table);
      } else {
        loss =
            hn::GatherIndex(kReal, table, hn::Load(kWhole, &designs.sizes[reach.decision][lane]));
      }
      head.set(branch.node, hn::NegMulAdd(all(branch.sign), loss, head[branch.parent]));
    }
  }
}

}  // namespace skerry::water::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace skerry::water {

HWY_EXPORT(close_all_loops);
HWY_EXPORT(walk_whole_tree);

void close_loops(const LoopModel& model, const Designs& designs, std::size_t load_case,
                 LoopWorkspace& work, std::array<bool, kLanes>& converged) {
  HWY_DYNAMIC_DISPATCH(close_all_loops)(model, designs, load_case, work, converged);
}

void walk_tree(const LoopModel& model, const Designs& designs, std::size_t load_case,
               const LoopWorkspace& work, std::vector<Lanes<double>>& heads) {
  HWY_DYNAMIC_DISPATCH(walk_whole_tree)(model, designs, load_case, work, heads);
}

}  // namespace skerry::water
#endif
