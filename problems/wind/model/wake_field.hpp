#pragma once

#include <cmath>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "wind/model/plant.hpp"

namespace skerry::wind {

struct FieldScore {
  double energy = 0;
  /// The least squared distance among the pairs that were looked at, m², or less.
  double nearest = HUGE_VAL;
};

/// The sum of squared deficits at each turbine in each direction, and the energy that follows.
/// Each term of both sums is first rounded to a fixed grid. Adding and subtracting are then exact
/// in any order, so after any edits a field holds the very bits that a fresh one would.
///
/// Turbines stand in numbered slots. At most one slot is vacant at a time.
class WakeField {
 public:
  WakeField() = default;
  WakeField(const WakeField&) = delete;
  WakeField& operator=(const WakeField&) = delete;
  virtual ~WakeField() = default;

  /// An empty field that shares this one's tables.
  [[nodiscard]] virtual std::unique_ptr<WakeField> sibling() const = 0;

  /// O(N²).
  virtual FieldScore assign(std::span<const Hub> hubs) = 0;
  /// As `assign`, with wakes `widening` times as wide, and with the energy's gradient in x and y
  /// unless that is empty. Only `assign` may follow. Gaussian fields alone can do it.
  virtual FieldScore assign_widened(std::span<const Hub> hubs, double widening,
                                    std::span<double> gradient) = 0;

  // O(N).
  /// Takes a turbine out. Returns the energy of the rest.
  virtual double vacate(std::size_t slot) = 0;
  /// The energy if one more turbine stood there. Nothing changes.
  virtual FieldScore probe(const Hub& hub) = 0;
  /// Fills the vacant slot, or else a new last one.
  virtual void fill(std::size_t slot, const Hub& hub) = 0;
  /// Moves the last turbine into the vacant slot.
  virtual void close(std::size_t slot) = 0;
  /// Of each turbine. No slot may be vacant.
  [[nodiscard]] virtual std::vector<double> energies() const = 0;
};

// `most` is the largest count that the field will hold. The plant must outlive it.
std::unique_ptr<WakeField> make_top_hat_field(const Plant& plant, std::size_t most);
std::unique_ptr<WakeField> make_gaussian_field(const Plant& plant, std::size_t most);

/// (value + B) - B rounds an energy so that no sum of `most` turbines' energies is rounded again.
inline double energy_rounder(const Plant& plant, std::size_t most) {
  return std::exp2(std::ceil(std::log2(2 * plant.energy_ceiling() * static_cast<double>(most))));
}

}  // namespace skerry::wind
