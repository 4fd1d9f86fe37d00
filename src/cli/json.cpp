#include "cli/json.hpp"

#include <nlohmann/json.hpp>

#include "skerry/value_text.hpp"
#include "statistics/comparison_records.hpp"

namespace skerry {
namespace {

using Json = nlohmann::ordered_json;

std::string printed(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

Json by_name(const std::vector<std::string>& names, const std::vector<double>& values) {
  Json json = Json::object();
  for (std::size_t i = 0; i < names.size(); ++i) json[names[i]] = values[i];
  return json;
}

Json json_of(const Report& report, const std::vector<std::string>& objective_names) {
  Json metrics = Json::object();
  for (const Metric& metric : report.metrics) {
    metrics[metric.name] = metric.is_list ? Json(metric.values) : Json(metric.values.at(0));
    if (!metric.labels.empty()) metrics[metric.name] = by_name(metric.labels, metric.values);
  }
  return {{"objectives", by_name(objective_names, report.objectives)},
          {"feasible", report.violation == 0},
          {"violation", report.violation},
          {"metrics", metrics},
          {"faults", report.faults}};
}

Json json_of(const Summary& summary, std::size_t index) {
  Json json = json_of(summary.best[index].report, summary.objective_names);
  json["confirmed"] = summary.confirmed;
  return json;
}

Json json_of(const Summary& summary, std::size_t index, const Problem& problem) {
  Json json = json_of(summary, index);
  const Design& design = summary.best[index].design;
  for (std::size_t i = 0; i < design.size(); ++i) {
    const Variable& variable = problem.variable_of(design, i);
    json["design"][variable.name] = variable.labels.empty() ? Json(variable.shown(design[i]))
                                                            : Json(value_text(variable, design[i]));
  }
  return json;
}

Json json_of(const Line& line) {
  if (!line.has_begun()) return {};
  return {{"first", line.first},
          {"gain", line.gain()},
          {"later_gain", line.later_gain()},
          {"unlisted_gain", line.unlisted}};
}

}  // namespace

std::string report_json(const Report& report, const std::vector<std::string>& objective_names) {
  return printed(json_of(report, objective_names));
}

std::string status_json(const Summary& summary) {
  Json islands = Json::array();
  const Line& line = summary.line;
  const auto gain = [&](double amount) { return line.has_begun() ? Json(amount) : Json(); };
  const auto share = [](double part, double whole) {
    return whole > 0 ? Json(part / whole) : Json();
  };
  for (std::size_t i = 0; i < summary.islands.size(); ++i) {
    const IslandTally& island = summary.islands[i];
    islands.push_back({{"name", island.name},
                       {"algorithm", island.algorithm},
                       {"joined", island.joined},
                       {"evaluations", island.evaluations},
                       {"gradients", island.gradients},
                       {"failures", island.failures},
                       {"migrants_sent", island.migrants_sent},
                       {"migrants_received", island.migrants_received},
                       {"migrants_accepted", island.migrants_accepted},
                       {"best", by_name(summary.objective_names, island.best)},
                       {"gain", gain(line.gain_of(i))},
                       {"gain_share", share(line.gain_of(i), line.gain())},
                       {"later_gain", gain(line.later_gain_of(i))},
                       {"later_gain_share", share(line.later_gain_of(i), line.later_gain())}});
  }
  return printed(
      {{"state", summary.run_state},
       {"reason", summary.reason.empty() ? Json() : Json(summary.reason)},
       {"evaluations", summary.evaluations()},
       {"gradients", summary.total(&IslandTally::gradients)},
       {"failures", summary.total(&IslandTally::failures)},
       {"last_failure", summary.last_failure.empty() ? Json() : Json(summary.last_failure)},
       {"epoch", summary.epoch},
       {"seconds", summary.seconds},
       {"best", summary.best.empty() ? Json() : json_of(summary, 0)},
       {"closest", summary.closest.empty()
                       ? Json()
                       : json_of(summary.closest[0].report, summary.objective_names)},
       {"front_size", summary.best.size()},
       {"lineage", json_of(line)},
       {"islands", islands}});
}

std::string result_json(const Summary& summary, std::size_t index, const Problem& problem) {
  return printed(json_of(summary, index, problem));
}

std::string front_json(const Summary& summary, const Problem& problem) {
  Json front = Json::array();
  for (std::size_t i = 0; i < summary.best.size(); ++i)
    front.push_back(json_of(summary, i, problem));
  return printed(front);
}

std::string study_status_json(const Study& study, const std::vector<Member>& members) {
  Json rows = Json::array();
  std::size_t evaluations = 0;
  double seconds = 0;
  for (const Member& member : members) {
    const Summary& summary = member.summary;
    evaluations += summary.evaluations();
    seconds += summary.seconds;
    rows.push_back(
        {{"case", study.setups[member.setup].case_name},
         {"variant", study.setups[member.setup].variant},
         {"seed", member.seed},
         {"folder", member.folder.string()},
         {"state", member.run_state},
         {"evaluations", summary.evaluations()},
         {"best", summary.best.empty() ? Json() : Json(summary.best[0].report.objectives[0])}});
  }
  return printed({{"state", study.run_state},
                  {"reason", study.reason.empty() ? Json() : Json(study.reason)},
                  {"evaluations", evaluations},
                  {"seconds", seconds},
                  {"runs", members.size()},
                  {"finished", count_finished(members)},
                  {"members", rows}});
}

std::string comparison_json(const Comparison& comparison) {
  Json json;
  for (const Records& table : records_of(comparison)) {
    Json& rows = json[table.name] = Json::array();
    for (const std::vector<Records::Cell>& cells : table.rows) {
      Json& row = rows.emplace_back();
      for (std::size_t i = 0; i < cells.size(); ++i) {
        std::visit([&](const auto& value) { row[table.columns[i]] = value; }, cells[i]);
      }
    }
  }
  json["notes"] = comparison.notes;
  return printed(json);
}

}  // namespace skerry
