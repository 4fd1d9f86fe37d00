#pragma once

#include <vector>

#include "skerry/layout_editor.hpp"

namespace skerry {

/// Where to look for the next point, seen from the last.
struct Sector {
  double from = 0;  ///< Degrees anticlockwise from east.
  double to = 180;
  double reach = 2;  ///< In spacings. The sector starts one spacing away.

  void state(Archive& archive) {
    archive.field("from", from);
    archive.field("to", to);
    archive.field("reach", reach);
  }
};

/// Maps the score of two points against their bearing and distance (Neshat's thesis, section
/// 2.2.8.1). Half a turn is enough, since the other half holds the same pairs.
class PairSurvey {
 public:
  struct Mesh {
    std::size_t bearings = 4;    ///< In half a turn.
    double distance_step = 0.1;  ///< In spacings.
    double margin = 0.4;         ///< By which the sector reaches beyond the best pair, in spacings.
  };

  PairSurvey(const Mesh& mesh, const Layout& layout, LayoutEditor& editor);

  [[nodiscard]] bool is_busy() const { return sample_ < mesh_.bearings * distances_; }
  /// One evaluation, while busy. The editor is the survey's until the end.
  void step(Evaluator& evaluator);
  /// Between the best bearing and the better of its neighbours, pointing north.
  [[nodiscard]] Sector sector() const;

  void state(Archive& archive);

 private:
  [[nodiscard]] double degrees(std::size_t bearing) const;
  [[nodiscard]] double spacings() const;
  [[nodiscard]] Point place() const;
  void skip_places_off_the_site();

  Mesh mesh_;
  const Layout& layout_;
  LayoutEditor& editor_;
  Point anchor_;
  std::size_t distances_;
  std::size_t sample_ = 0;
  bool is_anchored_ = false;
  std::vector<Solution> best_;  ///< On each bearing, with the distance in spacings as its design.
};

}  // namespace skerry
