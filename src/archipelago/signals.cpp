#include "archipelago/signals.hpp"

#include <atomic>
#include <csignal>
#include <initializer_list>

namespace skerry {
namespace {

// Atomic, because any of MPI's threads may run the handler.
std::atomic<bool> signalled{false};

void note_signal(int /*signal*/) { signalled = true; }

}  // namespace

void catch_stop_signals() {
  for (const int signal : {SIGUSR1, SIGTERM, SIGINT}) {
    struct sigaction action {};
    action.sa_handler = note_signal;
    action.sa_flags = static_cast<int>(SA_RESTART | (signal == SIGINT ? SA_RESETHAND : 0));
    sigaction(signal, &action, nullptr);
  }
  // A closed log pipe must not end the run, and a file size limit must give an error message.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

bool stop_signalled() { return signalled; }

}  // namespace skerry
