#pragma once

#include <cmath>
#include <string>
#include <string_view>

#include "skerry/error.hpp"

namespace skerry {

struct MemoryLimit {
  double bytes = HUGE_VAL;
  std::string source{};  ///< This precedes the size in a message, as in "this machine has".
};

/// Returns what the processes of a job share on this node: its memory, or their control group's if
/// that is less. $SKERRY_MEMORY, in GB, overrides both. `root` is where /proc and /sys are.
MemoryLimit node_memory_limit(const std::string& root = "");
/// Returns what `ulimit -v` leaves this process for data, or no limit if $SKERRY_MEMORY is set.
MemoryLimit process_memory_limit();

/// Throws an InputError if `bytes` are past the limit. The message starts with `needs` and ends
/// with `advice`.
void require_within(const MemoryLimit& limit, double bytes, const Origin& origin,
                    std::string_view needs, std::string_view advice);
/// Throws an InputError if one process's `bytes` are past either limit. A problem calls this before
/// it builds large tables.
void require_room(double bytes, const Origin& origin, std::string_view advice);

/// Formats a size for people, as in "12 kB" or "3.4 GB".
std::string format_bytes(double bytes);

}  // namespace skerry
