#include "wave/model/full_model.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>
#include <utility>

#include "wave/model/dense.hpp"
#include "wave/model/farm_coupling.hpp"

namespace skerry::wave {
namespace {

constexpr std::size_t kLeadingModes = 3;   // Those of degree 1.
constexpr double kPowerTolerance = 2e-12;  // For each frequency, of the whole power.
constexpr double kLoosestTolerance = 1e-4;
constexpr int kMostIterations = 60;
// Beyond this the dense matrix passes 150 MB. Only heaps of overlapping buoys stall the iteration.
constexpr std::size_t kMostBuoysForFallback = 200;

double frobenius_norm(const Matrix& matrix) {
  double sum = 0;
  for (const Complex entry : matrix.entries()) sum += std::norm(entry);
  return std::sqrt(sum);
}

void add_to(Matrix& sum, const Matrix& term, double factor = 1) {
  for (std::size_t i = 0; i < sum.entries().size(); ++i) {
    sum.entries()[i] += factor * term.entries()[i];
  }
}

/// The equations b = r + G T b at one frequency. A column of b holds the multipoles that reach
/// the buoys from outside, for one heading; r is the incident wave and T each buoy's response.
class FrequencySystem {
 public:
  FrequencySystem(const Buoy& buoy, std::vector<Pto> ptos, const FarmCoupling& coupling)
      : buoy_(buoy), ptos_(std::move(ptos)), coupling_(coupling) {}

  /// Each heading is scaled by the root of its weight, so that powers simply add up.
  [[nodiscard]] Matrix incident(std::span<const double> design, std::span<const double> headings,
                                std::span<const double> weights) const {
    Matrix waves(kModes * ptos_.size(), headings.size());
    for (std::size_t h = 0; h < headings.size(); ++h) {
      const double size = buoy_.incident_size() * std::sqrt(weights[h]);
      std::vector<Complex> phases;
      for (std::size_t i = 0; i < ptos_.size(); ++i) {
        const Point at = buoy_position(design, i);
        const double along = at.x * std::cos(headings[h]) + at.y * std::sin(headings[h]);
        phases.push_back(std::polar(size, -buoy_.wavenumber() * along));
      }
      for (int n = 1; n <= kMaxDegree; ++n) {
        for (int m = -n; m <= n; ++m) {
          const Complex shape =
              std::polar(buoy_.wave_profile(n, m), -m * (headings[h] + std::numbers::pi / 2));
          for (std::size_t i = 0; i < ptos_.size(); ++i) waves(row(n, m, i), h) = shape * phases[i];
        }
      }
    }
    return waves;
  }

  /// Defect correction on the model with three unknowns a buoy, which gains two to four digits a
  /// step. `tolerance` is relative.
  [[nodiscard]] Matrix solve_iteratively(const Matrix& waves, double tolerance) const {
    const LuFactors leading = leading_factors();
    Matrix arriving = approximate_solution(leading, waves);
    const double size = frobenius_norm(waves);
    double previous = size;
    for (int iteration = 0; iteration < kMostIterations; ++iteration) {
      Matrix defect = coupling_.apply(emitted(arriving));
      add_to(defect, waves);
      add_to(defect, arriving, -1);
      const double remaining = frobenius_norm(defect);
      if (remaining > previous) break;
      add_to(arriving, approximate_solution(leading, defect));
      // The step just taken has shrunk the defect by about the same ratio as the one before.
      if (remaining * remaining <= tolerance * size * previous) return arriving;
      previous = remaining;
    }
    return ptos_.size() <= kMostBuoysForFallback ? solve_directly(waves) : arriving;
  }

  [[nodiscard]] Matrix solve_directly(Matrix waves) const {
    Matrix system = coupling_.dense(kModes);
    // T is symmetric, so it acts on a row of G as it would on a column.
    Matrix line(system.rows(), 1);
    for (std::size_t i = 0; i < system.rows(); ++i) {
      for (std::size_t j = 0; j < system.rows(); ++j) line(j, 0) = system(i, j);
      line = emitted(line);
      for (std::size_t j = 0; j < system.rows(); ++j) system(i, j) = -line(j, 0);
      system(i, i) += 1;
    }
    LuFactors(std::move(system)).solve(waves);
    return waves;
  }

  void add_powers(const Matrix& arriving, std::vector<double>& watts) const {
    for_each_order(arriving, [&](int m, std::size_t i, std::size_t, const Buoy::Degrees& degrees) {
      watts[i] += buoy_.power(m, degrees, ptos_[i]);
    });
  }

 private:
  [[nodiscard]] std::size_t row(int degree, int order, std::size_t i) const {
    return Mode{degree, order}.index() * ptos_.size() + i;
  }

  template <class Action>
  void for_each_order(const Matrix& multipoles, Action action) const {
    for (std::size_t h = 0; h < multipoles.columns(); ++h) {
      for (int m = -kMaxDegree; m <= kMaxDegree; ++m) {
        for (std::size_t i = 0; i < ptos_.size(); ++i) {
          Buoy::Degrees degrees{};
          for (int n = std::max(1, std::abs(m)); n <= kMaxDegree; ++n) {
            degrees[n - 1] = multipoles(row(n, m, i), h);
          }
          action(m, i, h, degrees);
        }
      }
    }
  }

