#include <Eigen/SparseCholesky>
#include <algorithm>
#include <cmath>
#include <utility>

#include "water/hydraulics/devices.hpp"
#include "water/hydraulics/solver.hpp"
#include "water/network/junction_groups.hpp"

namespace skerry::water {
namespace {

constexpr int kMostIterations = 300;
/// Of the flows' total change over their total size.
constexpr double kAccuracy = 1e-8;
/// Rounding can hold a network with stagnant links above that. Its best is then taken, if it is
/// within EPANET's default accuracy and has not been bettered for some iterations.
constexpr double kLooseAccuracy = 1e-3;
constexpr int kPatience = 6;

/// An emitter or a pressure-driven demand: a link from a junction to a fixed head, which loses
/// `head_scale * (flow / flow_scale)^exponent`.
struct Outlet {
  std::size_t junction = 0;
  double base_head = 0;
  double head_scale = 1;
  double flow_scale = 1;
  double exponent = 2;
  bool one_way = false;
  bool capped = false;  ///< At `flow_scale`.
  double flow = 0;

  [[nodiscard]] Loss loss() const {
    if (one_way && flow <= 0) return {kHuge * flow, kHuge};
    if (capped && flow > flow_scale) return {head_scale + kHuge * (flow - flow_scale), kHuge};
    const double share = std::max(std::abs(flow) / flow_scale, 1e-12);
    const double secant = head_scale / flow_scale * std::pow(share, exponent - 1);
    return {secant * flow, std::max(exponent * secant, 1e-7)};
  }
};

class GradientSolver final : public Solver {
 public:
  explicit GradientSolver(const Sizing& sizing) : sizing_(sizing), network_(sizing.network) {
    const auto junctions = static_cast<int>(network_.junctions);
    std::vector<Eigen::Triplet<double>> entries;
    entries.reserve(network_.junctions + network_.links.size());
    for (int i = 0; i < junctions; ++i) entries.emplace_back(i, i, 1);
    for (const Link& link : network_.links) {
      const auto [low, high] = std::minmax(link.from, link.to);
      if (high < network_.junctions) entries.emplace_back(high, low, 1);
    }
    matrix_.resize(junctions, junctions);
    matrix_.setFromTriplets(entries.begin(), entries.end());
    for (int i = 0; i < junctions; ++i) diagonal_.push_back(&matrix_.coeffRef(i, i));
    for (std::size_t k = 0; k < network_.links.size(); ++k) {
      const Link& link = network_.links[k];
      const auto [low, high] = std::minmax(link.from, link.to);
      coupling_.push_back(high < network_.junctions ? &matrix_.coeffRef(high, low) : nullptr);
      first_law_.push_back(laws_.size());
      const std::size_t sizes = sizing.decision_of[k] == kNone ? 1 : sizing.sizes.size();
      for (std::size_t size = 0; size < sizes; ++size) {
        const bool exists = link.is_pipe() && sizing.diameter(k, size) > 0;
        laws_.push_back(exists ? pipe_law(sizing, k, size) : PipeLaw{});
      }
    }
    factor_.analyzePattern(matrix_);
  }

  void solve(const Designs& designs, std::size_t lane, std::size_t load_case,
             Hydraulics& result) override {
    start(designs, lane, sizing_.cases[load_case]);
    result.converged[lane] = iterate();
    std::vector<bool> open(links_.size());
    for (std::size_t k = 0; k < links_.size(); ++k) {
      open[k] = !is_closed(k);
      result.flows[k][lane] = open[k] ? links_[k].flow : 0;
    }
    for (std::size_t i = 0; i < heads_.size(); ++i) result.heads[i][lane] = heads_[i];
    result.cut_off[lane] = cut_off_junctions(network_, open);
  }

 private:
  struct Working {
    LinkState state;
    const PipeLaw* law = nullptr;
    bool absent = false;
    bool shut = false;  ///< For now, by a pump's or tank's limit.
    double flow = 0;
    double conductance = 0;
    double carried = 0;  ///< The next flow is this plus the conductance times the drop in head.
  };

  [[nodiscard]] bool is_closed(std::size_t k) const {
    return links_[k].absent || links_[k].shut || links_[k].state.status == Status::closed;
  }

  [[nodiscard]] bool is_pressure_valve(std::size_t k) const {
    const LinkKind kind = network_.links[k].kind;
    return (kind == LinkKind::prv || kind == LinkKind::psv) && links_[k].state.setting;
  }

  [[nodiscard]] LinkFlow now(std::size_t k) const {
    return {heads_[network_.links[k].from], heads_[network_.links[k].to], links_[k].flow};
  }

