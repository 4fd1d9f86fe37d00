#include "study/runner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <exception>
#include <optional>
#include <stdexcept>
#include <utility>

#include "archipelago/archipelago.hpp"
#include "archipelago/clock.hpp"
#include "archipelago/messenger.hpp"
#include "archipelago/signals.hpp"
#include "input/text.hpp"
#include "storage/names.hpp"
#include "study/run_queue.hpp"

// The ranks use two messages. A `Failure` is the outcome of a task, with no cause if it went well:
// rank 0 sends one when the folder is ready, and the others one for each run that they claimed.
// `Quit` asks for a stop, and rank 0 passes it on to all.
namespace skerry {
namespace {

constexpr double kLeastSeconds = 0.01;  ///< A member is not started with less time left.

/// One rank. As the monitor of the member in hand, it reads its messages while that runs.
class StudyRank final : public Monitor {
 public:
  StudyRank(const LaunchRequest& request, const Registry& registry, StudyMonitor& monitor,
            Messenger& messenger, const Stopwatch& clock)
      : request_(request),
        registry_(registry),
        monitor_(monitor),
        messenger_(messenger),
        clock_(clock) {}

  /// Returns once every claimed run has ended.
  void lead() {
    const RunQueue runs(request_.folder);
    messenger_.send_to_all(Failure{});
    // It tries every run, even after a stop, and so knows how many outcomes to wait for.
    std::size_t claimed = 0;
    for (std::size_t index = 0; index < runs.size(); ++index) {
      if (!runs.claim(index)) {
        ++claimed;
      } else if (may_go_on()) {
        ++claimed;
        messenger_.send(0, carry_out(runs[index]));
      }
    }
    wait_until([&] { return outcomes_ == claimed + 1; });
  }

  void follow() {
    wait_until([&] { return outcomes_ > 0 || told_to_quit_; });
    if (told_to_quit_) return;
    try {
      const RunQueue runs(request_.folder);
      // Each rank starts at a run of its own, so that they do not all race for the first.
      for (std::size_t index = messenger_.rank(); index < runs.size() && may_go_on();
           index = runs.next_free(index + 1)) {
        if (runs.claim(index)) messenger_.send(0, carry_out(runs[index]));
      }
    } catch (const std::runtime_error& error) {
      monitor_.warned(
          fmt::format("rank {} takes no more runs: {}. Every node must see the study's folder",
                      messenger_.rank(), error.what()));
    }
    wait_until([&] { return told_to_quit_; });
  }

  [[nodiscard]] const std::vector<std::string>& failures() const { return failures_; }

 private:
  void started(const Launch& launch, std::size_t /*ranks*/) override {
    for (const std::string& warning : launch.start.warnings) monitor_.warned(warning);
  }
  // Once is enough: a rank's next members would mostly say the same.
  void warned(const std::string& warning) override {
    if (!std::exchange(has_warned_, true)) monitor_.warned(warning);
  }
  void progressed(const Summary& /*summary*/, std::optional<double> /*seconds_left*/) override {
    attend();
  }
  void saved(const Summary& /*summary*/) override {}
  void ended(const Summary& summary) override { is_paused_ = summary.run_state != "finished"; }

  void attend() {
    while (std::optional<Message> message = messenger_.receive()) {
      if (const auto* outcome = std::get_if<Failure>(&*message)) {
        ++outcomes_;
        if (!outcome->cause.empty()) failures_.push_back(outcome->cause);
      } else if (std::holds_alternative<Quit>(*message)) {
        told_to_quit_ = true;
        // The member in hand then stops as for any signal.
        std::raise(SIGUSR1);
      }
    }
    if (messenger_.rank() > 0) {
      if (stop_signalled() && !told_to_quit_ && !std::exchange(passed_on_, true))
        messenger_.send(0, Quit{});
    } else if (stop_signalled()) {
      if (!std::exchange(passed_on_, true)) messenger_.send_to_all(Quit{});
    } else {
      monitor_.progressed(outcomes_ - 1, failures_.size());
    }
  }

