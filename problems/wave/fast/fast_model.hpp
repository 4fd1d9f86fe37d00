#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "wave/kernel/fast_kernel.hpp"
#include "wave/model/band.hpp"
#include "wave/model/farm.hpp"

namespace skerry::wave {

/// The model for searching: mostly three unknowns a buoy, in a band of frequencies (docs/wave.md).
class FastModel {
 public:
  struct Frequency {
    std::size_t index;
    Buoy buoy;
    double weight;  ///< The incident waves' squared size, over all headings.
    int order;      ///< As in Band.
    std::optional<KernelFrequency> constants{};    ///< Within the band.
    std::array<Scattering, 2> fixed_scattering{};  ///< By order, with the default PTO.
  };

  /// A frequency that has just been solved. Spans are by order, as in FastKernel.
  struct Solved {
    const Frequency& frequency;
    FastKernel* kernel;  ///< Null outside the band.
    std::span<const Scattering> scattering;
    std::span<const float> gains;  ///< In units of `gain_unit`.
    std::span<const float> intensities;
  };
  using Observer = std::function<void(const Solved&)>;

  FastModel(const Farm& farm, const Climate& climate, const Band& band);

  /// The mean power in watts, of a whole or a partial design. Unless `gradient` is empty it
  /// receives the derivative by each variable, which leaves the power's bits as they are.
  double power(std::span<const double> design, std::span<double> gradient = {}) {
    return sum(design, {}, gradient, {});
  }
  /// The buoys' power if each were alone, plus what their interaction adds at each frequency times
  /// its entry of `scales`. A frequency whose scale is 0 takes no solving.
  double scaled_power(std::span<const double> design, std::span<const double> scales,
                      std::span<double> gradient) {
    return sum(design, scales, gradient, {});
  }
  /// As `power`. The observer sees every frequency but those of `fixed_power`.
  double observed_power(std::span<const double> design, const Observer& observer) {
    return sum(design, {}, {}, observer);
  }

  /// What two buoys at each offset gain by each other, in units of `gain_unit`, with the default
  /// PTO and three unknowns a buoy.
  void pair_gains(std::span<const Point> offsets, std::span<float> gains) const;

  /// From outside the band, when no variable changes it, W.
  [[nodiscard]] double fixed_power(std::size_t buoys) const;
  /// The power of one buoy alone with the default PTO, W.
  [[nodiscard]] double gain_unit() const { return gain_unit_; }

 private:
  double sum(std::span<const double> design, std::span<const double> scales,
             std::span<double> gradient, const Observer& observer);
  void place(std::span<const double> design);
  void find_scattering(const Frequency& frequency, std::span<const double> design);
  /// Watts at one frequency, with its weight times `scale`. With no kernel each buoy is alone.
  double solve(const Frequency& frequency, double scale, FastKernel* kernel,
               std::span<double> gradient);
  void solve_isolated();
  void add_pto_gradient(std::size_t frequency, double weight, std::span<double> gradient) const;

  Farm farm_;  // Of the design in hand, which may be partial.
  std::vector<double> headings_;
  std::map<int, std::unique_ptr<FastKernel>> kernels_;  // By highest order.
  std::vector<Frequency> frequencies_;
  // Outside the band, when no variable changes them: each frequency's weight in the climate, and a
  // buoy's watts for a unit of it.
  std::vector<std::pair<double, double>> fixed_terms_;
  double gain_unit_;  // W; it keeps the kernel's numbers near 1 in any climate.
  // For the frequency in hand, by order as in FastKernel.
  std::vector<Scattering> scattering_;
  std::vector<std::complex<float>> inverse_strengths_;
  std::vector<float> intensities_;
  std::vector<float> gains_;
  std::vector<std::complex<float>> overlaps_;
};

}  // namespace skerry::wave
