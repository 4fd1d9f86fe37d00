#pragma once

#include <cstddef>
#include <limits>
#include <string>
#include <vector>

namespace skerry::plot {

/// Empty until a value is included.
struct Range {
  double lower = std::numeric_limits<double>::infinity();
  double upper = -std::numeric_limits<double>::infinity();

  /// Ignores NaN and infinities.
  void include(double value);
  [[nodiscard]] bool is_empty() const { return lower > upper; }
  [[nodiscard]] double size() const { return upper - lower; }
  /// Whether it is positive and so wide that only a logarithmic axis shows both ends.
  [[nodiscard]] bool spans_decades() const { return lower > 0 && upper > 100 * lower; }
};

struct Axis {
  std::string name{};
  std::string unit{};
  Range range{};
  bool logarithmic = false;  ///< Only heeded if the range is positive.
  bool whole = false;        ///< Ticks at whole numbers only.
  bool padded = true;        ///< Leaves a little room beyond the range.
  /// If there are any, they name the places 0, 1, 2 ..., from the left or the top, and `range` is
  /// not used.
  std::vector<std::string> categories{};
};

struct Tick {
  double value = 0;
  std::string label;
};

/// An axis as it is drawn.
class Scale {
 public:
  /// With about `ticks` ticks, at round values.
  Scale(const Axis& axis, std::size_t ticks);

  /// 0 at the axis's start and 1 at its end.
  [[nodiscard]] double share(double value) const;
  [[nodiscard]] const Range& range() const { return range_; }
  [[nodiscard]] const std::vector<Tick>& ticks() const { return ticks_; }
  /// With the unit that the ticks are in: "power (MW)", "cost (10⁶ $)".
  [[nodiscard]] const std::string& title() const { return title_; }

 private:
  /// Returns the power of ten that the labels leave out.
  int add_even_ticks(std::size_t wanted, bool whole);
  void add_decade_ticks(std::size_t wanted);

  Range range_;
  bool logarithmic_;
  std::vector<Tick> ticks_;
  std::string title_;
};

/// A unit as it is printed: "m²" for "m2".
std::string typeset(const std::string& unit);
/// "power (W)", or only the name if there is no unit.
std::string with_unit(const std::string& name, const std::string& unit);

}  // namespace skerry::plot
