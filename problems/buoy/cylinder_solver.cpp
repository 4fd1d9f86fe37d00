// The cylinder's radius divides the water into the open sea and the gaps above and below the
// cylinder. Given the normal velocity on its boundary, each region's ∫|∇φ|² dV is a sum over its
// modes. The total is a quadratic form in the cylinder's velocities and the flow through the gaps,
// and the potentials match where it is stationary in that flow. All forms here are per unit of
// ∮ cos²(mθ) a dθ, for the azimuthal orders m = 0 (heave) and m = 1 (surge and pitch).

#include "buoy/cylinder_solver.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "buoy/bessel.hpp"
#include "buoy/layer.hpp"
#include "buoy/quadratic_form.hpp"

namespace skerry::buoy {
namespace {

using std::numbers::pi;
using Forms = ByOrder<QuadraticForm>;

/// The flat faces rise at this times r^m cos mθ, in heave and in pitch of unit speed.
constexpr ByOrder<double> kFaceVelocity{1, -1};
/// Modes summed inside a gap, for each of its edge functions.
constexpr std::size_t kModesPerTerm = 16;

/// The places of the unknowns, in their order of elimination. The upper gap's terms start at 0.
/// Each travelling wave has its amplitude as an unknown, which keeps the rest real and definite.
struct Unknowns {
  std::size_t lower = 0;
  std::size_t upper_wave = 0;
  std::size_t sea_wave = upper_wave + 1;
  std::size_t surge = upper_wave + 2;
  std::size_t face = upper_wave + 3;  ///< Heave or pitch.
  std::size_t count = upper_wave + 4;
};

/// A mode with all of it that no cylinder changes.
struct Tabulated : Mode {
  /// Its integrals with the edge functions of the upper gap, or of the lower one if it lies there.
  std::vector<double> edge;
  /// Of k times the height of the cylinder's top above the floor; hyperbolic if it travels.
  double top_sine = 0;
  double top_cosine = 0;
};

struct EvanescentModes {
  std::vector<Tabulated> sea;
  std::vector<Tabulated> upper;
};

struct Station {
  double frequency = 0;
  Tabulated sea_wave;
  Tabulated upper_wave;
  EvanescentModes near;
  std::vector<double> tail_weights;  ///< Of each node.
};

double surface_number(double frequency) { return frequency * frequency / kGravity; }

/// Under a free surface the edge functions expand u - K ∫ u dz, which is even about the surface
/// where the velocity u is not. The integral of u with cos ky is then theirs with cos kz, times the
/// mode's value at the surface.
std::vector<Tabulated> tabulate(const std::vector<Mode>& modes, double depth, double gap,
                                std::size_t terms) {
  std::vector<Tabulated> table;
  for (const Mode& mode : modes) {
    const double k = mode.wavenumber;
    std::vector<double> edge(terms);
    edge_cosines(k * gap, edge);
    for (double& integral : edge) integral *= std::cos(k * depth);
    table.push_back({mode, edge, std::sin(k * (depth - gap)), std::cos(k * (depth - gap))});
  }
  return table;
}

Tabulated tabulate_wave(const Layer& layer, double gap, std::size_t terms) {
  const Mode mode = layer.travelling();
  const double k = mode.wavenumber;
  std::vector<double> edge(terms);
  edge_hyperbolic_cosines(k * gap, edge);
  const double scale = 1 / std::cosh(k * layer.depth);
  const double top = k * (layer.depth - gap);
  return {mode, edge, scale * std::sinh(top), scale * std::cosh(top)};
}

std::vector<double> lagrange_weights(const std::vector<double>& nodes, double x) {
  std::vector<double> weights(nodes.size(), 1);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    for (std::size_t j = 0; j < nodes.size(); ++j) {
      if (j != i) weights[i] *= (x - nodes[j]) / (nodes[i] - nodes[j]);
    }
  }
  return weights;
}

/// Builds and solves one cylinder's forms.
class Matching {
 public:
  Matching(const Water& water, const Cylinder& cylinder, const Unknowns& at)
      : water_(water),
        a_(cylinder.radius),
        height_(cylinder.height),
        clearance_(cylinder.clearance(water)),
        at_(at),
        factors_(at.count) {}

  [[nodiscard]] Forms zero() const { return {QuadraticForm(at_.count), QuadraticForm(at_.count)}; }

