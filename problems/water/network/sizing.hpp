#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "water/network/network.hpp"

namespace skerry::water {

/// A row of the catalogue, in the file's units. Diameter 0 is no pipe.
struct Size {
  double diameter = 0;
  double cost = 0;
  double major_road_cost = 0;
  std::optional<double> roughness{};
};

/// What a load case changes from the file's time zero.
struct Load {
  std::string name = "time zero";
  double seconds = 0;  ///< Into the patterns.
  double demand_multiplier = 1;
  std::size_t fire_junction = kNone;
  double fire_flow = 0;
};

/// One steady state that every design must satisfy.
struct LoadCase {
  Load load;
  std::vector<double> demands;  ///< By junction.
  std::vector<double> heads;    ///< By node; those of junctions are unused.
  std::vector<LinkState> states;
  std::vector<double> least_heads;  ///< By junction; minus infinity where there is no limit.
};

/// A limit on pressure in the file's unit of length: one for all junctions, or a file of them.
struct PressureLimit {
  std::optional<double> everywhere;
  std::optional<InputFile> by_junction;
};

struct SizingInputs {
  InputFile network;
  InputFile catalogue;
  std::optional<InputFile> decisions;
  std::optional<InputFile> load_cases;
  PressureLimit min_pressure;
  PressureLimit max_pressure;
  bool only_where_demand = false;
  std::optional<double> max_velocity;
};

/// A design problem: a network, the sizes that its decision pipes may take, and what must hold.
struct Sizing {
  explicit Sizing(const SizingInputs& inputs);

  Network network;
  std::vector<Size> sizes;               ///< By rising diameter.
  std::vector<std::size_t> decisions;    ///< Links.
  std::vector<std::size_t> decision_of;  ///< By link; kNone for the others.
  std::vector<double> costs;             ///< By decision, then size.
  std::vector<LoadCase> cases;
  std::vector<double> most_heads;  ///< By junction; empty if there is no limit.
  double max_velocity = std::numeric_limits<double>::infinity();

  /// Parts meet only at fixed heads, so none affects another.
  std::size_t parts = 1;
  std::vector<std::size_t> part_of_junction;
  std::vector<std::size_t> part_of_link;

  [[nodiscard]] double cost(std::size_t decision, std::size_t size) const {
    return costs[decision * sizes.size() + size];
  }
  /// In feet; `size` is ignored for a link that is no decision.
  [[nodiscard]] double diameter(std::size_t link, std::size_t size) const;
  [[nodiscard]] double roughness(std::size_t link, std::size_t size) const;
};

/// The index of the node or link that a cell names, or an InputError.
std::size_t junction_in(const Table& table, std::size_t row, const char* column,
                        const Network& network);
std::size_t pipe_in(const Table& table, std::size_t row, const Network& network);

}  // namespace skerry::water
