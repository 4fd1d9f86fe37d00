#include "cli/compare_command.hpp"

#include <filesystem>
#include <ostream>

#include "cli/json.hpp"
#include "cli/output.hpp"
#include "cli/terminal.hpp"
#include "input/text.hpp"
#include "report/comparison_page.hpp"
#include "report/comparison_text.hpp"
#include "statistics/comparison_records.hpp"

namespace skerry {
namespace {

std::string format_of(const CompareRequest& request) {
  if (request.json) return "json";
  if (!request.format.empty()) return request.format;
  const std::string extension = extension_of(request.output);
  if (extension == ".html" || extension == ".htm") return "html";
  if (extension == ".json") return "json";
  return extension == ".csv" || !request.table.empty() ? "csv" : "text";
}

std::string csv_of(const Comparison& comparison, const std::string& wanted) {
  std::vector<std::string> names;
  for (const Records& table : records_of(comparison)) {
    if (wanted.empty() || table.name == wanted) {
      // A CSV has no place for them.
      for (const std::string& note : comparison.notes) warn(note);
      return table.csv();
    }
    names.push_back(table.name);
  }
  throw InputError({"--table " + wanted}, "there is no such table; " + suggestion(wanted, names));
}

}  // namespace

void compare_runs(const CompareRequest& request, const Registry& registry) {
  const std::string format = format_of(request);
  if (!request.table.empty() && format != "csv")
    throw InputError({"--table"}, "it goes with --format csv");
  const Comparison comparison =
      compare(gather_runs(request.folders, request.with_unfinished, registry), request.settings);
  std::string text;
  if (format == "text") text = comparison_text(comparison);
  if (format == "csv") text = csv_of(comparison, request.table);
  if (format == "json") text = comparison_json(comparison);
  if (format == "html") text = comparison_page(comparison);
  write_output(request.output, text);
}

}  // namespace skerry
