#include "archipelago/archipelago.hpp"

#include <stdexcept>
#include <utility>

#include "archipelago/coordinator.hpp"
#include "archipelago/signals.hpp"
#include "archipelago/worker.hpp"

namespace skerry {
namespace {

/// Gives the message to `handler` if it is of a kind that `handler` takes.
template <class Handler>
void offer(Message& message, Handler& handler) {
  std::visit(
      [&](auto& content) {
        if constexpr (requires { handler.handle(std::move(content)); }) {
          handler.handle(std::move(content));
        }
      },
      message);
}

Start start_for(std::size_t rank, std::size_t ranks, const Launch& launch) {
  Start start{launch.job.source, {}};
  const std::vector<State>& saved = launch.start.checkpoint.islands;
  for (std::size_t island = 0; island < saved.size(); ++island) {
    if (rank_of(island, ranks) == rank) start.islands.push_back(saved[island]);
  }
  return start;
}

void lead(const LaunchRequest& request, const Registry& registry, Monitor& monitor, Post& post,
          const Stopwatch& clock) {
  const std::unique_ptr<Launch> launch = prepare_launch(request, registry, post.ranks());
  monitor.started(*launch, post.ranks());
  if (launch->nothing_to_do) return monitor.ended(launch->start.checkpoint.summary);

  for (std::size_t rank = 1; rank < post.ranks(); ++rank) {
    post.send(rank, start_for(rank, post.ranks(), *launch));
  }
  Worker worker(launch->job, post, start_for(0, post.ranks(), *launch).islands);
  Coordinator coordinator(*launch, post, monitor, clock);
  launch->start.checkpoint = {};
  for (Backoff backoff; !coordinator.done();) {
    while (std::optional<Message> message = post.receive()) {
      if (const auto* failure = std::get_if<Failure>(&*message)) {
        throw std::runtime_error(failure->cause);
      }
      offer(*message, worker);
      offer(*message, coordinator);
      backoff.reset();
    }
    if (stop_signalled()) coordinator.handle(Signalled{});
    coordinator.tick();
    if (post.has_mail() || worker.advance()) {
      backoff.reset();
    } else {
      backoff.sleep();
    }
  }
}

/// Nothing if rank 0 calls the launch off. A neighbour's parcels can come first.
std::optional<Start> await_start(Post& post, std::vector<Message>& early) {
  for (Backoff backoff;; backoff.sleep()) {
    while (std::optional<Message> message = post.receive()) {
      if (std::holds_alternative<Quit>(*message)) return std::nullopt;
      if (auto* start = std::get_if<Start>(&*message)) return std::move(*start);
      early.push_back(std::move(*message));
    }
  }
}

void follow(const Registry& registry, Post& post) {
  std::vector<Message> early;
  const std::optional<Start> start = await_start(post, early);
  if (!start) return;
  const Job job = load_job(start->job, registry);
  Worker worker(job, post, start->islands);
  for (Message& message : early) offer(message, worker);

  bool signal_passed_on = false;
  for (Backoff backoff;;) {
    while (std::optional<Message> message = post.receive()) {
      if (std::holds_alternative<Quit>(*message)) return;
      offer(*message, worker);
      backoff.reset();
    }
    if (stop_signalled() && !std::exchange(signal_passed_on, true)) post.send(0, Signalled{});
    if (worker.advance()) {
      backoff.reset();
    } else {
      backoff.sleep();
    }
  }
}

}  // namespace

void run_archipelago(const LaunchRequest& request, const Registry& registry, Monitor& monitor) {
  const Stopwatch clock;
  catch_stop_signals();
  Post post(request.alone);
  if (post.rank() > 0) {
    try {
      follow(registry, post);
    } catch (const std::exception& error) {
      post.send(0, Failure{"on rank " + std::to_string(post.rank()) + ": " + error.what()});
    }
    return;
  }
  try {
    lead(request, registry, monitor, post, clock);
  } catch (...) {
    post.send_to_all(Quit{});
    throw;
  }
  post.send_to_all(Quit{});
}

}  // namespace skerry
