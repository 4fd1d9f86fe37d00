#include "water/hydraulics/devices.hpp"

#include <algorithm>
#include <cmath>

namespace skerry::water {
namespace {

constexpr double kLeastFlow = 1e-6;

Loss open_valve(double coefficient, double diameter, double flow) {
  if (coefficient <= 0) return {1e-6 * flow, 1e-6};
  const double secant = minor_resistance(coefficient, diameter) * std::abs(flow);
  if (2 * secant < kLeastSlope) return {kLeastSlope / 2 * flow, kLeastSlope};
  return {secant * flow, 2 * secant};
}

Loss pump_loss(const Link& pump, double speed, double flow) {
  const double size = std::max(std::abs(flow), kLeastFlow);
  if (pump.power > 0) {
    const double gain = 8.814 * pump.power * speed * speed * speed / size;
    // As in EPANET, a pump that is nearly stalled acts as closed, though its gain has no bound.
    if (gain / size > kHuge) return {kHuge * flow, kHuge};
    return {-gain, std::max(gain / size, kLeastSlope)};
  }
  if (pump.exponent == 0) {
    const Curve::Segment line = pump.curve.segment_at(size / speed);
    return {-speed * (speed * line.intercept + line.slope * flow), -speed * line.slope};
  }
  const double secant =
      pump.coefficient * std::pow(speed, 2 - pump.exponent) * std::pow(size, pump.exponent - 1);
  return {secant * flow - speed * speed * pump.shutoff,
          std::max(pump.exponent * secant, kLeastSlope)};
}

/// The share of its full flow that a positional control valve passes.
double open_share(const Link& valve, double percent) {
  const double opening = std::clamp(percent / 100, 0.0, 1.0);
  Curve curve = valve.curve;
  if (curve.x.empty() || curve.x.front() > 0) {
    curve.x.insert(curve.x.begin(), 0);
    curve.y.insert(curve.y.begin(), 0);
  }
  if (curve.x.back() < 1) {
    curve.x.push_back(1);
    curve.y.push_back(1);
  }
  const Curve::Segment line = curve.segment_at(opening);
  return std::clamp(line.intercept + line.slope * opening, 1e-6, 1.0);
}

bool passes_forward(bool was_open, double head_drop, double flow) {
  if (head_drop < -kHeadTolerance || flow < -kFlowTolerance) return false;
  return head_drop > kHeadTolerance || was_open;
}

double open_loss(const Link& valve, double flow) {
  return minor_resistance(valve.minor_loss, valve.diameter) * flow * flow;
}

}  // namespace

Loss device_loss(const Link& link, const LinkState& state, double flow) {
  using enum LinkKind;
  if (link.kind == pump) return pump_loss(link, *state.setting, flow);
  if (link.kind == gpv) {
    const Curve::Segment line = link.curve.segment_at(std::abs(flow));
    const double slope = std::max(line.slope, 1e-6);
    return {std::copysign(1.0, flow) * line.intercept + slope * flow, slope};
  }
  double coefficient = link.minor_loss;
  if (state.status == Status::active) {
    const double setting = *state.setting;
    if (link.kind == fcv) return {kHuge * (flow - setting), kHuge};
    if (link.kind == pbv && setting > 0 && open_loss(link, flow) <= setting)
      return {setting, 1 / kHuge};
    if (link.kind == tcv) coefficient = setting;
    if (link.kind == pcv && setting <= 0) return {kHuge * flow, kHuge};
    if (link.kind == pcv) coefficient /= std::pow(open_share(link, setting), 2);
  }
  return open_valve(coefficient, link.diameter, flow);
}

double regulated_head(const Network& network, const Link& valve, const LinkState& state) {
  return network.nodes[valve.kind == LinkKind::prv ? valve.to : valve.from].elevation +
         *state.setting;
}

Status next_pressure_valve_status(const Link& valve, Status status, double held, LinkFlow now) {
  const auto exceeds = [](double a, double b) { return a > b + kHeadTolerance; };
  const bool reduces = valve.kind == LinkKind::prv;
  if (status == Status::closed) {
    if (reduces && exceeds(now.from, held) && exceeds(held, now.to)) return Status::active;
    if (!exceeds(now.from, now.to)) return status;
    if (reduces ? exceeds(held, now.from) : exceeds(now.to, held)) return Status::open;
    return !reduces && exceeds(now.from, held) ? Status::active : status;
  }
  if (now.flow < -kFlowTolerance) return Status::closed;
  if (status == Status::open) {
    return (reduces ? exceeds(now.to, held) : exceeds(held, now.from)) ? Status::active : status;
  }
  const double loss = open_loss(valve, now.flow);
  return (reduces ? exceeds(held, now.from - loss) : exceeds(now.to + loss, held)) ? Status::open
                                                                                   : status;
}

Status next_flow_status(const Link& link, const LinkState& state, LinkFlow now) {
  const double drop = now.from - now.to;
  if (link.kind == LinkKind::check_valve) {
    return passes_forward(state.status == Status::open, drop, now.flow) ? Status::open
                                                                        : Status::closed;
  }
  if (link.kind != LinkKind::fcv || !state.setting) return state.status;
  if (drop < -kHeadTolerance || now.flow < -kFlowTolerance) return Status::open;
  if (state.status == Status::open)
    return now.flow >= *state.setting ? Status::active : Status::open;
  return drop < open_loss(link, now.flow) - kHeadTolerance ? Status::open : Status::active;
}

bool must_shut(const Network& network, const Link& link, const LinkState& state, LinkFlow now) {
  const Node& from = network.nodes[link.from];
  const Node& to = network.nodes[link.to];
  const double drop = now.from - now.to;
  if (link.kind == LinkKind::pump) {
    if (from.is_empty || to.is_full) return true;
    if (link.power > 0) return now.flow < kLeastFlow;
    return -drop > *state.setting * *state.setting * link.shutoff + kHeadTolerance;
  }
  // Such a tank makes its links act as check valves.
  return ((from.is_full || to.is_empty) && !passes_forward(true, drop, now.flow)) ||
         ((from.is_empty || to.is_full) && !passes_forward(true, -drop, -now.flow));
}

}  // namespace skerry::water
