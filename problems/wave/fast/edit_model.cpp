#include "wave/fast/edit_model.hpp"

#include <algorithm>
#include <array>

namespace skerry::wave {

std::size_t factor_bytes(const Farm& farm, std::size_t headings, const Band& band) {
  std::size_t bytes = 0;
  for (const int order : band) {
    const std::size_t rows = order == 0 ? 0 : (2 * order + 1) * farm.buoys;
    bytes += sizeof(std::complex<float>) * rows * (rows / 2 + 2 * headings + 32);
  }
  return bytes;
}

bool can_keep_factors(const Farm& farm, std::size_t headings, const Band& band) {
  constexpr std::size_t kMostBytes = 512U << 20U;
  return factor_bytes(farm, headings, band) <= kMostBytes;
}

EditModel::EditModel(const Farm& farm, const Climate& climate, const Band& band)
    : farm_(farm),
      model_(farm, climate, band),
      keeps_factors_(can_keep_factors(farm, climate.headings.size(), band)) {}

void EditModel::set_base(std::span<const double> design) {
  if (std::equal(design.begin(), design.end(), base_.begin(), base_.end())) return;
  base_.assign(design.begin(), design.end());
  lifted_.reset();
  kept_.clear();
  kernels_.clear();
  buoy_powers_.assign(farm_.placed(design).buoys, model_.fixed_power(1));
  uncoupled_powers_ = buoy_powers_;
  power_ = model_.observed_power(design, [this](const FastModel::Solved& solved) { keep(solved); });
}

void EditModel::keep(const FastModel::Solved& solved) {
  for (std::size_t i = 0; i < solved.intensities.size(); ++i) {
    const double watts =
        solved.frequency.weight * solved.scattering[i].absorption.value * solved.intensities[i];
    buoy_powers_[i / 2] += watts;
    if (solved.kernel == nullptr) uncoupled_powers_[i / 2] += watts;
  }
  if (!keeps_factors_) return;
  EditKernel* kernel = solved.kernel == nullptr ? nullptr : &solved.kernel->keep(solved.gains);
  const auto earlier = std::count_if(kept_.begin(), kept_.end(),
                                     [&](const Kept& kept) { return kept.kernel == kernel; });
  if (kernel != nullptr && earlier == 0) kernels_.push_back(kernel);
  kept_.push_back({&solved.frequency, kernel, static_cast<std::size_t>(earlier)});
}

double EditModel::power_after(const Edit& edit, std::span<const double> edited) {
  if (edited.empty()) return 0;
  if (kept_.empty()) return model_.power(edited);
  if (lifted_ != edit.point) {
    lifted_ = edit.point;
    for (EditKernel* kernel : kernels_) kernel->lift(edit.point);
  }
  double watts = 0;
  for (std::size_t i = 0; i < uncoupled_powers_.size(); ++i) {
    if (i != edit.point) watts += uncoupled_powers_[i];
  }
  if (edit.kind == Edit::Kind::remove) {
    for (const Kept& kept : kept_) {
      if (kept.kernel != nullptr) watts += model_.gain_unit() * kept.kernel->without(kept.index);
    }
    return watts;
  }
  for (EditKernel* kernel : kernels_) kernel->aim(buoy_position(edited, edit.point));
  const Farm farm = farm_.placed(edited);
  for (const Kept& kept : kept_) {
    watts += power_with(kept, farm.pto(edited, edit.point, kept.frequency->index));
  }
  return watts + model_.fixed_power(1);
}

/// Outside the band this is the new buoy's power alone, and within it the whole farm's.
double EditModel::power_with(const Kept& kept, Pto pto) const {
  const FastModel::Frequency& frequency = *kept.frequency;
  std::array<std::complex<float>, 2> inverse_strengths;
  std::array<float, 2> gains{};
  double alone = 0;
  for (int order = 0; order < 2; ++order) {
    const Scattering scattering = frequency.buoy.scattering(order, pto);
    const double gain = frequency.weight * scattering.absorption.value;
    inverse_strengths[order] = std::complex<float>(scattering.inverse_strength.value);
    gains[order] = static_cast<float>(gain / model_.gain_unit());
    alone += gain / std::norm(scattering.inverse_strength.value);
  }
  if (!frequency.constants) return alone;
  return model_.gain_unit() *
         kept.kernel->probe(kept.index, *frequency.constants, inverse_strengths, gains);
}

}  // namespace skerry::wave
