#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <optional>

#include "archipelago/messages.hpp"

namespace skerry {

/// This process's rank if a launcher started it, known without starting MPI.
std::optional<std::size_t> launcher_rank();

/// Carries messages between ranks without ever blocking. With no launcher there is one rank, and
/// MPI is never started.
///
/// The coordinator's messages travel on a tree, so that rank 0 talks to `kFanOut` ranks at most.
/// Those keep their order between any two ranks, and so do those of `send`.
class Messenger {
 public:
  /// With `alone`, this process is a launch of one rank even if a launcher started it.
  explicit Messenger(bool alone = false);
  Messenger(const Messenger&) = delete;
  Messenger& operator=(const Messenger&) = delete;
  /// Waits for every rank, and discards what is still on its way.
  ~Messenger();

  [[nodiscard]] std::size_t rank() const { return rank_; }
  [[nodiscard]] std::size_t ranks() const { return ranks_; }

  /// Straight to a rank.
  void send(std::size_t rank, Message message);
  /// To rank 0.
  void send_up(Message message);
  /// From rank 0.
  void send_down(std::size_t rank, Message message);
  void send_to_all(const Message& message);
  /// For a model so slow that messages are few, and would wait long on a rank that relays them.
  void bypass_tree() { uses_tree_ = false; }

  std::optional<Message> receive();
  /// Whether `receive` has something that needs no look at the network.
  [[nodiscard]] bool has_messages() const { return !arrived_.empty(); }
  /// Sleeps until the messages on their way out hold little memory.
  void await_room();

 private:
  class Network;

  void route(std::size_t rank, Message message, bool by_tree);

  std::unique_ptr<Network> network_;
  std::deque<Message> arrived_;
  std::size_t rank_ = 0;
  std::size_t ranks_ = 1;
  bool uses_tree_ = true;
};

}  // namespace skerry
