#include "skerry/reading.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "input/text.hpp"

namespace skerry {

std::vector<std::string> in_units(const std::vector<std::string>& names,
                                  const std::vector<std::string>& units) {
  std::vector<std::string> spellings = names;
  for (const std::string& name : names) {
    for (const std::string& unit : units) spellings.push_back(fmt::format("{}_{}", name, unit));
  }
  return spellings;
}

void reject_nesting(const Origin& origin) {
  reject_excess(origin, kDeepestNesting, "levels of nesting", "look for brackets left open");
}

void reject_excess(const Origin& origin, std::size_t most, std::string_view things,
                   std::string_view advice) {
  throw InputError(origin, fmt::format("there are more than {} {}, which is the limit; {}",
                                       grouped(most), things, advice));
}

void require_size(const InputFile& file, std::size_t megabytes, std::string_view kind) {
  if (file.text.size() <= megabytes << 20U) return;
  throw InputError({file.name}, fmt::format("it is over the limit of {} MB for {}; is it the "
                                            "right file?",
                                            megabytes, kind));
}

Origin origin_at(const InputFile& file, std::size_t offset) {
  const std::string_view before = std::string_view(file.text).substr(0, offset);
  return {file.name, 1 + static_cast<std::size_t>(std::count(before.begin(), before.end(), '\n'))};
}

std::string_view line_of(const InputFile& file, std::size_t number) {
  const std::vector<std::string_view> lines = split(file.text, '\n');
  return number >= 1 && number <= lines.size() ? lines[number - 1] : "";
}

std::string_view typing_advice(std::string_view line) {
  const auto holds = [&](std::string_view part) { return line.find(part) != std::string::npos; };
  if (holds("\u201c") || holds("\u201d") || holds("\u2018")) return "; use straight quotes";
  if (holds("\u00a0")) return "; this line has a no-break space, so type its spaces again";
  return "";
}

}  // namespace skerry
