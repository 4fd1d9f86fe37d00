#include "archipelago/archipelago.hpp"

#include <stdexcept>
#include <utility>

#include "archipelago/coordinator.hpp"
#include "archipelago/elite_pool.hpp"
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

/// Rank 0's look at its messages and the clock. Returns whether any had come.
bool exchange(Messenger& messenger, Worker& worker, Coordinator& coordinator, bool model_is_busy) {
  const double start = processor_seconds();
  bool had_messages = false;
  do {
    // Not all that comes meanwhile too: a flood must not keep the coordinator from acting.
    for (std::optional<Message> message = messenger.receive(); message;
         message = messenger.has_messages() ? messenger.receive() : std::nullopt) {
      if (const auto* failure = std::get_if<Failure>(&*message))
        throw std::runtime_error(failure->cause);
      offer(*message, worker);
      offer(*message, coordinator);
      had_messages = true;
    }
    if (stop_signalled()) coordinator.handle(Signalled{});
    coordinator.tick(model_is_busy);
  } while (messenger.has_messages());
  if (had_messages) coordinator.add_processor_time(processor_seconds() - start);
  return had_messages;
}

/// Its messages are few, and would wait long on a relay that is deep in an evaluation.
void choose_routes(Messenger& messenger, const Job& job) {
  constexpr double kSlowSeconds = 0.5;
  if (job.problem->prices().evaluation >= kSlowSeconds) messenger.bypass_tree();
}

/// One at a time, so that rank 0 never holds all the states.
void send_saved_islands(const Launch& launch, Messenger& messenger) {
  const RankMap rank_map{launch.job.islands.size(), messenger.ranks()};
  std::vector<std::vector<Trial>> journals(rank_map.islands);
  read_journal(launch.folder, [&](Trial& trial) {
    if (trial.island < journals.size()) journals[trial.island].push_back(std::move(trial));
  });
  const SavedIslands saved(launch.folder, launch.start);
  const std::size_t stored = rank_map.islands - launch.newcomers;
  ElitePool elites(launch.job, launch.newcomers);
  for (std::size_t island = 0; island < stored; ++island) {
    messenger.await_room();
    State fields = saved.read(island);
    if (launch.newcomers > 0) elites.add(island, fields);
    messenger.send_down(rank_map.rank_of(island),
                        SavedIsland{island, std::move(fields), std::move(journals[island])});
  }
  for (std::size_t island = stored; island < rank_map.islands; ++island) {
    messenger.await_room();
    messenger.send_down(rank_map.rank_of(island),
                        NewIsland{island, elites.seeds_of(island - stored)});
  }
}

void lead(const LaunchRequest& request, const Registry& registry, Monitor& monitor,
          Messenger& messenger, const Stopwatch& clock) {
  const std::unique_ptr<Launch> launch = prepare_launch(request, registry, messenger.ranks());
  monitor.started(*launch, messenger.ranks());
  if (launch->nothing_to_do) return monitor.ended(launch->start.checkpoint.summary);

  messenger.send_to_all(Start{launch->job.source, launch->start.exists()});
  choose_routes(messenger, launch->job);
  if (launch->start.exists()) send_saved_islands(*launch, messenger);
  Coordinator coordinator(*launch, messenger, monitor, clock);
  Backoff backoff;
  Worker worker(launch->job, messenger, launch->start.exists(), [&](bool model_is_busy) {
    exchange(messenger, worker, coordinator, model_is_busy);
    coordinator.tidy();
  });
  launch->start.checkpoint = {};
  while (!coordinator.done()) {
    const bool had_messages = exchange(messenger, worker, coordinator, false);
    const bool tidied = coordinator.tidy();
    if (messenger.has_messages() || worker.advance() || had_messages || tidied) {
      backoff.reset();
    } else {
      backoff.sleep();
    }
  }
}

/// Nothing if rank 0 calls the launch off. A neighbour's messages can come first.
std::optional<Start> await_start(Messenger& messenger, std::vector<Message>& early) {
  for (Backoff backoff;; backoff.sleep()) {
    while (std::optional<Message> message = messenger.receive()) {
      if (std::holds_alternative<Quit>(*message)) return std::nullopt;
      if (auto* start = std::get_if<Start>(&*message)) return std::move(*start);
      early.push_back(std::move(*message));
    }
  }
}

void follow(const Registry& registry, Messenger& messenger) {
  std::vector<Message> early;
  const std::optional<Start> start = await_start(messenger, early);
  if (!start) return;
  const Job job = load_job(start->job, registry);
  choose_routes(messenger, job);
  Backoff backoff;
  bool signal_passed_on = false;
  const auto read_messages = [&](Worker& worker) {
    while (std::optional<Message> message = messenger.receive()) {
      offer(*message, worker);
      backoff.reset();
    }
    if (stop_signalled() && !std::exchange(signal_passed_on, true)) messenger.send_up(Signalled{});
  };
  Worker worker(job, messenger, start->is_resumed,
                [&](bool /*model_is_busy*/) { read_messages(worker); });
  for (Message& message : early) offer(message, worker);
  for (read_messages(worker); !worker.has_quit(); read_messages(worker)) {
    if (worker.advance()) {
      backoff.reset();
    } else {
      backoff.sleep();
    }
  }
}

/// A user's model may throw anything.
std::string cause_of_failure() {
  try {
    throw;
  } catch (const std::exception& error) {
    return error.what();
  } catch (...) {
    return "the model threw something that is no std::exception";
  }
}

}  // namespace

void run_archipelago(const LaunchRequest& request, const Registry& registry, Monitor& monitor) {
  const Stopwatch clock;
  catch_stop_signals();
  Messenger messenger(request.alone);
  if (messenger.rank() > 0) {
    try {
      follow(registry, messenger);
    } catch (...) {
      messenger.send(
          0, Failure{"on rank " + std::to_string(messenger.rank()) + ": " + cause_of_failure()});
    }
    return;
  }
  try {
    lead(request, registry, monitor, messenger, clock);
  } catch (const std::exception&) {
    messenger.send_to_all(Quit{});
    throw;
  } catch (...) {
    messenger.send_to_all(Quit{});
    throw std::runtime_error(cause_of_failure());
  }
  messenger.send_to_all(Quit{});
}

}  // namespace skerry
