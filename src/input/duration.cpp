#include "skerry/duration.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>

#include "input/text.hpp"

namespace skerry {
namespace {

/// Spells [D-]H:MM:SS with units.
std::string without_colons(std::string text) {
  if (std::count(text.begin(), text.end(), ':') != 2) return text;
  const std::size_t dash = text.find('-');
  if (dash != std::string::npos) text[dash] = 'd';
  text[text.find(':')] = 'h';
  text[text.find(':')] = 'm';
  return text + 's';
}

std::optional<double> seconds_in(std::string unit) {
  static const std::map<std::string, double> units{
      {"ms", 1e-3},   {"s", 1},    {"sec", 1},   {"second", 1},  {"m", 60},    {"min", 60},
      {"minute", 60}, {"h", 3600}, {"hr", 3600}, {"hour", 3600}, {"d", 86400}, {"day", 86400}};
  if (unit.size() > 2 && unit.ends_with('s')) unit.pop_back();
  const auto found = units.find(unit);
  return found == units.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace

std::optional<double> parse_duration(std::string_view text) {
  std::string spelled = without_colons(lower_case(text));
  std::erase(spelled, ' ');
  const char* end = spelled.data() + spelled.size();
  double total = 0;
  for (const char* at = spelled.data(); at != end;) {
    double amount = 0;
    const auto [unit, error] = std::from_chars(at, end, amount);
    at = std::find_if(unit, end, [](char letter) { return letter < 'a' || letter > 'z'; });
    const std::optional<double> scale = seconds_in({unit, at});
    if (error != std::errc() || amount < 0 || !scale) return std::nullopt;
    total += amount * *scale;
  }
  return total > 0 && std::isfinite(total) ? std::optional(total) : std::nullopt;
}

std::string format_duration(double seconds) {
  if (seconds < 10) return fmt::format("{:.1f}s", seconds);
  const auto whole = std::llround(std::min(seconds, 1e15));
  if (whole < 60) return fmt::format("{}s", whole);
  if (whole < 3600) return fmt::format("{}m{:02}s", whole / 60, whole % 60);
  if (whole < 86400) return fmt::format("{}h{:02}m", whole / 3600, whole / 60 % 60);
  return fmt::format("{}d{}h", whole / 86400, whole / 3600 % 24);
}

}  // namespace skerry
