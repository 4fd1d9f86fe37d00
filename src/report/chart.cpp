#include "report/chart.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <numeric>

namespace skerry::plot {
namespace {

// In pixels.
constexpr double kTop = 10;
constexpr double kBottom = 44;
constexpr double kLine = 18;
constexpr double kBetweenColumns = 95;
constexpr double kBetweenRows = 55;

/// About how many pixels `label` takes.
double text_width(std::string_view text) {
  double width = 0;
  for (const unsigned char byte : text) {
    // From U+3000 on, most characters are square.
    const bool is_wide = byte >= 0xE3 || std::tolower(byte) == 'm' || std::tolower(byte) == 'w';
    width += is_wide ? 12 : (byte & 0xC0U) == 0x80U ? 0 : 7;
  }
  return width;
}

double widest_label(const Scale& scale) {
  double widest = 0;
  for (const Tick& tick : scale.ticks()) widest = std::max(widest, text_width(tick.label));
  return widest;
}

std::size_t ticks_in(double pixels, double between) {
  return static_cast<std::size_t>(pixels / between);
}

bool is_gap(Point point) { return std::isnan(point.x) || std::isnan(point.y); }

/// An SVG image that stands alone or in a page. `name` is what a screen reader says.
Markup image(double width, double height, std::string_view name, const Markup& content) {
  return {fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" )"
      R"(viewBox="0 0 {0:.0f} {1:.0f}" role="img" aria-label="{2}" fill="{3}" font-size="12" )"
      R"(font-family="Helvetica,Arial,sans-serif" stroke-linejoin="round" fill-rule="evenodd">)"
      "{4}</svg>\n",
      width, height, escaped(name), kInk, content.source)};
}

}  // namespace

std::string series_colour(std::size_t index) {
  constexpr std::array kFirst{"#1769aa", "#e8820c", "#2a9d6f", "#d1342f", "#8a5fbf",
                              "#8c5a3c", "#e06fb4", "#3bb6d4", "#a3a51c", "#5b6770"};
  if (index < kFirst.size()) return kFirst.at(index);
  // Steps near the golden angle keep neighbours apart.
  return fmt::format("hsl({},55%,{}%)", index * 137 % 360, 38 + index % 3 * 9);
}

std::string blend(std::initializer_list<unsigned> stops, double share) {
  if (std::isnan(share)) return kGrey;
  const double place = std::clamp(share, 0.0, 1.0) * static_cast<double>(stops.size() - 1);
  const std::size_t below = std::min(static_cast<std::size_t>(place), stops.size() - 2);
  const auto channel = [&](unsigned shift) {
    return std::lround(std::lerp(stops.begin()[below] >> shift & 0xFFU,
                                 stops.begin()[below + 1] >> shift & 0xFFU,
                                 place - static_cast<double>(below)));
  };
  return fmt::format("#{:02x}{:02x}{:02x}", channel(16), channel(8), channel(0));
}

std::string ramp_colour(double share) {
  return blend(
      {0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725},
      share);
}

Markup mark(std::string_view element, std::string_view geometry, const Style& style) {
  std::string svg = fmt::format(R"(<{} {} fill="{}")", element, geometry, escaped(style.fill));
  if (style.stroke != "none") {
    svg += fmt::format(R"( stroke="{}" stroke-width="{:.3g}")", escaped(style.stroke), style.width);
  }
  if (style.opacity < 1) {
    svg += fmt::format(R"( {}-opacity="{:.2g}")", style.fill == "none" ? "stroke" : "fill",
                       style.opacity);
  }
  if (style.dashed) svg += R"( stroke-dasharray="5 4")";
  if (style.choice >= 0) svg += fmt::format(R"( data-choice="{}")", style.choice);
  if (style.tip.empty()) return {svg + "/>"};
  return {fmt::format("{}><title>{}</title></{}>", svg, escaped(style.tip), element)};
}

Markup patch(Point corner, Point size, const Style& style) {
  return mark("rect",
              fmt::format(R"(x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}")", corner.x,
                          corner.y, size.x, size.y),
              style);
}

Markup disc(Point centre, double radius, const Style& style) {
  return mark("circle",
              fmt::format(R"(cx="{:.1f}" cy="{:.1f}" r="{:.2g}")", centre.x, centre.y, radius),
              style);
}

Markup label(Point pixel, std::string_view text, std::string_view anchor, double degrees) {
  const std::string turn = degrees == 0
                               ? ""
                               : fmt::format(R"~( transform="rotate({:.0f} {:.1f} {:.1f})")~",
                                             degrees, pixel.x, pixel.y);
  return {fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}"{}>{}</text>)", pixel.x,
                      pixel.y, anchor, turn, escaped(text))};
}