  /// `modes` are those of a layer of unit depth under a lid.
  void add_lower_gap(Forms& forms, const std::vector<Tabulated>& modes) {
    const double g = clearance_;
    add_gap_modes(forms, modes, g, at_.lower, -1);
    for (int m = 0; m < 2; ++m) {
      // The face's motion is met by r^m (y² - r² / (2m + 2)) / 2g, which on the radius is
      // (curve y² + level), with the radial velocity (curve_slope y² + level_slope).
      const double power = m == 0 ? 1 : a_;
      const double curve = power / (2 * g);
      const double level = -curve * a_ * a_ / (2 * m + 2);
      const double curve_slope = m * curve / a_;
      const double level_slope = (m + 2) * level / a_;
      const double moment = curve * g * g / (2 * (1 + kEdgeOrder));  // ∫ curve y², with term 0.
      QuadraticForm& form = forms[m];
      form(at_.face, at_.lower) += kFaceVelocity[m] * (moment + level);
      form(at_.face, at_.lower + 1) -= kFaceVelocity[m] * moment / (2 + kEdgeOrder);
      form(at_.face, at_.face) +=
          power * a_ * (curve * g * g / (2 * m + 2) + level / (2 * m + 4)) -
          g * (level * level_slope + g * g * (curve * level_slope + curve_slope * level) / 3 +
               g * g * g * g * curve * curve_slope / 5);
      if (m == 0) continue;
      // The mode that is uniform in depth. In heave it has no energy, and `solve` ties the flux.
      clear();
      factors_[at_.lower] = 1;
      factors_[at_.face] = -kFaceVelocity[m] * g * (curve_slope * g * g / 3 + level_slope);
      form.add_square(a_ / g, factors_);
    }
  }

  void add_evanescent(Forms& forms, const EvanescentModes& modes) {
    add_gap_modes(forms, modes.upper, 1, 0, 1);
    clear();
    for (const Tabulated& mode : modes.sea) {
      const double k = mode.wavenumber;
      std::copy(mode.edge.begin(), mode.edge.end(), factors_.begin());
      edge_cosines(k * clearance_, lower_factors());
      const ByOrder<double> ratio = decaying_value_over_slope(k * a_);
      factors_[at_.surge] = factors_[at_.face] = 0;
      forms[0].add_square(mode.weight * ratio[0] / k, factors_);
      set_wall(mode, std::sin(k * clearance_), std::cos(k * clearance_), 1);
      forms[1].add_square(mode.weight * ratio[1] / k, factors_);
    }
  }

  /// `forms` hold all the evanescent modes and the lower gap, and are used up.
  Coefficients solve(Forms& forms, const Station& station) {
    add_upper_wave(forms, station);
    add_sea_wave(forms, station.sea_wave);
    // The water that heave sweeps out of the lower gap, πa², leaves round its 2πa.
    forms[0].tie(at_.lower, at_.face, -a_ / 2);
    for (std::size_t pivot = 0; pivot < at_.sea_wave; ++pivot) {
      if (pivot != at_.lower) forms[0].eliminate(pivot, factors_);
      forms[1].eliminate(pivot, factors_);
    }
    return radiate(forms, station);
  }

 private:
  void clear() { std::fill(factors_.begin(), factors_.end(), 0.0); }
  std::span<double> lower_factors() { return {&factors_[at_.lower], at_.upper_wave - at_.lower}; }

  /// The modes' lengths are in units of `unit`. `side` is +1 above the cylinder and -1 below.
  void add_gap_modes(Forms& forms, const std::vector<Tabulated>& modes, double unit,
                     std::size_t first, double side) {
    clear();
    for (const Tabulated& mode : modes) {
      const double k = mode.wavenumber / unit;
      const double weight = mode.weight / mode.wavenumber;
      const ByOrder<double> ratio = growing_value_over_slope(k * a_);
      std::copy(mode.edge.begin(), mode.edge.end(), &factors_[first]);
      factors_[at_.face] = 0;
      forms[0].add_square(weight * ratio[0], factors_, first);
      // The modes carry only the flow that the potential of the face's motion does not.
      factors_[at_.face] = side * kFaceVelocity[1] / (k * k);
      forms[1].add_square(weight * ratio[1], factors_, first);
    }
  }

