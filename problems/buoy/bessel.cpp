#include "buoy/bessel.hpp"

#include <algorithm>
#include <boost/math/special_functions/bessel.hpp>
#include <cmath>
#include <numbers>

namespace skerry::buoy {
namespace {

namespace policies = boost::math::policies;
using std::numbers::pi;

constexpr policies::policy<policies::promote_double<false>> kInDouble;
/// From here on the asymptotic series below are good to a few parts in ten million.
constexpr double kLargeArgument = 20;

/// The power series of order `n` + ν over its first term. `sign` is -1 for J and +1 for I.
double power_series(double x, int n, double sign) {
  double term = 1;
  double sum = 1;
  for (int j = 1; std::abs(term) > 1e-14 * std::abs(sum); ++j) {
    term *= sign * x * x / (4 * j * (j + n + kEdgeOrder));
    sum += term;
  }
  return sum;
}

/// The functions of orders n + ν and n + 1 + ν, for an even n.
struct Pair {
  double even = 0;
  double odd = 0;
};

/// From the pair of order `top` to that of order 0. This way is stable for both J and I.
Pair recur_down(double x, double sign, int top, Pair pair, std::span<double> even_orders) {
  const double step = 2 / x;
  for (int n = top;; n -= 2) {
    if (n < 2 * std::ssize(even_orders)) even_orders[n / 2] = pair.even;
    if (n == 0) return pair;
    pair.odd = step * (n + kEdgeOrder) * pair.even + sign * pair.odd;
    pair.even = step * (n - 1 + kEdgeOrder) * pair.odd + sign * pair.even;
  }
}

void fill_by_series(double x, double sign, std::span<double> even_orders) {
  const auto next_term = [x](double term, int n) { return term * (x / (2 * (n + kEdgeOrder))); };
  int top = 0;
  Pair first_terms{1, next_term(1, 1)};
  // Orders that are too small to matter stay zero, before they underflow.
  std::fill(even_orders.begin(), even_orders.end(), 0.0);
  while (top + 2 < 2 * std::ssize(even_orders) && first_terms.even > 1e-20) {
    top += 2;
    first_terms.even = next_term(first_terms.odd, top);
    first_terms.odd = next_term(first_terms.even, top + 1);
  }
  const Pair pair{first_terms.even * power_series(x, top, sign),
                  first_terms.odd * power_series(x, top + 1, sign)};
  recur_down(x, sign, top, pair, even_orders);
}

/// P + iQ of Hankel's expansion (Abramowitz and Stegun 9.2.5).
std::complex<double> hankel_series(double order, double inverse) {
  std::array<double, 6> terms{1};
  for (int k = 1; k < 6; ++k) {
    terms[k] = terms[k - 1] * inverse * ((4 * order * order - (2 * k - 1) * (2 * k - 1)) / (8 * k));
  }
  return {terms[0] - terms[2] + terms[4], terms[1] - terms[3] + terms[5]};
}

void fill_by_asymptote(double x, std::span<double> even_orders) {
  static const double kScale = std::tgamma(1 + kEdgeOrder) / std::sqrt(pi);
  const double step = 2 / x;
  const std::complex<double> wave = std::polar(kScale * std::cbrt(step * step), x - pi / 3);
  Pair pair{(wave * hankel_series(kEdgeOrder, step / 2)).real(),
            (wave * hankel_series(1 + kEdgeOrder, step / 2)).imag()};
  const int orders = 2 * static_cast<int>(even_orders.size());
  if (x < orders) {
    // Upwards the recurrence is unstable once the order passes x, so this is Miller's method.
    const Pair found = recur_down(x, -1, orders + 24, {1, 0}, even_orders);
    const double scale = (pair.even * found.even + pair.odd * found.odd) /
                         (found.even * found.even + found.odd * found.odd);
    for (double& value : even_orders) value *= scale;
    return;
  }
  even_orders[0] = pair.even;
  for (int n = 2; n < orders; n += 2) {
    pair.even = even_orders[n / 2] = step * (n - 1 + kEdgeOrder) * pair.odd - pair.even;
    pair.odd = step * (n + kEdgeOrder) * pair.even - pair.odd;
  }
}

/// I_1(x) / I_0(x) at t = 1/x, and K_1(x) / K_0(x) at t = -1/x, for large x.
double large_ratio(double t) { return 1 - t * (0.5 + t * (0.125 + t * (0.125 + t * 25 / 128))); }

template <class T>
ByOrder<Radial<T>> with_slopes(T zeroth, T first, double x) {
  return {{{zeroth, -first}, {first, zeroth - first / x}}};
}

}  // namespace

void edge_cosines(double x, std::span<double> integrals) {
  if (x > kLargeArgument) {
    fill_by_asymptote(x, integrals);
  } else {
    fill_by_series(x, -1, integrals);
  }
}

void edge_hyperbolic_cosines(double x, std::span<double> integrals) {
  fill_by_series(x, 1, integrals);
  for (std::size_t p = 1; p < integrals.size(); p += 2) integrals[p] = -integrals[p];
}

ByOrder<double> growing_value_over_slope(double x) {
  using boost::math::cyl_bessel_i;
  const double ratio = x > kLargeArgument
                           ? large_ratio(1 / x)
                           : cyl_bessel_i(1, x, kInDouble) / cyl_bessel_i(0, x, kInDouble);
  return {1 / ratio, ratio / (1 - ratio / x)};
}

ByOrder<double> decaying_value_over_slope(double x) {
  using boost::math::cyl_bessel_k;
  const double ratio = x > kLargeArgument
                           ? large_ratio(-1 / x)
                           : cyl_bessel_k(1, x, kInDouble) / cyl_bessel_k(0, x, kInDouble);
  return {1 / ratio, ratio / (1 + ratio / x)};
}

ByOrder<Radial<double>> standing_wave(double x) {
  using boost::math::cyl_bessel_j;
  return with_slopes(cyl_bessel_j(0, x, kInDouble), cyl_bessel_j(1, x, kInDouble), x);
}

ByOrder<Radial<std::complex<double>>> outgoing_wave(double x) {
  const auto hankel = [x](int order) {
    return std::complex<double>(boost::math::cyl_bessel_j(order, x, kInDouble),
                                boost::math::cyl_neumann(order, x, kInDouble));
  };
  return with_slopes(hankel(0), hankel(1), x);
}

}  // namespace skerry::buoy
