#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <stdexcept>
#include <utility>

#include "wind/model/power_table.hpp"
#include "wind/model/wake_field.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "wind/model/top_hat_field.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace skerry::wind::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, 8>;
using Vector = hn::Vec<Tag>;
constexpr std::size_t kLanes = hn::MaxLanes(Tag());

constexpr std::size_t kSectors = kTopHatSectors;
constexpr std::size_t kAxes = kSectors / 2;
/// Cells from one turbine to the next: a power of two, so that a cell's number shows its sector.
constexpr std::size_t kStride = 32;
/// Squared deficits are rounded to 16 / 2^52, and their sums are exact up to 32.
constexpr double kSquareRounder = 16;
/// A search drives turbines to within rounding of a cone's edge, where two correct evaluators can
/// disagree by a whole wake. Cones this much wider keep it clear of that, m.
constexpr double kMargin = 1e-6;
/// The x of an empty slot. Due east lies between two sectors, so no wake reaches there.
constexpr double kNowhere = 1e30;

HWY_INLINE Vector all(double value) { return hn::Set(Tag(), value); }

/// Stores the lanes of a mask side by side. Under GCC, Highway 1.0's own Compress copies its table
/// to the stack in every call, which takes most of an evaluation's time.
class Packer {
 public:
  HWY_INLINE explicit Packer(hn::Mask<Tag> mask) : count(hn::CountTrue(Tag(), mask)) {
    std::array<std::uint8_t, 8> bits{};
    hn::StoreMaskBits(Tag(), mask, bits.data());
    order_ = kOrders[bits[0]].data();
  }

  HWY_INLINE Vector operator()(Vector values) const {
    return hn::TableLookupLanes(values, hn::SetTableIndices(Tag(), order_));
  }

  const std::size_t count;

 private:
  alignas(64) static constexpr auto kOrders = [] {
    std::array<std::array<std::int64_t, kLanes>, std::size_t{1} << kLanes> orders{};
    for (std::size_t bits = 0; bits < orders.size(); ++bits) {
      for (std::size_t lane = 0, next = 0; lane < kLanes; ++lane) {
        if ((bits >> lane & 1U) != 0) orders[bits][next++] = static_cast<std::int64_t>(lane);
      }
    }
    return orders;
  }();

  const std::int64_t* order_;
};

constexpr std::size_t opposite(std::size_t sector) { return (sector + kAxes) % kSectors; }

/// What the fields of one plant share.
struct Cones {
  Cones(const Plant& of, std::size_t most_turbines)
      : plant(of),
        most(most_turbines),
        table(of),
        width(of.first_width() + kMargin),
        spread(of.spread()),
        growth(of.spread() / of.radius()),
        peak(std::pow(of.peak_deficit(of.turbine.thrust, 0), 2)),
        rounder(energy_rounder(of, most_turbines)) {
    for (std::size_t axis = 0; axis < kAxes; ++axis) {
      cosines[axis] = of.rose[axis].towards().x;
      sines[axis] = of.rose[axis].towards().y;
    }
    near = std::pow(width / (sines[0] - spread * cosines[0]) + 1, 2);
  }

  const Plant& plant;
  std::size_t most;
  PowerTable table;
  double width;
  double spread;
  double growth;
  double peak;
  double rounder;
  /// Beyond this squared distance a pair can meet only in the sector of its own bearing, and in
  /// the opposite one.
  double near = 0;
  std::array<double, 16> cosines{};
  std::array<double, 16> sines{};
};

/// The wakes between one hub and the turbines of a field. Each adds `square` to a turbine's cell,
/// and to the hub's own in the opposite sector.
struct Wakes {
  explicit Wakes(std::size_t most) : cells(most + 8 * kSectors), squares(cells.size()) {}

  std::vector<std::int32_t> cells;
  std::vector<double> squares;
  std::size_t count = 0;
};

class TopHatField final : public WakeField {
 public:
  explicit TopHatField(std::shared_ptr<const Cones> cones)
      : cones_(std::move(cones)),
        x_(cones_->most + kLanes),
        y_(x_.size()),
        z_(x_.size()),
        first_rows_(x_.size()),
        cells_(cones_->most * kStride),
        wakes_(cones_->most),
        vacated_wakes_(cones_->most),
        codes_(cones_->most + kLanes),
        near_cells_(cones_->most + kLanes) {}

  [[nodiscard]] std::unique_ptr<WakeField> sibling() const override {
    return std::make_unique<TopHatField>(cones_);
  }

