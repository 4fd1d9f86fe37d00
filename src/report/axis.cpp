#include "report/axis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "report/page.hpp"

namespace skerry::plot {
namespace {

constexpr double kPadding = 0.04;
/// Values such as a failed design's penalty are drawn at this size, so that no sum overflows.
constexpr double kLargest = 1e300;

std::string power_of_ten(int exponent) {
  constexpr std::array kRaised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string text = "10";
  for (const char digit : std::to_string(exponent)) {
    text += digit == '-' ? "⁻" : kRaised.at(static_cast<std::size_t>(digit - '0'));
  }
  return text;
}

std::string scaled_unit(const std::string& unit, int exponent) {
  if (exponent == 0) return unit;
  if (unit == "m2" && exponent == 6) return "km²";
  if (unit == "W" && exponent > 0 && exponent <= 9) return "kMG"[exponent / 3 - 1] + unit;
  return power_of_ten(exponent) + (unit.empty() ? "" : " " + typeset(unit));
}

/// "−12,500.5".
std::string tick_label(double value, int decimals) {
  std::string text = fmt::format("{:.{}f}", std::abs(value), decimals);
  for (std::size_t end = std::min(text.find('.'), text.size()); end > 3; end -= 3) {
    text.insert(end - 3, ",");
  }
  return value < 0 ? "−" + text : text;
}

Range drawn_range(const Axis& axis, bool logarithmic) {
  if (!axis.categories.empty()) return {-0.5, static_cast<double>(axis.categories.size()) - 0.5};
  if (axis.range.is_empty()) return {0, 1};
  const double lower = std::clamp(axis.range.lower, -kLargest, kLargest);
  const double upper = std::clamp(axis.range.upper, -kLargest, kLargest);
  const double size = std::max(std::abs(lower), std::abs(upper));
  if (logarithmic && upper > 1.001 * lower) {
    const double factor =
        axis.padded ? std::exp(kPadding * (std::log(upper) - std::log(lower))) : 1;
    return {std::max(lower / factor, 1 / kLargest), std::min(upper * factor, kLargest)};
  }
  if (upper - lower <= 1e-12 * size || size < 1 / kLargest) {
    const double room = size < 1 / kLargest ? 1 : size / 20;
    return {lower - room, upper + room};
  }
  const double room = axis.padded ? kPadding * (upper - lower) : 0;
  return {lower - room, upper + room};
}

}  // namespace

void Range::include(double value) {
  if (!std::isfinite(value)) return;
  lower = std::min(lower, value);
  upper = std::max(upper, value);
}

std::string typeset(const std::string& unit) { return unit == "m2" ? "m²" : unit; }

std::string with_unit(const std::string& name, const std::string& unit) {
  return unit.empty() ? name : name + " (" + typeset(unit) + ")";
}

Scale::Scale(const Axis& axis, std::size_t ticks)
    : logarithmic_(axis.logarithmic && axis.categories.empty() && axis.range.lower > 0 &&
                   axis.range.upper > 1 / kLargest) {
  range_ = drawn_range(axis, logarithmic_);
  ticks = std::max<std::size_t>(ticks, 3);
  int exponent = 0;
  if (!axis.categories.empty()) {
    for (const std::string& name : axis.categories) {
      ticks_.push_back({static_cast<double>(ticks_.size()), shortened(name, 28)});
    }
  } else if (logarithmic_ && range_.upper >= 10 * range_.lower) {
    add_decade_ticks(ticks);
  } else {
    exponent = add_even_ticks(ticks, axis.whole);
  }
  title_ = with_unit(shortened(axis.name, 48), scaled_unit(shortened(axis.unit, 24), exponent));
}

double Scale::share(double value) const {
  if (!logarithmic_) return (value - range_.lower) / range_.size();
  const double start = std::log(range_.lower);
  return (std::log(std::max(value, 0.0)) - start) / (std::log(range_.upper) - start);
}

int Scale::add_even_ticks(std::size_t wanted, bool whole) {
  const double rough = std::max(range_.size() / static_cast<double>(wanted), whole ? 1.0 : 0.0);
  // The nearest of 1, 2, 5 and 10 times a power of ten, by ratio.
  const auto decade = static_cast<int>(std::floor(std::log10(rough * std::sqrt(2))));
  const double multiple = rough / std::pow(10.0, decade);
  const double step = std::pow(10.0, decade) * (multiple < std::sqrt(2)    ? 1
                                                : multiple < std::sqrt(10) ? 2
                                                                           : 5);
  const double size = std::log10(std::max(std::abs(range_.lower), std::abs(range_.upper)));
  // Map coordinates are large and close together, and read best in full.
  const bool is_plain = size > -3 && (size < 6 || (size < 7 && size - decade > 3.5));
  const int exponent = is_plain ? 0 : 3 * static_cast<int>(std::floor(size / 3));
  const long long last = std::llround(std::floor(range_.upper / step + 1e-9));
  for (long long i = std::llround(std::ceil(range_.lower / step - 1e-9)); i <= last; ++i) {
    const double value = static_cast<double>(i) * step;
    ticks_.push_back(
        {value, tick_label(value / std::pow(10.0, exponent), std::max(0, exponent - decade))});
  }
  return exponent;
}

void Scale::add_decade_ticks(std::size_t wanted) {
  const double decades = std::log10(range_.upper) - std::log10(range_.lower);
  const auto stride = static_cast<int>(std::ceil(decades / static_cast<double>(wanted + 2)));
  const bool is_plain = range_.lower >= 1e-4 && range_.upper < 1e6;
  const bool has_room = 3 * decades < static_cast<double>(wanted + 2) || decades < 2;
  for (auto decade = static_cast<int>(std::floor(std::log10(range_.lower)));
       decade <= std::log10(range_.upper) + 1e-9; ++decade) {
    for (const int multiple : {1, 2, 5}) {
      const double value = multiple * std::pow(10.0, decade);
      if (std::abs(share(value) - 0.5) > 0.5 + 1e-9) continue;
      if (decade % stride != 0 || (multiple > 1 && !has_room)) continue;
      const std::string factor = multiple > 1 ? fmt::format("{}×", multiple) : "";
      ticks_.push_back({value, is_plain ? tick_label(value, std::max(0, -decade))
                                        : factor + power_of_ten(decade)});
    }
  }
}

}  // namespace skerry::plot
