#pragma once

#include <cstddef>
#include <vector>

#include "archipelago/line_memory.hpp"
#include "skerry/evaluator.hpp"
#include "storage/epoch_record.hpp"

namespace skerry {

/// Records where one island's designs come from. It only listens, so it never steers a search.
///
/// The island's algorithm works on one line at a time, and an evaluation that beats the line's
/// best adds the difference to it. Each algorithm that the island takes up has a line of its own.
class Lineage {
 public:
  /// `sign` is the objective's, and `method` the one that the island runs first.
  Lineage(std::size_t island, double sign, std::size_t method);

  /// Hears of a whole design's evaluation, which is the island's `serial`th.
  void evaluated(const Solution& solution, std::size_t serial) {
    if (solution.costs[0] < now_.line.cost && solution.feasible()) extend(solution, serial);
  }
  /// The same for one of the job's initial designs, which begins a line of its own.
  void given(const Solution& solution, std::size_t serial);
  /// Hears what the algorithm tells its `Evaluator`.
  void told(Evaluator::Descent descent, const Solution* relative);

  /// The line that an emigrant travels with.
  Line line_of(const Solution& emigrant);
  void received(const Solution& migrant, const Line& line, bool is_accepted);
  /// The algorithm has taken in a design that the island knew already.
  void accepted(const Solution& solution);
  void take_up(std::size_t method);

  /// Adds this epoch's legs to its record, and the island's best line if that is new.
  void close_epoch(EpochRecord& record);

  void state(Archive& archive);

 private:
  /// Where one algorithm stands.
  struct Work {
    std::size_t method = 0;
    Line line{};
    std::size_t credited = 0;
    bool names_parents = false;

    void state(Archive& archive);
  };

  void extend(const Solution& solution, std::size_t serial);
  void end_leg();
  void move_to(Line line);
  const Line* known_line(std::uint64_t key);

  std::size_t island_;
  double sign_;
  Work now_;
  std::vector<Work> set_aside_;
  // They are apart so that a flood of migrants cannot push out the island's own lines.
  LineMemory own_;
  LineMemory migrants_;

  std::vector<Leg> legs_;  ///< Of this epoch.
  /// The last leg goes on, and the line's credits lack its gain. They get it in one piece, so
  /// that an evaluation stays cheap.
  bool is_open_ = false;
  Line best_;  ///< Of the lines that the island has extended.
  bool has_new_best_ = false;
};

}  // namespace skerry
