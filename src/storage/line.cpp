#include "storage/line.hpp"

#include <algorithm>
#include <stdexcept>

namespace skerry {
namespace {

constexpr std::size_t kLegNumbers = 7;
/// A line's credits follow these in pairs.
constexpr std::size_t kLineNumbers = 9;

}  // namespace

std::vector<double> Leg::flattened(std::span<const Leg> legs) {
  std::vector<double> numbers;
  for (const Leg& each : legs) {
    numbers.insert(numbers.end(), {each.first_serial, each.serial, each.parent_island,
                                   each.parent_serial, each.credited, each.before, each.after});
  }
  return numbers;
}

std::vector<Leg> Leg::all_in(std::span<const double> numbers) {
  std::vector<Leg> legs;
  for (auto row = numbers; row.size() >= kLegNumbers; row = row.subspan(kLegNumbers))
    legs.push_back({row[0], row[1], row[2], row[3], row[4], row[5], row[6]});
  return legs;
}

void Line::credit(std::size_t to, double amount) {
  if (later.empty() && to == start.island) {
    start.gain += amount;
    return;
  }
  const auto known = std::find_if(later.begin(), later.end(),
                                  [&](const Credit& each) { return each.island == to; });
  if (known != later.end()) {
    known->gain += amount;
    return;
  }
  if (later.size() == kMostCredits) {
    const auto least =
        std::min_element(later.begin(), later.end(),
                         [](const Credit& a, const Credit& b) { return a.gain < b.gain; });
    unlisted += least->gain;
    later.erase(least);
  }
  later.push_back({to, amount});
}

double Line::later_gain() const {
  double sum = unlisted;
  for (const Credit& each : later) sum += each.gain;
  return sum;
}

double Line::gain_of(std::size_t who) const {
  return (who == start.island ? start.gain : 0) + later_gain_of(who);
}

double Line::later_gain_of(std::size_t who) const {
  const auto found = std::find_if(later.begin(), later.end(),
                                  [&](const Credit& each) { return each.island == who; });
  return found == later.end() ? 0 : found->gain;
}

std::vector<double> Line::numbers() const {
  const auto real = [](std::uint64_t whole) { return static_cast<double>(whole); };
  std::vector<double> row{real(key), real(finder),       cost,       real(island), real(serial),
                          first,     real(start.island), start.gain, unlisted};
  for (const Credit& each : later) row.insert(row.end(), {real(each.island), each.gain});
  return row;
}

Line Line::from(std::span<const double> numbers) {
  if (numbers.size() < kLineNumbers) throw std::runtime_error("a saved line is malformed");
  const auto whole = [&](std::size_t i) { return static_cast<std::size_t>(numbers[i]); };
  Line line{whole(0), whole(1),  numbers[2], whole(3), whole(4), numbers[5], {whole(6), numbers[7]},
            {},       numbers[8]};
  for (std::size_t i = kLineNumbers; i + 1 < numbers.size(); i += 2)
    line.later.push_back({whole(i), numbers[i + 1]});
  return line;
}

void Line::state(Archive& archive) {
  std::vector<double> row = numbers();
  archive.field("numbers", row);
  if (archive.restoring()) *this = from(row);
}

void Line::columns(Archive& archive, std::vector<Line>& lines) {
  std::vector<std::vector<double>> rows;
  rows.reserve(lines.size());
  for (const Line& line : lines) rows.push_back(line.numbers());
  archive.field("numbers", rows);
  if (!archive.restoring()) return;
  for (std::size_t i = 0; i < lines.size(); ++i) lines[i] = from(rows.at(i));
}

}  // namespace skerry
