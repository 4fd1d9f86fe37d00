#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "skerry/layout_editor.hpp"
#include "wave/fast/fast_model.hpp"

namespace skerry::wave {

std::size_t factor_bytes(const Farm& farm, std::size_t headings, const Band& band);
/// Whether the factors of a farm are small enough to keep. If not, edits are evaluated in full.
bool can_keep_factors(const Farm& farm, std::size_t headings, const Band& band);

/// The fast model's power after an edit of one buoy, from the factors of one base at a time. They
/// follow from the base alone, so the islands of a rank can share them.
class EditModel {
 public:
  EditModel(const Farm& farm, const Climate& climate, const Band& band);

  /// Takes about one evaluation, unless `design` is the base already.
  void set_base(std::span<const double> design);
  /// Of the base, with the bits of FastModel::power.
  [[nodiscard]] double power() const { return power_; }
  /// Of each buoy of the base, W.
  [[nodiscard]] const std::vector<double>& buoy_powers() const { return buoy_powers_; }

  /// The power of `edited`, which is the base after `edit`.
  double power_after(const Edit& edit, std::span<const double> edited);

 private:
  struct Kept {
    const FastModel::Frequency* frequency;
    EditKernel* kernel;  // Null outside the band.
    std::size_t index;   // Among the kernel's frequencies.
  };

  void keep(const FastModel::Solved& solved);
  [[nodiscard]] double power_with(const Kept& kept, Pto pto) const;

  Farm farm_;
  FastModel model_;
  bool keeps_factors_;

  Design base_;
  double power_ = 0;
  std::vector<double> buoy_powers_;
  std::vector<double> uncoupled_powers_;  // Of each buoy, from outside the band.
  std::vector<Kept> kept_;
  std::vector<EditKernel*> kernels_;
  std::optional<std::size_t> lifted_;
};

}  // namespace skerry::wave
