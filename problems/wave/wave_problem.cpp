#include "wave_problem.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <optional>

#include "band.hpp"
#include "design_file.hpp"
#include "fast_model.hpp"
#include "full_model.hpp"
#include "prices.hpp"
#include "settings.hpp"

namespace skerry::wave {
namespace {

std::vector<Variable> make_variables(const Farm& farm, double side) {
  std::vector<Variable> variables;
  for (std::size_t i = 0; i < farm.buoys; ++i) {
    variables.push_back({fmt::format("x{}", i), 0, side, "m"});
    variables.push_back({fmt::format("y{}", i), 0, side, "m"});
  }
  for (std::size_t i = 0; i < farm.buoys; ++i) {
    const auto add = [&](char letter, double lower, double upper, const char* unit) {
      for (std::size_t l = 0; l < farm.settings(); ++l) {
        const std::string frequency = farm.settings() > 1 ? fmt::format("_{}", l) : "";
        variables.push_back({fmt::format("{}{}{}", letter, i, frequency), lower, upper, unit});
      }
    };
    add('k', kLowestPto.stiffness, kHighestPto.stiffness, "N/m");
    add('d', kLowestPto.damping, kHighestPto.damping, "N s/m");
  }
  return variables;
}

std::vector<Objective> make_objectives(const std::vector<std::string>& names) {
  std::vector<Objective> objectives;
  for (const std::string& name : names) {
    if (name == "power") {
      objectives.push_back({name, Sense::maximise, "W"});
    } else {
      objectives.push_back({name, Sense::minimise, name == "cable" ? "m" : "m2"});
    }
  }
  return objectives;
}

std::vector<IslandPlan> default_portfolio(std::size_t objectives, bool has_gradient) {
  // With no gradient to follow, the polisher would be refused.
  if (objectives == 1 && !has_gradient) return {{"cma-es"}, {"de"}};
  // The polisher is far ahead of the rest here, so CMA-ES joins only from the fifth island on.
  if (objectives == 1) {
    return {{"polish"}, {"polish"}, {"polish"}, {"polish"},
            {"cma-es"}, {"polish"}, {"polish"}, {"polish"}};
  }
  return {{"nsga-ii"}, {"ibea"}, {"nsga-ii"}, {has_gradient ? "polish" : "ibea"}};
}

class WaveProblem final : public Problem {
 public:
  using Settings = WaveSettings;

  explicit WaveProblem(const Settings& settings)
      : Problem(make_variables(settings.farm(), *settings.side),
                make_objectives(settings.objectives)),
        settings_(settings),
        farm_(settings.farm()),
        layout_(settings.layout()),
        band_(choose_band(farm_, settings.climate)) {}

  double evaluate(std::span<const double> design, std::span<double> values) override {
    return evaluate_with_gradient(design, values, {});
  }

  [[nodiscard]] bool has_gradient() const override { return objectives()[0].name == "power"; }

  double evaluate_with_gradient(std::span<const double> design, std::span<double> values,
                                std::span<double> gradient) override {
    if (!gradient.empty() && !has_gradient()) {
      return Problem::evaluate_with_gradient(design, values, gradient);
    }
    if (wants_power() && !fast_model_) fast_model_.emplace(farm_, settings_.climate, band_);
    fill_objectives(design, fast_model_ ? fast_model_->power(design, gradient) : 0, values);
    return violation(design);
  }

  Report report(std::span<const double> design) override {
    const std::vector<double> watts = full_model_powers(farm_, settings_.climate, design);
    const double power = std::accumulate(watts.begin(), watts.end(), 0.0);
    const double isolated = static_cast<double>(farm_.buoys) * settings_.climate.isolated_power({});
    Report report{std::vector<double>(objectives().size()), violation(design)};
    fill_objectives(design, power, report.objectives);
    report.metrics = {{"power", {power}, "W"},
                      {"q_factor", {power / isolated}},
                      {"cable", {layout_.cable_length(design)}, "m"},
                      {"area", {layout_.hull_area(design)}, "m2"},
                      {"buoy_power", watts, "W", true}};
    report.faults = layout_.faults(design);
    add_pto_faults(design, report.faults);
    return report;
  }

  [[nodiscard]] const Layout* layout() const override { return &layout_; }

  [[nodiscard]] Prices prices() const override {
    return wave_prices(farm_, settings_.climate.headings.size(), wants_power() ? band_ : Band{},
                       objectives().size());
  }

  [[nodiscard]] std::vector<IslandPlan> portfolio() const override {
    return default_portfolio(objectives().size(), has_gradient());
  }

  [[nodiscard]] std::string summary() const override {
    const std::size_t headings = settings_.climate.headings.size();
    return fmt::format(
        "{} buoy{} at least {:g} m apart on a {:.0f} m square, {} PTO, in {} ({} heading{})",
        farm_.buoys, farm_.buoys == 1 ? "" : "s", settings_.spacing, *settings_.side, settings_.pto,
        settings_.climate_label, headings, headings == 1 ? "" : "s");
  }

  [[nodiscard]] Design read_design(const InputFile& file) const override {
    return read_design_file(farm_, file);
  }

  [[nodiscard]] std::string write_design(std::span<const double> design) const override {
    return write_design_file(farm_, design);
  }

 private:
  [[nodiscard]] bool wants_power() const {
    return std::count(settings_.objectives.begin(), settings_.objectives.end(), "power") > 0;
  }

  void fill_objectives(std::span<const double> design, double power,
                       std::span<double> values) const {
    for (std::size_t i = 0; i < values.size(); ++i) {
      const std::string& name = objectives()[i].name;
      if (name == "power") {
        values[i] = power;
      } else {
        values[i] = name == "cable" ? layout_.cable_length(design) : layout_.hull_area(design);
      }
    }
  }

  /// How far variable `i` lies outside its bounds, in its own unit.
  [[nodiscard]] double excess(std::span<const double> design, std::size_t i) const {
    return std::max({variables()[i].lower - design[i], design[i] - variables()[i].upper, 0.0});
  }

  [[nodiscard]] double violation(std::span<const double> design) const {
    double total = layout_.violation(design);
    for (std::size_t i = 2 * farm_.buoys; i < design.size(); ++i) total += excess(design, i);
    return total;
  }

  void add_pto_faults(std::span<const double> design, std::vector<std::string>& faults) const {
    constexpr std::size_t kMostShown = 8;
    const std::vector<std::string> columns = pto_columns(farm_.pto_mode);
    std::size_t found = 0;
    for (std::size_t i = 2 * farm_.buoys; i < design.size(); ++i) {
      if (excess(design, i) == 0 || found++ >= kMostShown) continue;
      const std::size_t cell = i - 2 * farm_.buoys;
      const Variable& variable = variables()[i];
      faults.push_back(fmt::format("row {} has {} = {}, outside {} to {} {}",
                                   cell / columns.size() + 1, columns[cell % columns.size()],
                                   design[i], variable.lower, variable.upper, variable.unit));
    }
    if (found > kMostShown)
      faults.push_back(fmt::format("and {} more PTO settings", found - kMostShown));
  }

  Settings settings_;
  Farm farm_;
  Layout layout_;
  Band band_;
  std::optional<FastModel> fast_model_;
};

}  // namespace
}  // namespace skerry::wave

skerry::ProblemEntry skerry::wave_entry() {
  return problem_entry<wave::WaveProblem>(
      "wave", "Positions and power take-off of submerged wave energy converters");
}
