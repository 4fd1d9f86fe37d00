#pragma once

namespace skerry {

/// From now on SIGUSR1, SIGTERM and SIGINT ask for a clean stop. A second SIGINT kills.
void catch_stop_signals();
bool stop_signalled();

}  // namespace skerry