  /// The integrals of a mode of the sea with the wall's velocity in surge and in pitch. `kind` is
  /// +1 for circular functions and -1 for hyperbolic ones.
  void set_wall(const Tabulated& mode, double bottom_sine, double bottom_cosine, double kind) {
    const double k = mode.wavenumber;
    factors_[at_.surge] = (mode.top_sine - bottom_sine) / k;
    factors_[at_.face] = (height_ / 2 * (mode.top_sine + bottom_sine) +
                          kind * (mode.top_cosine - bottom_cosine) / k) /
                         k;
  }

  /// Also the potential r^m (z + 1/K), which meets the face's motion and the free surface.
  void add_upper_wave(Forms& forms, const Station& station) {
    const Tabulated& wave = station.upper_wave;
    const double k = wave.wavenumber;
    const double s = water_.submergence;
    const double at_surface = 1 / surface_number(station.frequency);
    const double at_face = at_surface - s;
    const ByOrder<Radial<double>> radial = standing_wave(k * a_);
    for (int m = 0; m < 2; ++m) {
      QuadraticForm& form = forms[m];
      for (std::size_t p = 0; p < at_.lower; ++p) form(at_.upper_wave, p) = wave.edge[p];
      form(at_.upper_wave, at_.upper_wave) = -k * radial[m].slope / (radial[m].value * wave.weight);
      form(at_.upper_wave, at_.face) = -m * kFaceVelocity[m] * wave.top_cosine / (k * k);
      const double power = m == 0 ? 1 : a_;
      form(at_.face, 0) += kFaceVelocity[m] * power * at_surface;
      form(at_.face, at_.face) -= m * a_ * s * (at_surface * at_face + s * s / 3) +
                                  at_face * power * power * a_ / (2 * m + 2);
    }
  }

  /// All but its diagonal, which is complex.
  void add_sea_wave(Forms& forms, const Tabulated& wave) {
    const double bottom = wave.wavenumber * clearance_;
    const double scale = 1 / std::cosh(wave.wavenumber * water_.depth);
    std::copy(wave.edge.begin(), wave.edge.end(), factors_.begin());
    edge_hyperbolic_cosines(bottom, lower_factors());
    for (double& factor : lower_factors()) factor *= scale;
    for (QuadraticForm& form : forms) {
      for (std::size_t j = 0; j < at_.upper_wave; ++j) form(at_.sea_wave, j) = factors_[j];
    }
    set_wall(wave, scale * std::sinh(bottom), scale * std::cosh(bottom), -1);
    for (const std::size_t j : {at_.surge, at_.face}) forms[1](at_.sea_wave, j) = factors_[j];
  }

  /// Eliminates the sea's wave: outgoing alone for the radiation, and with the incident one for the
  /// excitation.
  Coefficients radiate(Forms& forms, const Station& station) const {
    const Tabulated& wave = station.sea_wave;
    const ByOrder<Radial<Complex>> hankel = outgoing_wave(wave.wavenumber * a_);
    ByOrder<Complex> response;
    for (int m = 0; m < 2; ++m) {
      response[m] = -1.0 / (wave.wavenumber * hankel[m].slope / (hankel[m].value * wave.weight) +
                            forms[m](at_.sea_wave, at_.sea_wave));
    }
    const auto emission = [&](int m, std::size_t motion) { return forms[m](at_.sea_wave, motion); };
    const auto radiation = [&](int m, std::size_t i, std::size_t j) {
      return water_.density * (2 - m) * pi * a_ *
             (forms[m](i, j) + emission(m, i) * emission(m, j) * response[m]);
    };
    const auto excitation = [&](int m, std::size_t motion) {
      const Complex phase = m == 0 ? Complex(0, 1) : Complex(-1, 0);
      return 4 * water_.density * kGravity * emission(m, motion) * phase * response[m] /
             (wave.weight * hankel[m].value);
    };
    const Complex surge = radiation(1, at_.surge, at_.surge);
    const Complex heave = radiation(0, at_.face, at_.face);
    const Complex pitch = radiation(1, at_.face, at_.face);
    const Complex both = radiation(1, at_.surge, at_.face);
    const double omega = station.frequency;
    return {omega,
            {surge.real(), heave.real(), pitch.real(), both.real()},
            {omega * surge.imag(), omega * heave.imag(), omega * pitch.imag(), omega * both.imag()},
            {excitation(1, at_.surge), excitation(0, at_.face), excitation(1, at_.face)}};
  }

  Water water_;
  double a_;
  double height_;
  double clearance_;
  Unknowns at_;
  std::vector<double> factors_;  ///< Scratch, with a place for each unknown.
};

}  // namespace

