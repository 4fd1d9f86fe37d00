#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "buoy/cylinder.hpp"

namespace skerry::buoy {

/// Where the solver's series are cut off.
struct Resolution {
  std::size_t upper_terms = 0;  ///< Edge functions in the gap above the cylinder.
  std::size_t lower_terms = 0;  ///< And in the gap below it.
  std::size_t near_modes = 0;   ///< Evanescent modes of the open sea, summed at every frequency.
  std::size_t modes = 0;        ///< All that are summed. Even.
  std::size_t tail_nodes = 0;   ///< Frequencies at which the others are summed, to interpolate.

  /// Enough for any cylinder whose radius, height and clearance are at least `least_length`, in m.
  static Resolution needed(const Water& water, double least_length, double highest_frequency);
  /// Twice as many of each, to check convergence.
  [[nodiscard]] Resolution doubled() const;
};

/// Linear potential flow round a submerged cylinder, by eigenfunctions matched on its radius.
/// What depends on the water and the frequencies alone is tabulated once.
class CylinderSolver {
 public:
  /// `frequencies` rise, in rad/s.
  CylinderSolver(const Water& water, const std::vector<double>& frequencies,
                 const Resolution& resolution);
  ~CylinderSolver();

  /// At each frequency. The cylinder has a positive radius, height and clearance.
  [[nodiscard]] std::vector<Coefficients> solve(const Cylinder& cylinder) const;

 private:
  struct Tables;
  std::unique_ptr<const Tables> tables_;
};

}  // namespace skerry::buoy
