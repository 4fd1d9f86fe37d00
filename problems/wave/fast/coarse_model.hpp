#pragma once

#include <memory>
#include <span>

#include "skerry/site.hpp"
#include "wave/fast/fast_model.hpp"

namespace skerry::wave {

class PairSpline;

/// The part of the band in which a buoy scatters so strongly that three act otherwise than their
/// pairs do.
Band resonant_band(const Farm& farm, const Climate& climate, const Band& band);

/// A stand-in for descents with a fixed PTO. It solves the resonant frequencies as the fast model
/// does, and at the others adds up what each pair of buoys gains, from a table.
class CoarseModel {
 public:
  CoarseModel(const Farm& farm, const Climate& climate, const Band& band, const Site& site);
  CoarseModel(const CoarseModel&) = delete;
  CoarseModel& operator=(const CoarseModel&) = delete;
  ~CoarseModel();

  /// How many pairs the constructor solves.
  static double pairs_in_table(const Site& site);

  /// As `FastModel::power`.
  double power(std::span<const double> design, std::span<double> gradient);

 private:
  CoarseModel(const Farm& farm, const Climate& climate, Band band, const Band& resonant,
              const Site& site);

  FastModel resonant_;
  std::unique_ptr<PairSpline> pairs_;
};

}  // namespace skerry::wave