Chart::Chart(const Axis& x, const Axis& y, Frame frame)
    : frame_(frame),
      x_(x, ticks_in(frame.width - frame.right, kBetweenColumns)),
      y_(y, ticks_in(frame.height, kBetweenRows)),
      x_is_named_(!x.categories.empty()),
      y_is_named_(!y.categories.empty()),
      top_left_{widest_label(y_) + (y_.title().empty() ? 12 : 32), kTop},
      bottom_right_{frame.width - frame.right, frame.height - kBottom} {
  // The last tick may be at the very end of its axis.
  if (!x_is_named_)
    bottom_right_.x = std::min(bottom_right_.x, frame.width - widest_label(x_) / 2 - 2);
  if (frame.is_map) fit_map(x, y);
  const double names = (widest_label(x_) + 6) * static_cast<double>(x.categories.size());
  slants_ = names > bottom_right_.x - top_left_.x;
  if (slants_) frame_.height += 0.7 * widest_label(x_);
}

void Chart::fit_map(const Axis& x, const Axis& y) {
  const Point room{bottom_right_.x - top_left_.x, bottom_right_.y - top_left_.y};
  const double unit = std::max(x_.range().size() / room.x, y_.range().size() / room.y);
  // A narrow map gets ground on either side, so that its labels fit.
  const auto refit = [&](Axis axis, Scale& scale, double most, double between) {
    const double pixels = std::max(scale.range().size() / unit, 0.55 * most);
    const double middle = std::midpoint(scale.range().lower, scale.range().upper);
    axis.range = {middle - pixels * unit / 2, middle + pixels * unit / 2};
    axis.padded = false;
    scale = Scale(axis, ticks_in(pixels, between));
    return pixels;
  };
  const double width = refit(x, x_, room.x, kBetweenColumns);
  const double height = refit(y, y_, room.y, kBetweenColumns);
  top_left_.x = frame_.has_axes ? widest_label(y_) + 32 : 2;
  bottom_right_ = {top_left_.x + width, top_left_.y + height};
  frame_.width = bottom_right_.x + frame_.right;
  frame_.height = bottom_right_.y + (frame_.has_axes ? kBottom : 4);
}

Point Chart::pixel(Point point) const {
  const auto share = [](const Scale& scale, double value) {
    return std::clamp(scale.share(value), -100.0, 100.0);
  };
  const double up = y_is_named_ ? 1 - share(y_, point.y) : share(y_, point.y);
  return {std::lerp(top_left_.x, bottom_right_.x, share(x_, point.x)),
          std::lerp(bottom_right_.y, top_left_.y, up)};
}

std::string Chart::path(std::span<const Point> points) const {
  std::string text;
  std::string last;
  for (const Point point : points) {
    if (is_gap(point)) {
      last.clear();
      continue;
    }
    const Point at = pixel(point);
    std::string next = fmt::format("{:.1f} {:.1f}", at.x, at.y);
    if (next != last) text += (last.empty() ? "M" : "L") + next;
    last = std::move(next);
  }
  return text;
}

void Chart::line(std::span<const Point> points, const Style& style) {
  add(mark("path", "d=\"" + path(points) + '"', style));
}

void Chart::steps(std::span<const Point> points, const Style& style) {
  std::vector<Point> corners;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (i > 0) corners.push_back({points[i].x, points[i - 1].y});
    corners.push_back(points[i]);
  }
  line(corners, style);
}

void Chart::band(std::span<const Point> lower, std::span<const Point> upper, const Style& style) {
  Ring outline(lower.begin(), lower.end());
  outline.insert(outline.end(), upper.rbegin(), upper.rend());
  std::erase_if(outline, is_gap);
  if (!outline.empty()) polygon({outline}, style);
}

void Chart::polygon(const Polygon& polygon, const Style& style) {
  std::string rings;
  for (const Ring& ring : polygon) rings += path(ring) + 'Z';
  add(mark("path", "d=\"" + rings + '"', style));
}

void Chart::rectangle(Point corner, Point opposite, const Style& style) {
  if (is_gap(corner) || is_gap(opposite)) return;
  const Point a = pixel(corner);
  const Point b = pixel(opposite);
  add(patch({std::min(a.x, b.x), std::min(a.y, b.y)}, {std::abs(a.x - b.x), std::abs(a.y - b.y)},
            style));
}

