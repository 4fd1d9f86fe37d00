#include "skerry/memory_limits.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <optional>

#include "input/text.hpp"

namespace skerry {
namespace {

double page_bytes() { return static_cast<double>(sysconf(_SC_PAGESIZE)); }

std::optional<double> stated_bytes() {
  const char* text = std::getenv("SKERRY_MEMORY");
  if (text == nullptr || *text == '\0') return std::nullopt;
  char* end = nullptr;
  const double gigabytes = std::strtod(text, &end);
  const std::string unit = plain_word(end);
  if (gigabytes > 0 && (unit.empty() || unit == "g" || unit == "gb")) return 1e9 * gigabytes;
  throw InputError({"$SKERRY_MEMORY"},
                   fmt::format("\"{}\" is not a size; give a node's gigabytes, such as 256", text));
}

/// A group is bound by the limits of all those above it. "max", or no file, sets none.
double least_up_from(const std::string& mount, std::string group, const char* file) {
  double least = HUGE_VAL;
  for (;; group.erase(group.rfind('/'))) {
    double bytes = 0;
    if (std::ifstream(fmt::format("{}{}/{}", mount, group, file)) >> bytes) {
      least = std::min(least, bytes);
    }
    if (group.find('/') == std::string::npos) return least;
  }
}

/// Lines are "0::PATH" for version 2 of cgroups, and "N:memory:PATH" for version 1.
double control_group_bytes(const std::string& root) {
  double least = HUGE_VAL;
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::vector<std::string_view> fields = split(line, ':');
    if (fields.size() < 3) continue;
    const std::string group = line.substr(fields[0].size() + fields[1].size() + 2);
    if (fields[1].empty()) {
      least = std::min(least, least_up_from(root + "/sys/fs/cgroup", group, "memory.max"));
    } else if (fields[1] == "memory") {
      least = std::min(
          least, least_up_from(root + "/sys/fs/cgroup/memory", group, "memory.limit_in_bytes"));
    }
  }
  return least;
}

}  // namespace

MemoryLimit node_memory_limit(const std::string& root) {
  if (const std::optional<double> stated = stated_bytes()) return {*stated, "$SKERRY_MEMORY is"};
  const double physical = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * page_bytes();
  const double group = control_group_bytes(root);
  if (group < physical) return {group, "the scheduler or container allows"};
  return {physical, "this machine has"};
}

MemoryLimit process_memory_limit() {
  rlimit limit{};
  if (stated_bytes() || getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) {
    return {};
  }
  // Libraries and MPI's segments take addresses without being resident.
  double mapped = 0;
  double resident = 0;
  std::ifstream("/proc/self/statm") >> mapped >> resident;
  return {std::max(0.0, static_cast<double>(limit.rlim_cur) - (mapped - resident) * page_bytes()),
          "`ulimit -v` leaves"};
}

void require_within(const MemoryLimit& limit, double bytes, const Origin& origin,
                    std::string_view needs, std::string_view advice) {
  if (bytes <= limit.bytes) return;
  throw InputError(origin,
                   fmt::format("{} about {} of memory, and {} {}; {}", needs, format_bytes(bytes),
                               limit.source, format_bytes(limit.bytes), advice));
}

void require_room(double bytes, const Origin& origin, std::string_view advice) {
  // Looking the limits up would slow the many small problems, which always fit.
  constexpr double kSmall = 1e7;
  if (bytes < kSmall) return;
  for (const MemoryLimit& limit : {process_memory_limit(), node_memory_limit()}) {
    require_within(limit, bytes, origin, "this needs", advice);
  }
}

std::string format_bytes(double bytes) {
  for (const char* unit : {"B", "kB", "MB", "GB", "TB"}) {
    if (bytes < 999.5) return fmt::format("{:.{}f} {}", bytes, bytes < 9.95 ? 1 : 0, unit);
    bytes /= 1000;
  }
  return fmt::format("{:.3g} PB", bytes);
}

}  // namespace skerry
