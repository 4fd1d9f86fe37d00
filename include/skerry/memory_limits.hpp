#pragma once

#include <cmath>
#include <string>
#include <string_view>

#include "skerry/error.hpp"

namespace skerry {

struct MemoryLimit {
  double bytes = HUGE_VAL;
  std::string source{};  ///< Goes before the size in a message, as in "this machine has".
};

/// What the processes of a job share on this node: its memory, or their control group's if that is
/// less. $SKERRY_MEMORY, in GB, overrides both. `root` is where /proc and /sys are.
MemoryLimit node_memory_limit(const std::string& root = "");
/// What `ulimit -v` leaves this process for data; no limit if $SKERRY_MEMORY is set.
MemoryLimit process_memory_limit();

/// Throws an InputError that ends in `advice` if `bytes` are past the limit. `needs` starts it.
void require_within(const MemoryLimit& limit, double bytes, const Origin& origin,
                    std::string_view needs, std::string_view advice);
/// The same for one process and both limits. A problem calls it before it builds large tables.
void require_room(double bytes, const Origin& origin, std::string_view advice);

/// "12 kB", "3.4 GB".
std::string format_bytes(double bytes);

}  // namespace skerry
