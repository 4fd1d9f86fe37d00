#include "function/pareto_functions.hpp"

#include <array>
#include <cmath>
#include <numbers>

namespace skerry {
namespace {

using std::numbers::pi;
using Values = std::span<const double>;

template <class Term>
double sum_over(Values values, Term term) {
  double sum = 0;
  for (const double value : values) sum += term(value);
  return sum;
}

double mean_of(Values values) {
  return sum_over(values, [](double x) { return x; }) / static_cast<double>(values.size());
}

void convex_front(double first, double g, std::span<double> f) {
  f[0] = first;
  f[1] = g - std::sqrt(first * g);
}

void concave_front(double first, double g, std::span<double> f) {
  f[0] = first;
  f[1] = g - first * first / g;
}

void zdt1(Values position, Values distance, std::span<double> f) {
  convex_front(position[0], 1 + 9 * mean_of(distance), f);
}

void zdt2(Values position, Values distance, std::span<double> f) {
  concave_front(position[0], 1 + 9 * mean_of(distance), f);
}

void zdt3(Values position, Values distance, std::span<double> f) {
  zdt1(position, distance, f);
  f[1] -= f[0] * std::sin(10 * pi * f[0]);
}

void zdt4(Values position, Values distance, std::span<double> f) {
  const auto term = [](double x) { return x * x + 10 * (1 - std::cos(4 * pi * x)); };
  convex_front(position[0], 1 + sum_over(distance, term), f);
}

void zdt6(Values position, Values distance, std::span<double> f) {
  const double first = 1 - std::exp(-4 * position[0]) * std::pow(std::sin(6 * pi * position[0]), 6);
  concave_front(first, 1 + 9 * std::pow(mean_of(distance), 0.25), f);
}

double bowl(Values distance) {
  return sum_over(distance, [](double x) { return (x - 0.5) * (x - 0.5); });
}

double rippled_bowl(Values distance) {
  const auto ripple = [](double x) { return 1 - std::cos(20 * pi * (x - 0.5)); };
  return 100 * (bowl(distance) + sum_over(distance, ripple));
}

/// A point on the sphere of radius 1 + g. `turn(i)` is angle i as a share of a right angle.
template <class Turn>
void spherical_front(double g, std::span<double> f, Turn turn) {
  double radius = 1 + g;
  for (std::size_t i = 0; i + 1 < f.size(); ++i) {
    const double angle = turn(i) * pi / 2;
    f[f.size() - 1 - i] = radius * std::sin(angle);
    radius *= std::cos(angle);
  }
  f[0] = radius;
}

/// As g falls to 0, all angles but the first close in on 45 degrees.
void curve_front(Values position, double g, std::span<double> f) {
  spherical_front(g, f, [&](std::size_t i) {
    return i == 0 ? position[0] : (0.5 + g * position[i]) / (1 + g);
  });
}

void dtlz1(Values position, Values distance, std::span<double> f) {
  double rest = (1 + rippled_bowl(distance)) / 2;
  for (std::size_t i = 0; i < position.size(); ++i) {
    f[position.size() - i] = rest * (1 - position[i]);
    rest *= position[i];
  }
  f[0] = rest;
}

void dtlz2(Values position, Values distance, std::span<double> f) {
  spherical_front(bowl(distance), f, [&](std::size_t i) { return position[i]; });
}

void dtlz3(Values position, Values distance, std::span<double> f) {
  spherical_front(rippled_bowl(distance), f, [&](std::size_t i) { return position[i]; });
}

void dtlz4(Values position, Values distance, std::span<double> f) {
  spherical_front(bowl(distance), f, [&](std::size_t i) { return std::pow(position[i], 100); });
}

void dtlz5(Values position, Values distance, std::span<double> f) {
  curve_front(position, bowl(distance), f);
}

void dtlz6(Values position, Values distance, std::span<double> f) {
  curve_front(position, sum_over(distance, [](double x) { return std::pow(x, 0.1); }), f);
}

void dtlz7(Values position, Values distance, std::span<double> f) {
  for (std::size_t i = 0; i < position.size(); ++i) f[i] = position[i];
  f.back() = (2 + 9 * mean_of(distance)) * static_cast<double>(f.size()) -
             sum_over(position, [](double x) { return x * (1 + std::sin(3 * pi * x)); });
}

constexpr std::array<ParetoFunction, 12> kParetoFunctions{{
    {"zdt1", false, 29, zdt1},
    {"zdt2", false, 29, zdt2},
    {"zdt3", false, 29, zdt3},
    {"zdt4", false, 9, zdt4, -5, 5},
    {"zdt6", false, 9, zdt6},
    {"dtlz1", true, 5, dtlz1},
    {"dtlz2", true, 10, dtlz2},
    {"dtlz3", true, 10, dtlz3},
    {"dtlz4", true, 10, dtlz4},
    {"dtlz5", true, 10, dtlz5},
    {"dtlz6", true, 10, dtlz6},
    {"dtlz7", true, 20, dtlz7},
}};

}  // namespace

std::span<const ParetoFunction> pareto_functions() { return kParetoFunctions; }

}  // namespace skerry
