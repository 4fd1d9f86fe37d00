#pragma once

#include "water/hydraulics/pipe_law.hpp"

/// EPANET's pumps and valves (EPANET 2.2 manual, chapter 12).
namespace skerry::water {

constexpr double kHeadTolerance = 0.0005;
constexpr double kFlowTolerance = 0.0001;
/// The slope of a closed link, and the conductance that pins a head.
constexpr double kHuge = 1e8;

/// The heads at a link's ends and its flow, as the solver has them so far.
struct LinkFlow {
  double from = 0;
  double to = 0;
  double flow = 0;
};

/// The loss of a pump or valve that is neither closed nor an active PRV or PSV.
Loss device_loss(const Link& link, const LinkState& state, double flow);

/// The head that an active PRV or PSV holds.
double regulated_head(const Network& network, const Link& valve, const LinkState& state);

Status next_pressure_valve_status(const Link& valve, Status status, double held, LinkFlow now);
/// For check valves and flow control valves; any other link keeps its status.
Status next_flow_status(const Link& link, const LinkState& state, LinkFlow now);
/// Whether a pump cannot deliver the head, or the link would drain an empty tank or fill a full
/// one.
bool must_shut(const Network& network, const Link& link, const LinkState& state, LinkFlow now);

}  // namespace skerry::water
