#include "wave/model/coupling_fit.hpp"

#include <cmath>
#include <tuple>

#include "wave/model/chebyshev.hpp"
#include "wave/model/free_surface.hpp"

namespace skerry::wave {
namespace {

constexpr std::size_t kTerms = std::tuple_size_v<CouplingFit::Polynomial>;

/// Interpolates a function of the nearness on (0, 1).
template <class Function>
CouplingFit::Polynomial fit(Function function) {
  const auto series =
      chebyshev_series(kTerms, [&](double x) { return std::array{function((x + 1) / 2)}; });
  // T(n+1) = (4u - 2) T(n) - T(n-1), starting from T(-1) = T(1).
  std::array<double, kTerms> previous{-1, 2};
  std::array<double, kTerms> current{1};
  std::array<double, kTerms> sum{};
  for (const auto& term : series) {
    std::array<double, kTerms> next{};
    for (std::size_t i = 0; i < kTerms; ++i) {
      sum[i] += term[0] * current[i];
      next[i] = (i > 0 ? 4 * current[i - 1] : 0) - 2 * current[i] - previous[i];
    }
    previous = current;
    current = next;
  }
  CouplingFit::Polynomial polynomial{};
  for (std::size_t i = 0; i < kTerms; ++i) polynomial[i] = static_cast<float>(sum[i]);
  return polynomial;
}

}  // namespace

CouplingFit::CouplingFit(double exact_wavenumber)
    : wavenumber(static_cast<float>(exact_wavenumber)) {
  for (int q = 0; q < 2; ++q) {
    const auto envelope = [&](double nearness) {
      const double phase = exact_wavenumber * kNearestCoupling / nearness;
      return travelling_factor(2, exact_wavenumber) * hankel_functions(phase)[q] *
             std::polar(1 / std::sqrt(nearness), phase);
    };
    envelope_real[q] = fit([&](double nearness) { return envelope(nearness).real(); });
    envelope_imaginary[q] = fit([&](double nearness) { return envelope(nearness).imag(); });
  }
  for (int q = 0; q < 3; ++q) {
    near[q] = fit([&](double nearness) {
      return std::pow(kRadius / kNearestCoupling, 3) *
             near_field(exact_wavenumber, kNearestCoupling / nearness)[coupling_index(2, q)];
    });
    for (std::size_t i = 0; i < kTerms; ++i) {
      near_slope[q][i] = static_cast<float>(i + 3) * near[q][i];
    }
  }
}

}  // namespace skerry::wave
