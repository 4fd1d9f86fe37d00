#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "parts/population.hpp"
#include "parts/site_grid.hpp"
#include "skerry/algorithm.hpp"
#include "skerry/options.hpp"

namespace skerry {

/// A population of bit strings over a grid, each with as many ones as there are points (Neshat's
/// thesis, section 2.4.6.2). Members are designs whose points stand on cells, and each point takes
/// its other variables along when it moves. It evaluates nothing.
///
/// The thesis's operators soon make all members alike. Unlike there, a trial that repeats a member
/// or another trial moves one point.
class BitStringSearch {
 public:
  BitStringSearch(SiteGrid grid, std::size_t population)
      : grid_(std::move(grid)), population_(population) {}
  BitStringSearch(const BitStringSearch&) = delete;
  BitStringSearch& operator=(const BitStringSearch&) = delete;
  virtual ~BitStringSearch() = default;

  [[nodiscard]] const SiteGrid& grid() const { return grid_; }
  [[nodiscard]] Population& population() { return population_; }

  /// A generation. The first is of designs from `draw`, moved to the grid.
  void propose(std::vector<Solution>& batch, const std::function<Design()>& draw, Random& random);
  /// Takes that generation, scored, and after it any newcomers that stand on the grid.
  void absorb(std::span<Solution> batch);

  virtual void state(Archive& archive) { archive.field("population", population_); }

 protected:
  struct Child {
    CellSet cells;
    std::size_t parent = 0;  ///< The member whose other variables it gets.
  };

  /// How many trials a generation after the first has.
  [[nodiscard]] virtual std::size_t brood() const { return population_.size(); }
  /// Trial `i`. `members` has the cells of each member.
  virtual Child breed(std::size_t i, std::span<const CellSet> members, Random& random) = 0;
  /// By default each trial replaces the member of its number unless it is worse.
  virtual void select(std::span<Solution> trials);
  /// Called before `absorb` takes a first generation.
  virtual void start_over() {}

  void move_one(CellSet& cells, Random& random) const;

  SiteGrid grid_;
  Population population_;
};

/// Runs a `BitStringSearch` on the points of a layout, at its spacing.
class BitStringIsland : public BatchAlgorithm {
 public:
  BitStringIsland(const Problem& problem, std::unique_ptr<BitStringSearch> search)
      : problem_(problem), search_(std::move(search)) {}

  std::vector<Solution> emigrants(std::size_t count, Random& random) override;
  bool immigrate(const Solution& migrant, Random& random) override;

 private:
  void propose(std::vector<Solution>& batch, Random& random) override;
  void absorb(std::vector<Solution>& batch, Random& random) override;
  void search_state(Archive& archive) override;

  const Problem& problem_;
  std::unique_ptr<BitStringSearch> search_;
  std::vector<Design> waiting_;
  Arrivals arrivals_;
};

/// Throws an InputError unless the problem has a layout whose grid has a cell to spare.
void check_grid(const std::string& algorithm, const Problem& problem, const Options& options);

bool has(const CellSet& cells, Cell cell);
CellSet united(const CellSet& a, const CellSet& b);
/// Drops cells at random, or takes some from `spare`, until there are `count`.
void restore_count(CellSet& cells, CellSet spare, std::size_t count, Random& random);

}  // namespace skerry
