#include "storage/history_rows.hpp"

#include <algorithm>
#include <utility>

#include "storage/history_notes.hpp"

namespace skerry {
namespace {

using h5::Type;

template <class Item>
Column column_of(const std::vector<Item>& items) {
  Column column;
  for (const Item& item : items) {
    column.names.push_back(item.name);
    column.units.push_back(item.unit);
  }
  return column;
}

Column at(std::string path, Column column) {
  column.path = std::move(path);
  return column;
}

void write_whole(h5::File& file, const Column& column) {
  h5::Dataset dataset = file.add_dataset(column.path, column.type, column.shape());
  dataset.write(0, column.values);
  dataset.close();
  column.describe(file);
}

}  // namespace

h5::Shape Column::shape() const {
  return {values.size() / std::max<std::size_t>(names.size(), 1), names.size()};
}

void Column::describe(h5::File& file) const {
  if (!names.empty()) {
    file.set_attribute(path, "names", names);
    file.set_attribute(path, "units", units);
  } else if (!units.empty()) {
    file.set_attribute(path, "units", units.front());
  }
}

HistoryRows::HistoryRows(const Problem& problem, bool with_designs, bool with_methods,
                         bool with_lineage)
    : problem_(&problem),
      with_methods_(with_methods),
      objectives_(column_of(problem.objectives())),
      design_(column_of(problem.variables())),
      columns_{{"evaluations/island", Type::int32},
               {"evaluations/epoch", Type::int64},
               at("evaluations/objectives", objectives_),
               {"evaluations/violation"},
               {"improvements/island", Type::int32},
               {"improvements/epoch", Type::int64},
               {"improvements/evaluations", Type::int64},
               at("improvements/objectives", objectives_),
               {"improvements/violation"},
               at("improvements/design", design_),
               {"migrations/epoch", Type::int64},
               {"migrations/source", Type::int32},
               {"migrations/target", Type::int32},
               at("migrations/objectives", objectives_),
               {"migrations/accepted", Type::int8},
               {"epochs/epoch", Type::int64},
               {"epochs/island", Type::int32},
               {"epochs/evaluations", Type::int64},
               {"epochs/gradients", Type::int64},
               {"epochs/failures", Type::int64},
               at("epochs/best", objectives_),
               {"timing/epoch", Type::int64},
               {"timing/island", Type::int32},
               {"timing/rank", Type::int32},
               {"timing/seconds", Type::real, {}, {"s"}}} {
  if (with_designs) columns_.push_back(at("evaluations/design", design_));
  if (with_methods) columns_.push_back({"epochs/method", Type::int32});
  if (!with_lineage) return;
  columns_.insert(columns_.end(), {{"lineage/island", Type::int32},
                                   {"lineage/epoch", Type::int64},
                                   {"lineage/serial", Type::int64},
                                   {"lineage/parent_island", Type::int32},
                                   {"lineage/parent_serial", Type::int64},
                                   {"lineage/credited", Type::int32},
                                   {"lineage/method", Type::int32},
                                   {"lineage/began", Type::int64},
                                   {"lineage/evaluations", Type::int64},
                                   {"lineage/before", Type::real, {}, objectives_.units},
                                   {"lineage/after", Type::real, {}, objectives_.units}});
}

std::vector<double>& HistoryRows::values(std::string_view path) {
  return std::find_if(columns_.begin(), columns_.end(),
                      [&](const Column& column) { return column.path == path; })
      ->values;
}

void HistoryRows::repeat(std::string_view path, std::size_t rows, std::size_t value) {
  std::vector<double>& column = values(path);
  column.insert(column.end(), rows, static_cast<double>(value));
}

template <class T>
void HistoryRows::extend(std::string_view path, const std::vector<T>& more) {
  if (more.empty()) return;
  std::vector<double>& column = values(path);
  column.insert(column.end(), more.begin(), more.end());
}

void HistoryRows::extend_designs(std::vector<double>& column,
                                 std::span<const double> designs) const {
  for (auto value = designs.begin(); value != designs.end();) {
    for (const Variable& variable : problem_->variables())
      column.push_back(variable.shown(*value++));
  }
}

void HistoryRows::append(const EpochRecord& record, std::size_t before, const IslandTally& tally) {
  repeat("evaluations/island", record.violations.size(), record.island);
  repeat("evaluations/epoch", record.violations.size(), record.epoch);
  extend("evaluations/objectives", record.objectives);
  extend("evaluations/violation", record.violations);
  if (!record.designs.empty()) extend_designs(values("evaluations/design"), record.designs);

  std::vector<std::size_t> counts = record.improved_at;
  for (std::size_t& count : counts) count += before + 1;
  repeat("improvements/island", counts.size(), record.island);
  repeat("improvements/epoch", counts.size(), record.epoch);
  extend("improvements/evaluations", counts);
  extend("improvements/objectives", record.improved_objectives);
  extend("improvements/violation", record.improved_violations);
  extend_designs(values("improvements/design"), record.improved_designs);

  repeat("migrations/epoch", record.migrant_sources.size(), record.epoch);
  extend("migrations/source", record.migrant_sources);
  repeat("migrations/target", record.migrant_sources.size(), record.island);
  extend("migrations/objectives", record.migrant_objectives);
  extend("migrations/accepted", record.migrant_accepted);

  repeat("epochs/epoch", 1, record.epoch);
  repeat("epochs/island", 1, record.island);
  repeat("epochs/evaluations", 1, tally.evaluations);
  repeat("epochs/gradients", 1, tally.gradients);
  repeat("epochs/failures", 1, tally.failures);
  extend("epochs/best", tally.best);
  if (with_methods_) repeat("epochs/method", 1, record.method);

  repeat("timing/epoch", 1, record.epoch);
  repeat("timing/island", 1, record.island);
  repeat("timing/rank", 1, record.rank);
  values("timing/seconds").push_back(record.seconds);
  if (!record.legs.empty()) append_lineage(record, before, tally);
}

void HistoryRows::append_lineage(const EpochRecord& record, std::size_t before,
                                 const IslandTally& tally) {
  const std::vector<Leg> legs = Leg::all_in(record.legs);
  const auto add = [&](std::string_view path, double Leg::*member, double offset = 0) {
    std::vector<double>& column = values(path);
    for (const Leg& leg : legs) column.push_back(leg.*member + offset);
  };
  const auto of_others = static_cast<double>(before + record.evaluations - tally.evaluations);
  repeat("lineage/island", legs.size(), record.island);
  repeat("lineage/epoch", legs.size(), record.epoch);
  repeat("lineage/method", legs.size(), record.method);
  add("lineage/serial", &Leg::serial);
  add("lineage/parent_island", &Leg::parent_island);
  add("lineage/parent_serial", &Leg::parent_serial);
  add("lineage/credited", &Leg::credited);
  add("lineage/began", &Leg::first_serial, of_others);
  add("lineage/evaluations", &Leg::serial, of_others);
  add("lineage/before", &Leg::before);
  add("lineage/after", &Leg::after);
}

void HistoryRows::clear() {
  for (Column& column : columns_) column.values.clear();
}

std::size_t HistoryRows::bytes() const {
  std::size_t count = 0;
  for (const Column& column : columns_) count += column.values.size();
  return count * sizeof(double);
}

void HistoryRows::write_summary(h5::File& file, const Summary& summary) const {
  std::vector<std::string> names;
  std::vector<std::string> algorithms;
  Column joined{"islands/joined", Type::int64};
  for (const IslandTally& island : summary.islands) {
    names.push_back(island.name);
    algorithms.push_back(island.algorithm);
    joined.values.push_back(static_cast<double>(island.joined));
  }
  file.add_texts("islands/name", names);
  file.add_texts("islands/algorithm", algorithms);

  Column objectives = at("best/objectives", objectives_);
  Column violation{"best/violation"};
  Column design = at("best/design", design_);
  for (const Result& result : summary.best) {
    const std::vector<double>& scores = result.report.objectives;
    objectives.values.insert(objectives.values.end(), scores.begin(), scores.end());
    violation.values.push_back(result.report.violation);
    std::vector<double> row;
    problem_->append_padded(result.design, row);
    extend_designs(design.values, row);
  }
  for (const Column* column : {&joined, &objectives, &violation, &design})
    write_whole(file, *column);
  file.set_attribute("best", "confirmed", summary.confirmed ? 1 : 0, Type::int8);

  add_notes(file, *problem_);
  file.set_attribute("/", "state", summary.run_state);
  file.set_attribute("timing", "wall_seconds", summary.seconds, Type::real);
  file.set_attribute("timing", "storage_seconds", summary.storage_seconds, Type::real);
  file.set_attribute("timing", "confirm_seconds", summary.confirm_seconds, Type::real);
  file.set_attribute("timing", "coordination_seconds", summary.coordination_seconds, Type::real);
  file.set_attribute("timing", "checkpoints", static_cast<double>(summary.checkpoints),
                     Type::int64);
}

}  // namespace skerry