void Chart::dot(Point centre, double pixels, const Style& style) {
  if (!is_gap(centre)) add(disc(pixel(centre), pixels, style));
}

Markup Chart::specks(std::span<const Point> centres, double pixels,
                     const std::string& colour) const {
  std::string strokes;
  for (const Point& centre : centres) strokes += is_gap(centre) ? "" : path({&centre, 1}) + "h0";
  return mark("path", R"(stroke-linecap="round" d=")" + strokes + '"',
              {.stroke = colour, .width = 2 * pixels});
}

void Chart::key(std::string_view name, std::string_view colour, double thickness) {
  keys_.push_back({shortened(name, 40), std::string(colour), thickness});
}

Scale Chart::colour_bar(Axis values, double top, double bottom) {
  constexpr int kBands = 48;
  values.padded = false;
  Scale scale(values, ticks_in(bottom - top, 45));
  const double left = bottom_right_.x + 14;
  const double band = (bottom - top) / kBands;
  for (int i = 0; i < kBands; ++i) {
    // Each reaches under the next, or smoothing would leave seams.
    notes_ += patch({left, top + i * band}, {13, i + 1 < kBands ? 2 * band : band},
                    {.fill = ramp_colour(1 - (i + 0.5) / kBands)});
  }
  for (const Tick& tick : scale.ticks()) {
    const double y = std::lerp(bottom, top, scale.share(tick.value));
    notes_ +=
        patch({left + 13, y - 0.5}, {3, 1}, {.fill = kInk}) + label({left + 19, y + 4}, tick.label);
  }
  const double beyond = left + 19 + widest_label(scale) + 17;
  notes_ += label({beyond, (top + bottom) / 2}, scale.title(), "middle", -90);
  frame_.width = std::max(frame_.width, beyond + 6);
  return scale;
}

Markup Chart::axes() const {
  const auto [left, top] = top_left_;
  const auto [right, bottom] = bottom_right_;
  std::string grid;
  Markup labels;
  for (const Tick& tick : x_.ticks()) {
    const double x = pixel({tick.value, y_.range().lower}).x;
    if (!x_is_named_) grid += fmt::format("M{:.1f} {:.1f}V{:.1f}", x, top, bottom);
    labels += slants_ ? label({x + 4, bottom + 14}, tick.label, "end", -45)
                      : label({x, bottom + 17}, tick.label, "middle");
  }
  for (const Tick& tick : y_.ticks()) {
    const double y = pixel({x_.range().lower, tick.value}).y;
    if (!y_is_named_) grid += fmt::format("M{:.1f} {:.1f}H{:.1f}", left, y, right);
    labels += label({left - 7, y + 4}, tick.label, "end");
  }
  const std::string border =
      fmt::format(R"(d="M{0:.1f} {1:.1f}H{2:.1f}V{3:.1f}H{0:.1f}Z")", left, top, right, bottom);
  return mark("path", "d=\"" + grid + '"', {.stroke = "#e6eaee", .width = 1}) +
         mark("path", border, {.stroke = kGrey, .width = 1}) + labels +
         label({(left + right) / 2, frame_.height - 7}, x_.title(), "middle") +
         label({14, (top + bottom) / 2}, y_.title(), "middle", -90);
}

Markup Chart::svg() const {
  Markup legend;
  Point at{frame_.width, frame_.height - 4};
  for (const auto& [name, colour, thickness] : keys_) {
    const double length = thickness < 10 ? 18 : 10;
    const double width = length + text_width(name) + 16;
    if (at.x + width > frame_.width) at = {top_left_.x, at.y + kLine};
    legend += patch({at.x, at.y - 4 - thickness / 2}, {length, thickness}, {.fill = colour});
    legend += label({at.x + length + 5, at.y}, name);
    at.x += width;
  }
  // An inner viewport cuts marks off without the unique id that a clip path needs.
  const Markup plot{fmt::format(R"(<svg x="{0:.1f}" y="{1:.1f}" width="{2:.1f}" height="{3:.1f}" )"
                                R"(viewBox="{0:.1f} {1:.1f} {2:.1f} {3:.1f}">{4}</svg>)",
                                top_left_.x, top_left_.y, bottom_right_.x - top_left_.x,
                                bottom_right_.y - top_left_.y, marks_.source)};
  const std::string joint = x_.title().empty() || y_.title().empty() ? "" : " against ";
  return image(frame_.width, at.y + 6, frame_.is_map ? "map" : y_.title() + joint + x_.title(),
               (frame_.has_axes ? axes() : Markup()) + plot + notes_ + legend);
}

}  // namespace skerry::plot