  void start(const Designs& designs, std::size_t lane, const LoadCase& load) {
    heads_ = load.heads;
    demands_ = load.demands;
    links_.assign(network_.links.size(), {});
    for (std::size_t k = 0; k < links_.size(); ++k) {
      const Link& link = network_.links[k];
      const std::size_t size = designs.size_of(sizing_.decision_of[k], lane);
      const double diameter = sizing_.diameter(k, size);
      links_[k] = {load.states[k], &laws_[first_law_[k] + size], link.is_pipe() && diameter == 0};
      links_[k].flow = link.kind == LinkKind::pump ? *load.states[k].setting * link.design_flow
                                                   : area_of(diameter);
      if (is_closed(k)) links_[k].flow = 1e-6;
    }
    outlets_.clear();
    for (std::size_t i = 0; i < network_.junctions; ++i) {
      const Node& node = network_.nodes[i];
      if (node.emitter > 0) {
        outlets_.push_back({i, node.elevation, 1, node.emitter, 1 / network_.emitter_exponent,
                            !network_.emitter_backflow, false, 1});
      }
      if (const auto& driven = network_.pressure_driven; driven && demands_[i] > 0) {
        outlets_.push_back({i, node.elevation + driven->minimum, driven->required - driven->minimum,
                            demands_[i], 1 / driven->exponent, true, true, demands_[i]});
        demands_[i] = 0;
      }
    }
  }

  bool iterate() {
    double least_error = HUGE_VAL;
    int since_least = 0;
    for (int iteration = 1; iteration <= kMostIterations; ++iteration) {
      assemble();
      factor_.factorize(matrix_);
      if (factor_.info() != Eigen::Success) return false;
      Eigen::Map<Eigen::VectorXd>(heads_.data(), right_.size()) = factor_.solve(right_);
      const double error = update_flows();
      since_least = error < 0.9 * least_error ? 0 : since_least + 1;
      least_error = std::min(least_error, error);

      bool changed = update_pressure_valves();
      const bool settled =
          error <= kAccuracy || (error <= kLooseAccuracy && since_least >= kPatience);
      if (settled || (iteration <= 10 && iteration % 2 == 0))
        changed = update_statuses() || changed;
      if (settled) changed = apply_pressure_controls() || changed;
      if (settled && !changed) return true;
      if (changed) least_error = HUGE_VAL;
    }
    return false;
  }

  void assemble() {
    matrix_.coeffs().setZero();
    right_ = -Eigen::Map<const Eigen::VectorXd>(demands_.data(), std::ssize(demands_));
    surplus_ = right_;
    for (const Outlet& outlet : outlets_) {
      const Loss loss = outlet.loss();
      *diagonal_[outlet.junction] += 1 / loss.slope;
      right_[outlet.junction] += (outlet.base_head + loss.head) / loss.slope - outlet.flow;
      surplus_[outlet.junction] -= outlet.flow;
    }
    std::vector<std::size_t> regulating;
    for (std::size_t k = 0; k < links_.size(); ++k) {
      if (is_pressure_valve(k) && links_[k].state.status == Status::active) {
        regulating.push_back(k);
      } else {
        add_link(k);
      }
    }
    for (const std::size_t k : regulating) add_active_valve(k);
  }

  void add_link(std::size_t k) {
    const Link& link = network_.links[k];
    Working& working = links_[k];
    Loss loss{kHuge * working.flow, kHuge};
    if (!is_closed(k)) {
      loss = link.is_pipe() ? pipe_loss(network_.friction, *working.law, working.flow)
                            : device_loss(link, working.state, working.flow);
    }
    working.conductance = 1 / loss.slope;
    working.carried = working.flow - loss.head * working.conductance;
    if (coupling_[k] != nullptr) *coupling_[k] -= working.conductance;
    const auto add_end = [&](std::size_t node, std::size_t other, double inwards) {
      if (node >= network_.junctions) return;
      *diagonal_[node] += working.conductance;
      right_[node] += inwards * working.carried;
      if (other >= network_.junctions) right_[node] += working.conductance * heads_[other];
      surplus_[node] += inwards * working.flow;
    };
    add_end(link.from, link.to, -1);
    add_end(link.to, link.from, 1);
  }

