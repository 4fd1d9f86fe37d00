#include "wave/fast/fast_model.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "wave/kernel/pair_kernel.hpp"

namespace skerry::wave {
namespace {

/// A heading with less of a frequency's weight would only breed slow subnormal numbers.
constexpr double kLeastShare = 1e-12;

/// The amplitudes' squares sum to 1.
KernelFrequency kernel_constants(const Buoy& buoy, std::span<const double> weights, double total) {
  std::vector<float> amplitudes;
  for (const double weight : weights) {
    const double share = weight / total;
    amplitudes.push_back(share < kLeastShare ? 0 : static_cast<float>(std::sqrt(share)));
  }
  return {CouplingFit(buoy.wavenumber()),
          std::move(amplitudes),
          {std::complex<float>(1.0 / buoy.higher_strength(2)),
           std::complex<float>(1.0 / buoy.higher_strength(3))}};
}

}  // namespace

FastModel::FastModel(const Farm& farm, const Climate& climate, const Band& band)
    : farm_(farm.placed({})), headings_(climate.headings), gain_unit_(isolated_power(climate)) {
  for (std::size_t l = 0; l < band.size(); ++l) {
    const double total = climate.total_weight(l);
    if (total == 0) continue;
    const Buoy buoy(climate.frequencies[l]);
    Frequency frequency{l, buoy, total * buoy.incident_size() * buoy.incident_size(), band[l]};
    frequency.fixed_scattering = {buoy.scattering(0, {}), buoy.scattering(1, {})};
    if (band[l] > 0) {
      kernels_.try_emplace(band[l]);
      frequency.constants = kernel_constants(buoy, climate.weights[l], total);
    } else if (farm.pto_mode == PtoMode::fixed) {
      fixed_terms_.emplace_back(total, buoy.isolated_power({}));
      continue;
    }
    frequencies_.push_back(std::move(frequency));
  }
}

double FastModel::sum(std::span<const double> design, std::span<const double> scales,
                      std::span<double> gradient, const Observer& observer) {
  if (design.empty()) return 0;
  std::fill(gradient.begin(), gradient.end(), 0.0);
  place(design);
  double watts = fixed_power(farm_.buoys);
  for (const Frequency& frequency : frequencies_) {
    find_scattering(frequency, design);
    FastKernel* kernel = frequency.order > 0 ? kernels_[frequency.order].get() : nullptr;
    const double scale = scales.empty() || kernel == nullptr ? 1 : scales[frequency.index];
    if (scale != 1) watts += solve(frequency, 1 - scale, nullptr, gradient);
    if (scale != 0) watts += solve(frequency, scale, kernel, gradient);
    if (observer) observer({frequency, kernel, scattering_, gains_, intensities_});
  }
  if (!gradient.empty()) {
    const std::span<double> positions = gradient.first(2 * farm_.buoys);
    for (const auto& [order, kernel] : kernels_) kernel->add_position_gradient(positions);
    for (double& slope : positions) slope *= gain_unit_;
  }
  return watts;
}

void FastModel::pair_gains(std::span<const Point> offsets, std::span<float> gains) const {
  std::fill(gains.begin(), gains.end(), 0.0F);
  for (const Frequency& frequency : frequencies_) {
    if (!frequency.constants) continue;
    PairFrequency pair{*frequency.constants, {}, {}};
    for (std::size_t order = 0; order < 2; ++order) {
      const auto& [inverse_strength, absorption] = frequency.fixed_scattering[order];
      pair.inverse_strengths[order] = std::complex<float>(inverse_strength.value);
      pair.gains[order] = static_cast<float>(frequency.weight / gain_unit_ * absorption.value);
    }
    add_pair_gains(pair, headings_, offsets, gains);
  }
}

double FastModel::fixed_power(std::size_t buoys) const {
  double watts = 0;
  for (const auto& [weight, each] : fixed_terms_)
    watts += static_cast<double>(buoys) * weight * each;
  return watts;
}

void FastModel::place(std::span<const double> design) {
  if (design.size() != farm_.variables()) {
    farm_ = farm_.placed(design);
    for (auto& [order, kernel] : kernels_) kernel = make_fast_kernel(farm_.buoys, order, headings_);
    scattering_.resize(2 * farm_.buoys);
    inverse_strengths_.resize(2 * farm_.buoys);
    intensities_.resize(2 * farm_.buoys);
    gains_.resize(2 * farm_.buoys);
    overlaps_.resize(farm_.pto_mode == PtoMode::fixed ? 0 : 2 * farm_.buoys);
  }
  for (const auto& [order, kernel] : kernels_) kernel->place(design);
}

void FastModel::find_scattering(const Frequency& frequency, std::span<const double> design) {
  for (std::size_t i = 0; i < scattering_.size(); ++i) {
    scattering_[i] = farm_.pto_mode == PtoMode::fixed
                         ? frequency.fixed_scattering[i % 2]
                         : frequency.buoy.scattering(static_cast<int>(i % 2),
                                                     farm_.pto(design, i / 2, frequency.index));
    inverse_strengths_[i] = std::complex<float>(scattering_[i].inverse_strength.value);
  }
}

double FastModel::solve(const Frequency& frequency, double scale, FastKernel* kernel,
                        std::span<double> gradient) {
  const double weight = scale * frequency.weight;
  for (std::size_t i = 0; i < scattering_.size(); ++i) {
    gains_[i] = static_cast<float>(weight / gain_unit_ * scattering_[i].absorption.value);
  }
  if (kernel != nullptr && frequency.constants) {
    kernel->solve(*frequency.constants, inverse_strengths_, intensities_);
    if (!gradient.empty()) kernel->differentiate(frequency.constants->coupling, gains_, overlaps_);
  } else {
    solve_isolated();
  }
  if (!gradient.empty() && !overlaps_.empty()) add_pto_gradient(frequency.index, weight, gradient);
  double absorbed = 0;
  for (std::size_t i = 0; i < scattering_.size(); ++i) {
    absorbed += scattering_[i].absorption.value * intensities_[i];
  }
  return weight * absorbed;
}

void FastModel::solve_isolated() {
  for (std::size_t i = 0; i < scattering_.size(); ++i) {
    const float intensity = 1 / std::norm(inverse_strengths_[i]);
    intensities_[i] = intensity;
    if (overlaps_.empty()) continue;
    overlaps_[i] = gains_[i] * intensity * intensity * std::conj(inverse_strengths_[i]);
  }
}

void FastModel::add_pto_gradient(std::size_t frequency, double weight,
                                 std::span<double> gradient) const {
  for (std::size_t i = 0; i < scattering_.size(); ++i) {
    const auto slope = [&](double of_absorption, Complex of_inverse_strength) {
      return weight * of_absorption * intensities_[i] -
             2 * gain_unit_ * (Complex(overlaps_[i]) * of_inverse_strength).real();
    };
    const auto& [inverse_strength, absorption] = scattering_[i];
    gradient[farm_.stiffness_index(i / 2, frequency)] +=
        slope(absorption.by_stiffness, inverse_strength.by_stiffness);
    gradient[farm_.damping_index(i / 2, frequency)] +=
        slope(absorption.by_damping, inverse_strength.by_damping);
  }
}

}  // namespace skerry::wave