Resolution Resolution::needed(const Water& water, double least_length, double highest_frequency) {
  const auto above = [](double count) { return static_cast<std::size_t>(std::ceil(count)); };
  const double length = std::min(least_length, water.submergence);
  const double surface = surface_number(highest_frequency);
  // n edge functions resolve about 1/n² of their gap. A mode is smooth in K up to about its own k.
  Resolution resolution{
      .upper_terms = 1 + above(std::sqrt(water.submergence * (1 / length + 2 * surface))),
      .lower_terms = 1 + above(1.6 * std::sqrt(water.depth / length)),
      .near_modes = 1 + above(surface * water.depth / pi),
      .tail_nodes = 3};
  resolution.modes = 2 * std::max(above(4 * water.depth / length), 4 * resolution.near_modes);
  return resolution;
}

Resolution Resolution::doubled() const {
  // The edge functions' integrals settle to their asymptotes at wavenumbers that grow as n².
  return {2 * upper_terms, 2 * lower_terms, 2 * near_modes, 4 * modes, 2 * tail_nodes};
}

struct CylinderSolver::Tables {
  Water water;
  Unknowns unknowns;
  std::vector<Tabulated> lower_modes{};
  std::vector<EvanescentModes> tails{};  ///< At each node.
  std::vector<Station> stations{};
};

CylinderSolver::CylinderSolver(const Water& water, const std::vector<double>& frequencies,
                               const Resolution& resolution) {
  const std::size_t upper = resolution.upper_terms;
  const std::size_t lower = resolution.lower_terms;
  const double s = water.submergence;
  Tables tables{water, {upper, upper + lower}};
  tables.lower_modes = tabulate(Layer{1, 0}.evanescent_tail(1, kModesPerTerm * lower), 1, 1, lower);

  const std::size_t sea_near = resolution.near_modes;
  const auto upper_near =
      static_cast<std::size_t>(std::ceil(static_cast<double>(sea_near) * s / water.depth));
  const std::size_t upper_last = kModesPerTerm * std::max(upper, upper_near);
  std::vector<double> nodes;
  for (std::size_t i = 0; i < resolution.tail_nodes; ++i) {
    const double angle =
        pi * (static_cast<double>(i) + 0.5) / static_cast<double>(resolution.tail_nodes);
    nodes.push_back(surface_number(frequencies.back()) * (1 - std::cos(angle)) / 2);
    const Layer sea{water.depth, nodes.back()};
    const Layer above{s, nodes.back()};
    tables.tails.push_back(
        {tabulate(sea.evanescent_tail(sea_near + 1, resolution.modes), sea.depth, s, upper),
         tabulate(above.evanescent_tail(upper_near + 1, upper_last), s, s, upper)});
  }
  for (const double frequency : frequencies) {
    const Layer sea{water.depth, surface_number(frequency)};
    const Layer above{s, sea.surface};
    tables.stations.push_back({frequency,
                               tabulate_wave(sea, s, upper),
                               tabulate_wave(above, s, upper),
                               {tabulate(sea.evanescent(1, sea_near), sea.depth, s, upper),
                                tabulate(above.evanescent(1, upper_near), s, s, upper)},
                               lagrange_weights(nodes, sea.surface)});
  }
  tables_ = std::make_unique<const Tables>(std::move(tables));
}

CylinderSolver::~CylinderSolver() = default;

std::vector<Coefficients> CylinderSolver::solve(const Cylinder& cylinder) const {
  Matching matching(tables_->water, cylinder, tables_->unknowns);
  Forms lower_gap = matching.zero();
  matching.add_lower_gap(lower_gap, tables_->lower_modes);
  std::vector<Forms> tails(tables_->tails.size(), matching.zero());
  for (std::size_t i = 0; i < tails.size(); ++i) {
    matching.add_evanescent(tails[i], tables_->tails[i]);
  }

  std::vector<Coefficients> coefficients;
  coefficients.reserve(tables_->stations.size());
  Forms forms;
  for (const Station& station : tables_->stations) {
    forms = lower_gap;
    for (std::size_t i = 0; i < tails.size(); ++i) {
      for (int m = 0; m < 2; ++m) forms[m].add(station.tail_weights[i], tails[i][m]);
    }
    matching.add_evanescent(forms, station.near);
    coefficients.push_back(matching.solve(forms, station));
  }
  return coefficients;
}

}  // namespace skerry::buoy