  /// The valve pins one end's head, and carries whatever balances that end.
  void add_active_valve(std::size_t k) {
    const Link& valve = network_.links[k];
    const bool reduces = valve.kind == LinkKind::prv;
    const std::size_t pinned = reduces ? valve.to : valve.from;
    const std::size_t other = reduces ? valve.from : valve.to;
    links_[k].conductance = 0;
    links_[k].carried = reduces ? -surplus_[pinned] : surplus_[pinned];
    *diagonal_[pinned] += kHuge;
    right_[pinned] += kHuge * regulated_head(network_, valve, links_[k].state);
    right_[other] += (reduces ? -1 : 1) * std::max(links_[k].carried, 0.0);
    // The other side may hang on this valve alone, which would leave the matrix singular.
    *diagonal_[other] += 1 / kHuge;
    right_[other] += heads_[other] / kHuge;
  }

  double update_flows() {
    double change = 0;
    double total = 0;
    const auto move = [&](double& flow, double next) {
      change += std::abs(next - flow);
      total += std::abs(next);
      flow = next;
    };
    for (std::size_t k = 0; k < links_.size(); ++k) {
      Working& working = links_[k];
      const double next = working.carried + working.conductance * (now(k).from - now(k).to);
      const bool overshoots = network_.links[k].power > 0 && next < 0;
      move(working.flow, overshoots ? working.flow / 2 : next);
    }
    for (Outlet& outlet : outlets_) {
      const Loss loss = outlet.loss();
      double step = (heads_[outlet.junction] - outlet.base_head - loss.head) / loss.slope;
      // A full step would jump from one barrier to the other and back.
      if (outlet.capped) step = std::clamp(step, -0.4 * outlet.flow_scale, 0.4 * outlet.flow_scale);
      move(outlet.flow, outlet.flow + step);
    }
    return change / std::max(total, 1e-3);
  }

  bool update_pressure_valves() {
    bool changed = false;
    for (std::size_t k = 0; k < links_.size(); ++k) {
      if (!is_pressure_valve(k)) continue;
      LinkState& state = links_[k].state;
      const Link& valve = network_.links[k];
      const Status next = next_pressure_valve_status(
          valve, state.status, regulated_head(network_, valve, state), now(k));
      changed = std::exchange(state.status, next) != next || changed;
    }
    return changed;
  }

  bool update_statuses() {
    bool changed = false;
    for (std::size_t k = 0; k < links_.size(); ++k) {
      Working& working = links_[k];
      if (working.absent) continue;
      const Status next = next_flow_status(network_.links[k], working.state, now(k));
      changed = std::exchange(working.state.status, next) != next || changed;
      const bool shut =
          next != Status::closed && must_shut(network_, network_.links[k], working.state, now(k));
      changed = std::exchange(working.shut, shut) != shut || changed;
    }
    return changed;
  }

  bool apply_pressure_controls() {
    bool changed = false;
    for (const Control& control : network_.controls) {
      if (control.junction == kNone) continue;
      const double excess = heads_[control.junction] - control.head;
      if ((control.above ? excess : -excess) < -kHeadTolerance) continue;
      LinkState& state = links_[control.link].state;
      // A valve that already has this setting is left to regulate.
      if (state == control.state || (state.setting && state.setting == control.state.setting))
        continue;
      state = control.state;
      changed = true;
    }
    return changed;
  }

  const Sizing& sizing_;
  const Network& network_;
  std::vector<PipeLaw> laws_;
  std::vector<std::size_t> first_law_;
  Eigen::SparseMatrix<double> matrix_;  ///< Its lower triangle.
  std::vector<double*> diagonal_;
  std::vector<double*> coupling_;
  Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> factor_;

  std::vector<Working> links_;
  std::vector<Outlet> outlets_;
  std::vector<double> heads_;
  std::vector<double> demands_;
  Eigen::VectorXd right_;
  Eigen::VectorXd surplus_;  ///< Each junction's inflow less outflow, but for active valves.
};

}  // namespace

std::unique_ptr<Solver> make_gradient_solver(const Sizing& sizing) {
  return std::make_unique<GradientSolver>(sizing);
}

std::vector<std::size_t> cut_off_junctions(const Network& network, const std::vector<bool>& open) {
  JunctionGroups groups(network.junctions + 1);
  for (std::size_t k = 0; k < open.size(); ++k) {
    if (!open[k]) continue;
    groups.join(std::min(network.links[k].from, network.junctions),
                std::min(network.links[k].to, network.junctions));
  }
  std::vector<std::size_t> cut_off;
  for (std::size_t i = 0; i < network.junctions; ++i) {
    if (groups.leader(i) != groups.leader(network.junctions)) cut_off.push_back(i);
  }
  return cut_off;
}

}  // namespace skerry::water
