#pragma once

#include <cstddef>
#include <vector>

#include "skerry/site.hpp"
#include "wind/model/rose.hpp"

namespace skerry::wind {

enum class Model { windflo, deem, iea37 };

/// A turbine's power comes in one of three forms.
struct Turbine {
  enum class Curve {
    steps,  ///< `powers[i]` from `speeds[i]` on. Only this takes Weibull sectors.
    cubic,  ///< From 0 at `speeds[0]` to `powers[0]` at `speeds[1]`, and 0 from `speeds[2]` on.
    table,  ///< Straight lines between the rows, with `thrusts` too, and 0 beyond them.
  };

  double diameter = 0;  ///< m
  Curve curve = Curve::table;
  std::vector<double> speeds{};  ///< m/s
  std::vector<double> powers{};  ///< kW
  std::vector<double> thrusts{};
  /// The thrust coefficient at all speeds; for a table, a typical one.
  double thrust = 0;

  /// Not for `steps`.
  [[nodiscard]] double power_at(double speed) const;
  [[nodiscard]] double thrust_at(double speed) const;
  [[nodiscard]] double rated_power() const;
};

/// The turbine that the windflo or the deem model fixes.
Turbine own_turbine(Model model);
/// The mean thrust coefficient over the winds in which a wake costs power.
double typical_thrust(const Turbine& turbine, const Rose& rose);

struct HubHeight {
  double metres = 0;
  double shear = 1;  ///< Its wind speeds over the rose's.
};

/// A turbine's place, and its index among the plant's heights.
struct Hub {
  Point place;
  std::size_t height = 0;
};

/// All the physics of a wind farm but its layout. A deficit is the share of the speed that wakes
/// take away. Energies are in the model's own unit.
struct Plant {
  Model model = Model::iea37;
  Turbine turbine;
  Rose rose;
  std::vector<HubHeight> heights{HubHeight()};

  [[nodiscard]] bool is_gaussian() const { return model == Model::iea37; }
  [[nodiscard]] double radius() const { return turbine.diameter / 2; }
  /// How much a wake's half-width, or a Gaussian's deviation, grows for each metre downwind.
  [[nodiscard]] double spread() const;
  /// The same half-width or deviation at the rotor, m.
  [[nodiscard]] double first_width() const;
  /// The deficit on a wake's axis, `metres` from the rotor.
  [[nodiscard]] double peak_deficit(double thrust, double metres) const;
  /// The deficit in a wind of this speed, over that at the turbine's typical thrust. In the
  /// Gaussian model it depends a little on the distance, and this is at seven diameters.
  [[nodiscard]] double wake_strength(double speed) const;

  /// The energy of a mean power of one kW.
  [[nodiscard]] double energy_per_kilowatt() const;
  /// Of one turbine in one wind, weighted by its probability.
  [[nodiscard]] double energy_in(const Wind& wind, std::size_t height, double deficit) const;
  /// Of one turbine in one sector, where `deficit` is at the typical thrust.
  [[nodiscard]] double energy_in(const Sector& sector, std::size_t height, double deficit) const;
  [[nodiscard]] double lone_energy(std::size_t height) const;
  /// No turbine yields more, whatever the wakes.
  [[nodiscard]] double energy_ceiling() const;
};

}  // namespace skerry::wind
