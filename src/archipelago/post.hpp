#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <optional>

#include "archipelago/messages.hpp"

namespace skerry {

/// This process's rank if a launcher started it, known without starting MPI.
std::optional<std::size_t> launcher_rank();

/// Carries messages between ranks without ever blocking. Messages from one rank to another arrive
/// in the order sent. With no launcher there is one rank, and MPI is never started.
class Post {
 public:
  /// With `alone`, this process is a launch of one rank even if a launcher started it.
  explicit Post(bool alone = false);
  Post(const Post&) = delete;
  Post& operator=(const Post&) = delete;
  /// Waits for every rank, and discards what is still on its way.
  ~Post();

  [[nodiscard]] std::size_t rank() const { return rank_; }
  [[nodiscard]] std::size_t ranks() const { return ranks_; }

  void send(std::size_t rank, Message message);
  void send_to_all(const Message& message);
  std::optional<Message> receive();
  /// Whether `receive` has something that needs no look at the network.
  [[nodiscard]] bool has_mail() const { return !arrived_.empty(); }

 private:
  class Network;

  std::unique_ptr<Network> network_;
  std::deque<Message> arrived_;
  std::size_t rank_ = 0;
  std::size_t ranks_ = 1;
};

}  // namespace skerry
