#include "water/search/linear_programme.hpp"

#include <ClpSimplex.hpp>
#include <cmath>
#include <numeric>

namespace skerry::water {
namespace {

constexpr int kMostPivots = 100'000;
constexpr int kLeftOut = -1;
/// Clp keeps flags of its own above these bits of a status.
constexpr unsigned kStatusBits = 7;

}  // namespace

/// The programme as Clp takes it. Every pivot costs a pass over the columns, so it leaves out those
/// that are fixed and not basic.
struct LinearProgramme::Packed {
  std::vector<int> places;  ///< Of each column of the programme.
  std::vector<double> lowers;
  std::vector<double> uppers;
  std::vector<double> costs;
  std::vector<double> sides;
  std::vector<std::uint8_t> basis;
  std::vector<CoinBigIndex> starts;
  std::vector<int> rows;
  std::vector<double> values;
};

std::size_t LinearProgramme::add_column(Column column) {
  columns_.push_back(column);
  return columns_.size() - 1;
}

std::size_t LinearProgramme::add_row(double side) {
  sides_.push_back(side);
  return sides_.size() - 1;
}

void LinearProgramme::set(std::size_t row, std::size_t column, double value) {
  if (std::abs(value) >= 1e-9) entries_.push_back({row, column, value});
}

LinearProgramme::Packed LinearProgramme::packed(const std::vector<std::uint8_t>& basis) const {
  Packed packed;
  packed.places.assign(columns_.size(), kLeftOut);
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    const bool is_basic = !basis.empty() && (basis[j] & kStatusBits) == ClpSimplex::basic;
    if (columns_[j].lower == columns_[j].upper && !is_basic) continue;
    packed.places[j] = static_cast<int>(packed.costs.size());
    packed.lowers.push_back(columns_[j].lower);
    packed.uppers.push_back(columns_[j].upper);
    packed.costs.push_back(columns_[j].cost);
    if (!basis.empty()) packed.basis.push_back(basis[j]);
  }
  if (!basis.empty())
    packed.basis.insert(packed.basis.end(), basis.begin() + std::ssize(columns_), basis.end());

  // A counting sort by column, whose cursors end up as the columns' starts.
  packed.starts.resize(packed.costs.size() + 2);
  for (const Entry& entry : entries_) {
    if (packed.places[entry.column] != kLeftOut) ++packed.starts[packed.places[entry.column] + 2];
  }
  std::partial_sum(packed.starts.begin(), packed.starts.end(), packed.starts.begin());
  packed.rows.resize(packed.starts.back());
  packed.values.resize(packed.starts.back());
  packed.sides = sides_;
  for (const auto& [row, column, value] : entries_) {
    if (packed.places[column] == kLeftOut) {
      packed.sides[row] -= value * columns_[column].lower;
      continue;
    }
    const CoinBigIndex at = packed.starts[packed.places[column] + 1]++;
    packed.rows[at] = static_cast<int>(row);
    packed.values[at] = value;
  }
  return packed;
}

std::optional<LinearProgramme::Optimum> LinearProgramme::solve(
    std::vector<std::uint8_t>& basis) const {
  if (basis.size() != columns_.size() + sides_.size()) basis.clear();
  const Packed given = packed(basis);
  ClpSimplex simplex;
  simplex.setLogLevel(0);
  simplex.setMaximumIterations(kMostPivots);
  simplex.loadProblem(static_cast<int>(given.costs.size()), static_cast<int>(sides_.size()),
                      given.starts.data(), given.rows.data(), given.values.data(),
                      given.lowers.data(), given.uppers.data(), given.costs.data(),
                      given.sides.data(), given.sides.data());
  if (!given.basis.empty()) simplex.copyinStatus(given.basis.data());
  // The columns are already of like size, and scaling them costs more pivots.
  simplex.scaling(0);
  simplex.dual();
  basis.clear();
  if (!simplex.isProvenOptimal()) return std::nullopt;

  Optimum optimum;
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    const int place = given.places[j];
    const double lower = columns_[j].lower;
    optimum.values.push_back(place == kLeftOut ? lower : simplex.primalColumnSolution()[place]);
    optimum.cost += columns_[j].cost * optimum.values.back();
    // A column that is fixed above 0 will most likely be freed at its upper bound.
    const std::uint8_t fixed = lower > 0 ? ClpSimplex::atUpperBound : ClpSimplex::atLowerBound;
    basis.push_back(place == kLeftOut ? fixed : simplex.statusArray()[place]);
  }
  const unsigned char* of_rows = simplex.statusArray() + given.costs.size();
  basis.insert(basis.end(), of_rows, of_rows + sides_.size());
  return optimum;
}

}  // namespace skerry::water
