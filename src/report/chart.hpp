#pragma once

#include <cstddef>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "report/axis.hpp"
#include "report/page.hpp"
#include "skerry/site.hpp"

namespace skerry::plot {

constexpr const char* kInk = "#1f2933";
constexpr const char* kGrey = "#9aa5b1";

/// The colour of series number `index`. The first ten are the easiest to tell apart.
std::string series_colour(std::size_t index);
/// Between evenly spaced colours such as 0xff8000, from the first at 0 to the last at 1.
std::string blend(std::initializer_list<unsigned> stops, double share);
/// From dark blue at 0 to yellow at 1, growing steadily lighter (viridis).
std::string ramp_colour(double share);

struct Style {
  std::string stroke = "none";
  std::string fill = "none";
  double width = 1.5;  ///< Of the stroke, in pixels.
  double opacity = 1;  ///< Of the fill, or of the stroke if there is no fill.
  bool dashed = false;
  std::string tip{};  ///< Shown under the pointer.
  int choice = -1;    ///< If not negative, the mark's `data-choice`, for a page's script.
};

/// One SVG element, as in `mark("circle", R"(cx="1" cy="2" r="3")", style)`.
Markup mark(std::string_view element, std::string_view geometry, const Style& style);
// In pixels, from an image's top left.
Markup patch(Point corner, Point size, const Style& style);
Markup disc(Point centre, double radius, const Style& style);
/// Text with its baseline at `pixel`. `anchor` is start, middle or end.
Markup label(Point pixel, std::string_view text, std::string_view anchor = "start",
             double degrees = 0);

/// In pixels.
struct Frame {
  double width = 560;
  double height = 340;  ///< Without the legend.
  double right = 18;    ///< Room beside the plot, for `annotate`.
  /// A map: both axes have one scale, and `width` and `height` are the most that it may take.
  bool is_map = false;
  bool has_axes = true;  ///< Only a map may go without.
};

/// Marks between two axes. Points are in the axes' units, and what lies beyond them is cut off.
class Chart {
 public:
  Chart(const Axis& x, const Axis& y, Frame frame = {});

  /// A point that is NaN leaves a gap.
  void line(std::span<const Point> points, const Style& style);
  /// Each value holds until the next point.
  void steps(std::span<const Point> points, const Style& style);
  /// The area between two lines, which both run from left to right.
  void band(std::span<const Point> lower, std::span<const Point> upper, const Style& style);
  void polygon(const Polygon& polygon, const Style& style);
  void rectangle(Point corner, Point opposite, const Style& style);
  void dot(Point centre, double pixels, const Style& style);
  /// An entry of the legend, which goes under the plot. Its patch is `thickness` pixels high.
  void key(std::string_view name, std::string_view colour, double thickness = 10);
  /// Beside the plot, between these heights in pixels. It needs a `Frame::right` of 110. The
  /// result's `share` of a value is the argument of its `ramp_colour`.
  Scale colour_bar(Axis values, double top, double bottom);

  // For marks of other kinds, in pixels from the image's top left.
  [[nodiscard]] Point pixel(Point point) const;
  [[nodiscard]] Point top_left() const { return top_left_; }
  [[nodiscard]] Point bottom_right() const { return bottom_right_; }
  /// A line's path data.
  [[nodiscard]] std::string path(std::span<const Point> points) const;
  /// Many dots of one colour, in few bytes.
  [[nodiscard]] Markup specks(std::span<const Point> centres, double pixels,
                              const std::string& colour) const;
  void add(const Markup& marks) { marks_ += marks; }
  /// As `add`, but not cut off at the plot's edge.
  void annotate(const Markup& marks) { notes_ += marks; }

  [[nodiscard]] Markup svg() const;

 private:
  struct Key {
    std::string name;
    std::string colour;
    double thickness = 0;
  };

  void fit_map(const Axis& x, const Axis& y);
  [[nodiscard]] Markup axes() const;

  Frame frame_;
  Scale x_;
  Scale y_;
  bool x_is_named_;
  bool y_is_named_;
  bool slants_ = false;  ///< The names along x are too long to lie flat.
  Point top_left_;
  Point bottom_right_;
  Markup marks_;
  Markup notes_;
  std::vector<Key> keys_;
};

}  // namespace skerry::plot