  FieldScore assign(std::span<const Hub> hubs) override {
    std::fill(x_.begin(), x_.end(), kNowhere);
    FieldScore score;
    by_sector_.assign(kSectors * hubs.size(), 0);
    for (count_ = 0; count_ < hubs.size(); ++count_) {
      score.nearest = std::min(score.nearest, find_wakes(hubs[count_]));
      stand(count_, hubs[count_], add_by_sector(hubs.size()));
    }
    for (std::size_t slot = 0; slot < count_; ++slot) {
      for (std::size_t sector = 0; sector < kSectors; ++sector) {
        cells_[slot * kStride + sector].square += by_sector_[sector * count_ + slot];
      }
      score.energy += price_turbine(slot);
    }
    energy_ = score.energy;
    return score;
  }

  FieldScore assign_widened(std::span<const Hub> /*hubs*/, double /*widening*/,
                            std::span<double> /*gradient*/) override {
    throw std::logic_error("top-hat wakes have no gradient");
  }

  double vacate(std::size_t slot) override {
    vacated_ = {{x_[slot], y_[slot]}, first_rows_[slot] / kSectors};
    vacated_energy_ = energy_;
    x_[slot] = kNowhere;
    find_wakes(vacated_);
    vacated_energies_.resize(wakes_.count);
    double change = -energy_of(slot);
    for (std::size_t i = 0; i < wakes_.count; ++i) {
      Cell& cell = cells_[wakes_.cells[i]];
      vacated_energies_[i] = cell.energy;
      cell.square -= wakes_.squares[i];
      cell.energy = energy_in(wakes_.cells[i], cell.square);
      change += cell.energy - vacated_energies_[i];
    }
    std::swap(wakes_, vacated_wakes_);
    return energy_ += change;
  }

  FieldScore probe(const Hub& hub) override {
    FieldScore score{energy_, find_wakes(hub)};
    Squares own{};
    for (std::size_t i = 0; i < wakes_.count; ++i) {
      const Cell& cell = cells_[wakes_.cells[i]];
      score.energy += energy_in(wakes_.cells[i], cell.square + wakes_.squares[i]) - cell.energy;
      own[wakes_.cells[i] % kStride] += wakes_.squares[i];
    }
    for (std::size_t sector = 0; sector < kSectors; ++sector) {
      score.energy += rounded_energy(hub.height * kSectors + sector, own[opposite(sector)]);
    }
    return score;
  }

  void fill(std::size_t slot, const Hub& hub) override {
    if (slot < count_ && hub.height == vacated_.height &&
        squared_distance(hub.place, vacated_.place) == 0) {
      return undo_vacating(slot);
    }
    find_wakes(hub);
    Squares own{};
    double change = 0;
    for (std::size_t i = 0; i < wakes_.count; ++i) {
      Cell& cell = cells_[wakes_.cells[i]];
      const double before = cell.energy;
      cell.square += wakes_.squares[i];
      cell.energy = energy_in(wakes_.cells[i], cell.square);
      change += cell.energy - before;
      own[wakes_.cells[i] % kStride] += wakes_.squares[i];
    }
    count_ = std::max(count_, slot + 1);
    stand(slot, hub, own);
    energy_ += change + price_turbine(slot);
  }

  void close(std::size_t slot) override {
    if (slot == --count_) return;
    x_[slot] = std::exchange(x_[count_], kNowhere);
    y_[slot] = y_[count_];
    z_[slot] = z_[count_];
    first_rows_[slot] = first_rows_[count_];
    std::copy_n(&cells_[count_ * kStride], kSectors, &cells_[slot * kStride]);
  }

  [[nodiscard]] std::vector<double> energies() const override {
    std::vector<double> each(count_);
    for (std::size_t slot = 0; slot < count_; ++slot) each[slot] = energy_of(slot);
    return each;
  }

 private:
  struct Cell {
    double square = 0;
    double energy = 0;
  };
  /// A hub's own sums, by the sector of the other turbines' cells.
  using Squares = std::array<double, kSectors>;

  [[nodiscard]] HWY_INLINE double rounded_energy(std::size_t row, double square) const {
    return (cones_->table.energy(row, std::sqrt(square)) + cones_->rounder) - cones_->rounder;
  }

  [[nodiscard]] HWY_INLINE double energy_in(std::uint32_t cell, double square) const {
    return rounded_energy(first_rows_[cell / kStride] + cell % kStride, square);
  }

  [[nodiscard]] double energy_of(std::size_t slot) const {
    double energy = 0;
    for (std::size_t sector = 0; sector < kSectors; ++sector) {
      energy += cells_[slot * kStride + sector].energy;
    }
    return energy;
  }