  /// T times `arriving`.
  [[nodiscard]] Matrix emitted(const Matrix& arriving) const {
    Matrix result(arriving.rows(), arriving.columns());
    for_each_order(arriving, [&](int m, std::size_t i, std::size_t h, const Buoy::Degrees& in) {
      const Buoy::Degrees out = buoy_.emitted(m, in, ptos_[i]);
      for (int n = std::max(1, std::abs(m)); n <= kMaxDegree; ++n) {
        result(row(n, m, i), h) = out[n - 1];
      }
    });
    return result;
  }

  [[nodiscard]] Complex inverse_strength(int order, std::size_t i) const {
    return buoy_.scattering(std::abs(order), ptos_[i]).inverse_strength.value;
  }

  /// Of Ĝ - 1/σ, where Ĝ is G between the leading modes.
  [[nodiscard]] LuFactors leading_factors() const {
    Matrix system = coupling_.dense(kLeadingModes);
    for (int m = -1; m <= 1; ++m) {
      for (std::size_t i = 0; i < ptos_.size(); ++i) {
        system(row(1, m, i), row(1, m, i)) = -inverse_strength(m, i);
      }
    }
    return LuFactors(std::move(system));
  }

  /// Solves the equations with V Ĝ Vᵀ in place of G, where V spreads a leading mode over the
  /// degrees as a travelling wave does. With s = Vᵀ T r and Vᵀ T V = σ, Woodbury's identity gives
  /// b = r - V (Ĝ - 1/σ)⁻¹ Ĝ s / σ = r - V (s + (Ĝ - 1/σ)⁻¹ s / σ) / σ.
  [[nodiscard]] Matrix approximate_solution(const LuFactors& leading, Matrix sides) const {
    const auto for_each_spread = [&](auto action) {
      for (int m = -1; m <= 1; ++m) {
        for (int n = 1; n <= kMaxDegree; ++n) {
          const double spread = buoy_.wave_profile(n, m) / buoy_.wave_profile(1, m);
          for (std::size_t i = 0; i < ptos_.size(); ++i) {
            const Complex factor = spread * inverse_strength(m, i);
            for (std::size_t h = 0; h < sides.columns(); ++h) {
              action(row(n, m, i), row(1, m, i), h, spread, factor);
            }
          }
        }
      }
    };
    const Matrix sent = emitted(sides);
    Matrix seen(kLeadingModes * ptos_.size(), sides.columns());
    Matrix solved = seen;
    for_each_spread([&](std::size_t fine, std::size_t lead, std::size_t h, double spread,
                        Complex spread_over_strength) {
      seen(lead, h) += spread * sent(fine, h);
      solved(lead, h) += spread_over_strength * sent(fine, h);
    });
    leading.solve(solved);
    for_each_spread([&](std::size_t fine, std::size_t lead, std::size_t h, double /*spread*/,
                        Complex spread_over_strength) {
      sides(fine, h) -= spread_over_strength * (seen(lead, h) + solved(lead, h));
    });
    return sides;
  }

  const Buoy& buoy_;
  std::vector<Pto> ptos_;
  const FarmCoupling& coupling_;
};

}  // namespace

std::vector<double> full_model_powers(const Farm& farm, const Climate& climate,
                                      std::span<const double> design, FullSolver solver) {
  std::vector<Buoy> buoys;
  std::vector<std::vector<Pto>> ptos(climate.frequencies.size());
  std::vector<double> isolated(climate.frequencies.size());
  for (std::size_t l = 0; l < climate.frequencies.size(); ++l) {
    buoys.emplace_back(climate.frequencies[l]);
    for (std::size_t i = 0; i < farm.buoys; ++i) {
      ptos[l].push_back(farm.pto(design, i, l));
      isolated[l] += climate.total_weight(l) * buoys[l].isolated_power(ptos[l][i]);
    }
  }
  const double total = std::accumulate(isolated.begin(), isolated.end(), 0.0);

  FarmCoupling coupling(design, farm.buoys);
  std::vector<double> watts(farm.buoys);
  for (std::size_t l = 0; l < climate.frequencies.size(); ++l) {
    // Such a frequency cannot change the last bit of the sum.
    if (isolated[l] <= total * std::numeric_limits<double>::epsilon() / 1000) continue;
    coupling.set_wavenumber(buoys[l].wavenumber());
    const FrequencySystem system(buoys[l], std::move(ptos[l]), coupling);
    const Matrix waves = system.incident(design, climate.headings, climate.weights[l]);
    // A frequency that carries little of the power needs few digits.
    const double tolerance = std::min(kPowerTolerance * total / isolated[l], kLoosestTolerance);
    system.add_powers(solver == FullSolver::direct ? system.solve_directly(waves)
                                                   : system.solve_iteratively(waves, tolerance),
                      watts);
  }
  return watts;
}

}  // namespace skerry::wave
