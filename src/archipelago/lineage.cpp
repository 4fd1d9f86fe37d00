#include "archipelago/lineage.hpp"

#include <algorithm>
#include <utility>

namespace skerry {

Lineage::Lineage(std::size_t island, double sign, std::size_t method)
    : island_(island), sign_(sign), now_{method, {}, island} {}

void Lineage::extend(const Solution& solution, std::size_t serial) {
  const std::uint64_t key = key_of(solution.design);
  // To make a migrant again is not to find it.
  if (const Line* known = migrants_.recall(key);
      known != nullptr && known->cost <= solution.costs[0])
    return move_to(*known);
  Line& line = now_.line;
  const double value = sign_ * solution.costs[0];
  if (!std::exchange(is_open_, true)) {
    Leg& leg = legs_.emplace_back();
    leg.first_serial = static_cast<double>(serial);
    leg.credited = static_cast<double>(now_.credited);
    if (line.has_begun()) {
      leg.parent_island = static_cast<double>(line.island);
      leg.parent_serial = static_cast<double>(line.serial);
      leg.before = sign_ * line.cost;
    } else {
      leg.before = line.first = value;
      line.start.island = now_.credited;
    }
  }
  legs_.back().serial = static_cast<double>(serial);
  legs_.back().after = value;
  line.key = key;
  line.cost = solution.costs[0];
  line.finder = line.island = island_;
  line.serial = serial;
}

void Lineage::end_leg() {
  if (!std::exchange(is_open_, false)) return;
  const Leg& leg = legs_.back();
  now_.line.credit(now_.credited, sign_ * (leg.before - leg.after));
  own_.keep(now_.line);
  if (now_.line.cost >= best_.cost) return;
  best_ = now_.line;
  has_new_best_ = true;
}

void Lineage::move_to(Line line) {
  end_leg();
  // The search may come back to it, however long ago it last gained.
  if (now_.line.has_begun()) own_.keep(now_.line);
  now_.line = std::move(line);
}

const Line* Lineage::known_line(std::uint64_t key) {
  if (now_.line.has_begun() && now_.line.key == key) return &now_.line;
  const Line* own = own_.recall(key);
  return own != nullptr ? own : migrants_.recall(key);
}

void Lineage::given(const Solution& solution, std::size_t serial) {
  evaluated(solution, serial);
  move_to({});
}

void Lineage::told(Evaluator::Descent descent, const Solution* relative) {
  now_.names_parents = true;
  const Line* known = relative != nullptr ? known_line(key_of(relative->design)) : nullptr;
  const bool borrows = descent == Evaluator::Descent::borrowed;
  const std::size_t credited = borrows && known != nullptr ? known->finder : island_;
  if (descent == Evaluator::Descent::afresh) {
    move_to({});
  } else if (!borrows && known != nullptr && known != &now_.line) {
    move_to(*known);
  }
  if (credited != now_.credited) end_leg();
  now_.credited = credited;
}

Line Lineage::line_of(const Solution& emigrant) {
  end_leg();
  const std::uint64_t key = key_of(emigrant.design);
  if (const Line* known = known_line(key)) return *known;
  // A design that never led a line, such as a population's second best, goes with one that it
  // has not beaten.
  Line line;
  if (emigrant.feasible()) line = now_.line.cost <= emigrant.costs[0] ? now_.line : best_;
  line.key = key;
  line.finder = island_;
  return line;
}

void Lineage::received(const Solution& migrant, const Line& line, bool is_accepted) {
  // The best of the refused may yet be offered to an algorithm that the island takes up.
  if (is_accepted || migrants_.is_beaten_by(line.cost)) migrants_.keep(line);
  if (is_accepted) accepted(migrant);
}

void Lineage::accepted(const Solution& solution) {
  if (now_.names_parents || !solution.feasible() || solution.costs[0] >= now_.line.cost) return;
  const Line* known = known_line(key_of(solution.design));
  if (known != nullptr && known != &now_.line) move_to(*known);
}

void Lineage::take_up(std::size_t method) {
  if (method == now_.method) return;
  end_leg();
  auto found = std::find_if(set_aside_.begin(), set_aside_.end(),
                            [&](const Work& work) { return work.method == method; });
  if (found == set_aside_.end()) found = set_aside_.insert(found, {method, {}, island_});
  std::swap(*found, now_);
}

void Lineage::close_epoch(EpochRecord& record) {
  end_leg();
  record.legs = Leg::flattened(legs_);
  legs_.clear();
  if (std::exchange(has_new_best_, false)) record.best_line = best_.numbers();
}

void Lineage::Work::state(Archive& archive) {
  archive.field("method", method);
  archive.field("line", line);
  archive.field("credited", credited);
  archive.field("names_parents", names_parents);
}

void Lineage::state(Archive& archive) {
  now_.state(archive);
  archive.field("set_aside", set_aside_);
  archive.field("own", own_);
  archive.field("migrants", migrants_);
  std::vector<double> numbers = Leg::flattened(legs_);
  archive.field("legs", numbers);
  legs_ = Leg::all_in(numbers);
  archive.field("is_open", is_open_);
  archive.field("best", best_);
  archive.field("has_new_best", has_new_best_);
}

}  // namespace skerry