  /// Adds `wakes_` to `by_sector_`, and returns the hub's own sums. Wakes in a row often share a
  /// sector, so four sums take turns; the squares add exactly in any order.
  Squares add_by_sector(std::size_t turbines) {
    const std::int32_t* HWY_RESTRICT cells = wakes_.cells.data();
    const double* HWY_RESTRICT squares = wakes_.squares.data();
    double* HWY_RESTRICT sums = by_sector_.data();
    std::array<Squares, 4> own{};
    const auto add = [&](std::size_t i, Squares& to) {
      const auto cell = static_cast<std::uint32_t>(cells[i]);
      sums[cell % kStride * turbines + cell / kStride] += squares[i];
      to[cell % kStride] += squares[i];
    };
    std::size_t i = 0;
    for (const std::size_t count = wakes_.count; i + own.size() <= count; i += own.size()) {
      for (std::size_t turn = 0; turn < own.size(); ++turn) add(i + turn, own[turn]);
    }
    for (; i < wakes_.count; ++i) add(i, own[0]);
    for (std::size_t sector = 0; sector < kSectors; ++sector) {
      own[0][sector] += own[1][sector] + own[2][sector] + own[3][sector];
    }
    return own[0];
  }

  double price_turbine(std::size_t slot) {
    for (std::size_t sector = 0; sector < kSectors; ++sector) {
      Cell& cell = cells_[slot * kStride + sector];
      cell.energy = rounded_energy(first_rows_[slot] + sector, cell.square);
    }
    return energy_of(slot);
  }

  void stand(std::size_t slot, const Hub& hub, const Squares& own) {
    x_[slot] = hub.place.x;
    y_[slot] = hub.place.y;
    z_[slot] = cones_->plant.heights[hub.height].metres;
    first_rows_[slot] = static_cast<std::uint32_t>(hub.height * kSectors);
    for (std::size_t sector = 0; sector < kSectors; ++sector) {
      cells_[slot * kStride + sector].square = own[opposite(sector)];
    }
  }

  void undo_vacating(std::size_t slot) {
    for (std::size_t i = 0; i < vacated_wakes_.count; ++i) {
      Cell& cell = cells_[vacated_wakes_.cells[i]];
      cell.square += vacated_wakes_.squares[i];
      cell.energy = vacated_energies_[i];
    }
    x_[slot] = vacated_.place.x;
    energy_ = vacated_energy_;
  }

  [[nodiscard]] HWY_INLINE Vector squared_deficit(Vector downwind) const {
    const Vector growth = hn::MulAdd(downwind, all(cones_->growth), all(1));
    const Vector square = all(cones_->peak) / ((growth * growth) * (growth * growth));
    return (square + all(kSquareRounder)) - all(kSquareRounder);
  }

  [[nodiscard]] HWY_INLINE auto is_in_cone(Vector downwind, Vector aside, Vector above) const {
    const Vector width = hn::MulAdd(downwind, all(cones_->spread), all(cones_->width));
    return hn::MulAdd(aside, aside, above * above) < width * hn::Abs(width);
  }

  /// Fills `wakes_`, and returns the least squared distance. Swapping a pair's roles only negates
  /// its offsets, so its wakes come out the same from either end.
  double find_wakes(const Hub& hub) {
    const Cones& cones = *cones_;
    const Tag tag;
    const double height = cones.plant.heights[hub.height].metres;
    const double tan15 = 2 - std::numbers::sqrt3;
    const double tan30 = std::numbers::inv_sqrt3;
    double* HWY_RESTRICT codes = codes_.data();
    double* HWY_RESTRICT squares = wakes_.squares.data();
    double* HWY_RESTRICT near_cells = near_cells_.data();
    std::size_t found = 0;
    std::size_t near_count = 0;
    Vector nearest = all(HUGE_VAL);
    Vector first_cell = hn::Iota(tag, 0) * all(kStride);
    for (std::size_t slot = 0; slot < count_; slot += kLanes) {
      const Vector dx = hn::LoadU(tag, &x_[slot]) - all(hub.place.x);
      const Vector dy = hn::LoadU(tag, &y_[slot]) - all(hub.place.y);
      const Vector squared = hn::MulAdd(dx, dx, dy * dy);
      nearest = hn::Min(nearest, squared);
      const auto is_near = squared < all(cones.near);
      const Packer near(is_near);
      hn::StoreU(near(first_cell), tag, near_cells + near_count);
      near_count += near.count;

      // Folded into the first octant, the bearing lies in one of three sectors.
      const Vector longer = hn::Max(hn::Abs(dx), hn::Abs(dy));
      const Vector shorter = hn::Min(hn::Abs(dx), hn::Abs(dy));
      const auto past15 = shorter > longer * all(tan15);
      const auto past30 = shorter > longer * all(tan30);
      const auto pick = [&](double first, double second, double third) HWY_ATTR {
        return hn::IfThenElse(past30, all(third), hn::IfThenElse(past15, all(second), all(first)));
      };
      const Vector cosine = pick(cones.cosines[0], cones.cosines[1], cones.cosines[2]);
      const Vector sine = pick(cones.sines[0], cones.sines[1], cones.sines[2]);
      Vector sector = pick(0, 1, 2);
      sector = hn::IfThenElse(hn::Abs(dy) > hn::Abs(dx), all(5) - sector, sector);
      sector = hn::IfThenElse(dx < all(0), all(11) - sector, sector);
      sector = hn::IfThenElse(dy < all(0), all(23) - sector, sector);

      const Vector downwind = hn::MulAdd(longer, cosine, shorter * sine);
      const Packer hits(
          hn::AndNot(is_near, is_in_cone(downwind, hn::MulSub(shorter, cosine, longer * sine),
                                         hn::LoadU(tag, &z_[slot]) - all(height))));
      hn::StoreU(hits(first_cell + sector), tag, codes + found);
      hn::StoreU(hits(downwind), tag, squares + found);
      found += hits.count;
      first_cell += all(kLanes * kStride);
    }
    const hn::Rebind<std::int32_t, Tag> whole;
    for (std::size_t i = 0; i < found; i += kLanes) {
      hn::StoreU(squared_deficit(hn::LoadU(tag, squares + i)), tag, squares + i);
      hn::StoreU(hn::DemoteTo(whole, hn::LoadU(tag, codes + i)), whole, &wakes_.cells[i]);
    }
    wakes_.count = found;
    for (std::size_t i = 0; i < near_count; ++i) {
      add_near_wakes(static_cast<std::size_t>(near_cells_[i]) / kStride, hub.place, height);
    }
    return hn::GetLane(hn::MinOfLanes(tag, nearest));
  }

