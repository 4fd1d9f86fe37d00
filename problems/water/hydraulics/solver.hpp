#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "water/network/sizing.hpp"

namespace skerry::water {

/// Designs are solved this many at a time, one in each SIMD lane.
constexpr std::size_t kLanes = 8;

template <class T>
struct alignas(64) Lanes : std::array<T, kLanes> {};

/// Up to `kLanes` designs. Unused lanes hold any valid sizes.
struct Designs {
  std::size_t count = 0;
  std::vector<Lanes<std::int64_t>> sizes;  ///< By decision.

  [[nodiscard]] std::size_t size_of(std::size_t decision, std::size_t lane) const {
    return decision == kNone ? 0 : static_cast<std::size_t>(sizes[decision][lane]);
  }
};

/// The steady state of each design under one load case.
struct Hydraulics {
  std::vector<Lanes<double>> heads;  ///< By node.
  std::vector<Lanes<double>> flows;  ///< By link.
  std::array<bool, kLanes> converged{};
  std::array<std::vector<std::size_t>, kLanes> cut_off;  ///< Junctions that no open path reaches.

  explicit Hydraulics(const Network& network)
      : heads(network.nodes.size()), flows(network.links.size()) {}
};

/// Solves one design at a time. The result depends on that design alone.
class Solver {
 public:
  Solver() = default;
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  virtual ~Solver() = default;

  virtual void solve(const Designs& designs, std::size_t lane, std::size_t load_case,
                     Hydraulics& result) = 0;
};

/// Todini and Pilati's (1988) global gradient method, with EPANET's rules for every device.
std::unique_ptr<Solver> make_gradient_solver(const Sizing& sizing);

/// The EPANET library itself, 2.2 or later, working on `file`. Throws std::runtime_error if the
/// library cannot be loaded or refuses the file.
std::unique_ptr<Solver> make_epanet_solver(const Sizing& sizing, const InputFile& file,
                                           const std::string& library, double accuracy);

/// The junctions that the `open` links do not join to a fixed head.
std::vector<std::size_t> cut_off_junctions(const Network& network, const std::vector<bool>& open);

}  // namespace skerry::water
