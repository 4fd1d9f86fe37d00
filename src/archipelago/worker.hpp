#pragma once

#include <deque>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "archipelago/bench.hpp"
#include "archipelago/island.hpp"
#include "archipelago/seating.hpp"

namespace skerry {

/// Runs one rank's islands as far as the coordinator allows, or evaluates for another rank's.
///
/// While it waits, on spare ranks or within a long evaluation, it has the rank read its messages.
/// So any `handle` may be called from within `advance`.
class Worker {
 public:
  /// Reads the messages that have come. The flag says that an evaluation is under way.
  using Mail = std::function<void(bool)>;

  /// In a resumed run each island waits for its `SavedIsland`.
  Worker(const Job& job, Post& post, bool is_resumed, Mail read_mail);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker() { job_.problem->set_attendant({}); }

  void handle(SavedIsland saved);
  void handle(Parcel parcel);
  void handle(Grant grant);
  void handle(const Allowance& allowance);
  void handle(const SnapshotRequest& request);
  void handle(Assignment assignment) { assigned_.push_back(std::move(assignment.trial)); }
  void handle(Reply reply) {
    const std::size_t island = reply.trial.island;
    seat_of(island).crew->handle(std::move(reply));
  }
  void handle(ConfirmRequest request) { to_confirm_.push_back(std::move(request)); }
  void handle(Probe probe) { probe_ = std::move(probe.design); }
  void handle(const Quit& /*quit*/) { has_quit_ = true; }

  /// Does one piece of work, a short one if the model allows. Returns false if there was none.
  bool advance();
  [[nodiscard]] bool has_quit() const { return has_quit_; }

 private:
  struct Seat {
    std::unique_ptr<Crew> crew;  ///< Null if the island has nothing to gain from one.
    std::unique_ptr<Island> island;
    bool is_ready = false;
    // In an asynchronous run: the most evaluations in all, and whether it has asked for more.
    std::size_t allowed = 0;
    bool has_asked = false;
  };

  Seat& seat_of(std::size_t island) { return seats_.at(seating_.place_of(island)); }
  void begin(Seat& seat);
  bool advance_islands();
  void step(Seat& seat);
  void evaluate_assigned();
  /// Runs `work`, during which the rank stays in touch. Returns false if a stop cut it short.
  bool attended(const std::function<void()>& work);
  void attend(bool from_model);
  void report_if_deaf();

  /// How many evaluations the island may have made in its current epoch.
  [[nodiscard]] std::size_t cap_of(const Seat& seat) const;
  void report_if_stalled(Seat& seat);
  void send(std::vector<Parcel> parcels);
  void send_snapshot(Snapshot snapshot);

  const Job& job_;
  Post& post_;
  const Mail read_mail_;
  const Seating seating_;
  const bool is_costly_;
  Topology topology_;
  Bench bench_;
  std::vector<Seat> seats_;
  Grant grant_;
  bool halted_ = false;
  bool has_quit_ = false;
  Design probe_;
  std::deque<Trial> assigned_;
  std::deque<ConfirmRequest> to_confirm_;

  // An island cannot be saved within a step. With a costly model it is saved before each, and the
  // journal has the rest. Otherwise its snapshot waits for the step's end.
  Seat* stepping_ = nullptr;
  std::optional<Snapshot> before_step_;
  bool owes_snapshot_ = false;
  bool is_attending_ = false;
  std::exception_ptr error_in_mail_;
  Stopwatch since_mail_;
};

}  // namespace skerry
