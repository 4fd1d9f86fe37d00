#include "cli/study_json.hpp"

#include <nlohmann/json.hpp>

#include "analysis/comparison_records.hpp"

namespace skerry {
namespace {

using Json = nlohmann::ordered_json;

std::string printed(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace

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