  template <class Condition>
  void wait_until(Condition holds) {
    for (Backoff backoff;; backoff.sleep()) {
      attend();
      if (holds()) return;
    }
  }

  [[nodiscard]] std::optional<double> seconds_left() const {
    if (!request_.time) return std::nullopt;
    return required_duration(*request_.time, {"--time"}) - clock_.seconds();
  }

  bool may_go_on() {
    attend();
    return !stop_signalled() && !is_paused_ && seconds_left().value_or(HUGE_VAL) > kLeastSeconds;
  }

  Failure carry_out(const PendingRun& run) {
    const std::filesystem::path setup = request_.folder / run.setup_folder;
    LaunchRequest member;
    member.job = {(setup / kJobName).string(),
                  {{fmt::format("seed={}", run.seed), "--seed"}},
                  /*is_stored=*/true};
    member.folder = member_folder(setup, run.seed);
    member.resume = true;
    member.alone = true;
    if (const std::optional<double> left = seconds_left()) {
      member.time = fmt::format("{:.3f}s", std::max(*left, kLeastSeconds));
    }
    try {
      run_archipelago(member, registry_, *this);
      return {};
    } catch (const std::exception& error) {
      const std::string cause = error.what();
      const std::string place = member.folder.string() + ": ";
      return {cause.starts_with(place) ? cause : place + cause};
    }
  }

  const LaunchRequest& request_;
  const Registry& registry_;
  StudyMonitor& monitor_;
  Messenger& messenger_;
  const Stopwatch& clock_;
  std::size_t outcomes_ = 0;  ///< The first is rank 0's, which it sends to itself too.
  std::vector<std::string> failures_;
  bool told_to_quit_ = false;
  bool passed_on_ = false;
  bool has_warned_ = false;
  bool is_paused_ = false;  ///< The last member was stopped, which may be before the time is up.
};

void lead(StudyLaunch& launch, StudyRank& rank, StudyMonitor& monitor) {
  Study& study = launch.study;
  if (study.run_state == "finished") return monitor.ended(launch);
  std::vector<PendingRun> runs;
  for (const Member& member : launch.members) {
    if (!member.is_finished()) runs.push_back({member.seed, study.setups[member.setup].folder});
  }
  RunQueue::publish(launch.folder, runs);
  rank.lead();

  if (const std::vector<std::string>& failures = rank.failures(); !failures.empty()) {
    throw std::runtime_error(
        fmt::format("{} ({} failed; the others are saved, and resuming tries again)",
                    failures.front(), counted(failures.size(), "run")));
  }
  for (Member& member : launch.members) {
    if (!member.is_finished()) read_member(member, study);
  }
  const bool is_complete = count_finished(launch.members) == launch.members.size();
  study.run_state = is_complete ? "finished" : "stopped";
  if (!is_complete) study.reason = stop_signalled() ? "signal" : "time";
  save_study(launch.folder, study);
  monitor.ended(launch);
}

}  // namespace

void run_study(const LaunchRequest& request, const Registry& registry, StudyMonitor& monitor) {
  const Stopwatch clock;
  catch_stop_signals();
  // It outlasts the messenger, so that the folder stays locked until every rank has left it.
  std::optional<StudyLaunch> launch;
  std::exception_ptr error;
  {
    Messenger messenger;
    messenger.bypass_tree();  // A relay would be deep in a member of its own.
    StudyRank rank(request, registry, monitor, messenger, clock);
    if (messenger.rank() > 0) return rank.follow();
    try {
      launch = prepare_study(request, registry);
      monitor.started(*launch, messenger.ranks());
      lead(*launch, rank, monitor);
    } catch (...) {
      error = std::current_exception();
    }
    messenger.send_to_all(Quit{});
  }
  if (launch) RunQueue::withdraw(launch->folder);
  if (error) std::rethrow_exception(error);
}

}  // namespace skerry