  void add_near_wakes(std::size_t slot, Point place, double height) {
    const Tag tag;
    const hn::Rebind<std::int32_t, Tag> whole;
    if (wakes_.cells.size() < wakes_.count + 2 * kSectors) {
      wakes_.cells.resize(2 * wakes_.cells.size());
      wakes_.squares.resize(wakes_.cells.size());
    }
    const Vector dx = all(x_[slot] - place.x);
    const Vector dy = all(y_[slot] - place.y);
    const Vector above = all(z_[slot] - height);
    const bool reaches_upwind = cones_->plant.model == Model::windflo;
    for (std::size_t axis = 0; axis < kAxes; axis += kLanes) {
      const Vector cosine = hn::LoadU(tag, &cones_->cosines[axis]);
      const Vector sine = hn::LoadU(tag, &cones_->sines[axis]);
      const Vector along = hn::MulAdd(dx, cosine, dy * sine);
      const Vector aside = hn::MulSub(dy, cosine, dx * sine);
      const Vector square = squared_deficit(hn::Abs(along));
      const Vector cell = hn::Iota(tag, 0) + all(static_cast<int>(slot * kStride + axis));
      const auto add = [&](Vector downwind, hn::Mask<Tag> is_opposite) HWY_ATTR {
        auto within = hn::And(hn::FirstN(tag, kAxes - axis), is_in_cone(downwind, aside, above));
        if (!reaches_upwind) within = hn::And(within, downwind > all(0));
        const Packer hits(within);
        const Vector cells = cell + hn::IfThenElseZero(is_opposite, all(kAxes));
        hn::StoreU(hn::DemoteTo(whole, hits(cells)), whole, &wakes_.cells[wakes_.count]);
        hn::StoreU(hits(square), tag, &wakes_.squares[wakes_.count]);
        wakes_.count += hits.count;
      };
      add(hn::Abs(along), along < all(0));
      if (reaches_upwind) add(hn::Neg(hn::Abs(along)), along >= all(0));
    }
  }

  std::shared_ptr<const Cones> cones_;
  std::size_t count_ = 0;
  double energy_ = 0;
  std::vector<double> x_;
  std::vector<double> y_;
  std::vector<double> z_;
  std::vector<std::uint32_t> first_rows_;  ///< Of each turbine, in the table.
  std::vector<Cell> cells_;
  Wakes wakes_;

  // Most trials are dropped, and then the vacated turbine is put back from these.
  Hub vacated_;
  double vacated_energy_ = 0;
  Wakes vacated_wakes_;
  std::vector<double> vacated_energies_;

  /// While assigning, the squares of each sector side by side: a hub's wakes then fall into few
  /// cache lines, and the next hub's into the same.
  std::vector<double> by_sector_;
  std::vector<double> codes_;
  std::vector<double> near_cells_;
};

}  // namespace

std::unique_ptr<WakeField> make_top_hat(const Plant& plant, std::size_t most) {
  return std::make_unique<TopHatField>(std::make_shared<const Cones>(plant, most));
}

}  // namespace skerry::wind::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace skerry::wind {

HWY_EXPORT(make_top_hat);

std::unique_ptr<WakeField> make_top_hat_field(const Plant& plant, std::size_t most) {
  return HWY_DYNAMIC_DISPATCH(make_top_hat)(plant, most);
}

}  // namespace skerry::wind
#endif
