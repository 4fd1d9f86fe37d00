#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace skerry {

/// Returns the seconds in "90s", "12h", "1h30m", "3 days", "1:30:00" or Slurm's "2-12:00:00", or
/// nothing if the text is no positive time. A bare number is none, as schedulers disagree on its
/// unit.
std::optional<double> parse_duration(std::string_view text);

/// Formats a time for people, as in "4.2s", "3m20s" or "2d4h".
std::string format_duration(double seconds);

}  // namespace skerry
