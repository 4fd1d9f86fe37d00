#include "water/network/design_files.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "skerry/reading.hpp"
#include "water/network/inp_lines.hpp"

namespace skerry::water {
namespace {

double size_index(const Sizing& sizing, double diameter, const std::string& pipe,
                  const Origin& origin) {
  std::vector<double> known;
  for (const Size& size : sizing.sizes) {
    // EPANET saves diameters to four decimals.
    if (std::abs(size.diameter - diameter) <= 2e-4) return static_cast<double>(known.size());
    known.push_back(size.diameter);
  }
  throw InputError(origin, fmt::format("pipe '{}' has diameter {:g}, which is not in the catalogue "
                                       "({} {})",
                                       pipe, diameter, fmt::join(known, ", "),
                                       sizing.network.units.diameter_name()));
}

Design sizes_in_network(const Sizing& sizing, const InputFile& file) {
  const Network other = read_network(file);
  Design design;
  for (const std::size_t decision : sizing.decisions) {
    const std::string& id = sizing.network.links[decision].id;
    if (!other.link_index.contains(id))
      throw InputError({file.name, 1}, "there is no pipe '" + id + "'");
    const Link& pipe = other.links[other.link_index.at(id)];
    const bool absent = pipe.state.status == Status::closed && sizing.sizes.front().diameter == 0;
    design.push_back(size_index(sizing, absent ? 0 : pipe.diameter * sizing.network.units.diameter,
                                id, {file.name, pipe.line}));
  }
  return design;
}

void replace_word(std::string& line, std::size_t i, const std::string& text) {
  const std::string_view word = words_of(line).at(i);
  line.replace(static_cast<std::size_t>(word.data() - line.data()), word.size(), text);
}

void set_pipe(std::string& line, const Size& size) {
  const auto set_number = [&](std::size_t i, double value) {
    if (parse_number(words_of(line)[i]) != value) replace_word(line, i, fmt::format("{}", value));
  };
  // EPANET refuses a diameter of 0, so an absent pipe keeps its own and is closed.
  if (size.diameter > 0) set_number(4, size.diameter);
  if (size.roughness) set_number(5, *size.roughness);
  const std::vector<std::string_view> words = words_of(line);
  const std::size_t last = words.size() - 1;
  const bool has_status = !parse_number(words[last]);
  if (has_status && matches(words[last], "CLOSED") != (size.diameter == 0)) {
    replace_word(line, last, size.diameter == 0 ? "Closed" : "Open");
  } else if (!has_status && size.diameter == 0) {
    replace_word(line, last, std::string(words[last]) + (last == 5 ? " 0 Closed" : " Closed"));
  }
}

}  // namespace

Design read_sizes(const Sizing& sizing, const InputFile& file) {
  if (sections_of(file).contains("PIPES")) return sizes_in_network(sizing, file);
  const Table table(file, {"pipe", "diameter"},
                    {in_units({"diameter"}, {sizing.network.units.diameter_name()})});
  Design design(sizing.decisions.size(), -1);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::size_t decision = sizing.decision_of[pipe_in(table, row, sizing.network)];
    const std::string& id = table.text(row, "pipe");
    if (decision == kNone || design[decision] >= 0) {
      throw InputError(table.origin(row), fmt::format("pipe '{}' is {}; remove this row", id,
                                                      decision == kNone ? "not one of the decisions"
                                                                        : "listed twice"));
    }
    design[decision] = size_index(sizing, table.number(row, "diameter"), id, table.origin(row));
  }
  for (std::size_t i = 0; i < design.size(); ++i) {
    if (design[i] >= 0) continue;
    throw InputError(table.origin(table.rows() - 1),
                     fmt::format("the file ends with no row for pipe '{}'",
                                 sizing.network.links[sizing.decisions[i]].id));
  }
  return design;
}

std::string sizes_csv(const Sizing& sizing, std::span<const double> design) {
  std::string text = "pipe,diameter\n";
  for (std::size_t i = 0; i < design.size(); ++i) {
    text += fmt::format("{},{}\n", csv_cell(sizing.network.links[sizing.decisions[i]].id),
                        sizing.sizes[static_cast<std::size_t>(design[i])].diameter);
  }
  return text;
}

std::string sized_inp(const Sizing& sizing, const InputFile& original,
                      std::span<const double> design) {
  std::map<std::size_t, const Size*> pipe_lines;
  std::map<std::size_t, const Size*> status_lines;
  for (std::size_t i = 0; i < design.size(); ++i) {
    const Link& pipe = sizing.network.links[sizing.decisions[i]];
    const Size* size = &sizing.sizes[static_cast<std::size_t>(design[i])];
    pipe_lines[pipe.line] = size;
    for (const std::size_t line : pipe.status_lines) status_lines[line] = size;
  }

  std::string result;
  std::string_view rest = original.narrow_bytes();
  for (std::size_t number = 1; !rest.empty(); ++number) {
    const std::size_t end = std::min(rest.find_first_of("\r\n"), rest.size());
    const std::string_view ending = rest.substr(end, rest.substr(end).starts_with("\r\n") ? 2 : 1);
    std::string line(rest.substr(0, end));
    if (pipe_lines.contains(number)) set_pipe(line, *pipe_lines[number]);
    if (status_lines.contains(number)) {
      replace_word(line, 1, status_lines[number]->diameter == 0 ? "Closed" : "Open");
    }
    result.append(line).append(ending);
    rest.remove_prefix(end + ending.size());
  }
  return result;
}

}  // namespace skerry::water
