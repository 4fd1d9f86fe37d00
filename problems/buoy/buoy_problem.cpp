#include "buoy/buoy_problem.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include "buoy/annual_model.hpp"
#include "buoy/drawing.hpp"

namespace skerry::buoy {
namespace {

/// The metric `fine_power` has this many steps of frequency for each of the search's.
constexpr std::size_t kFineSteps = 4;

/// Nominal, for one cylinder's coefficients.
double flow_seconds(const Resolution& resolution, double frequencies) {
  const auto terms = static_cast<double>(resolution.upper_terms + resolution.lower_terms);
  // A frequency's elimination costs about as much as a mode for every two terms.
  const double modes = static_cast<double>(resolution.tail_nodes * resolution.modes) +
                       frequencies * (static_cast<double>(resolution.near_modes) + terms / 2);
  return modes * (2e-7 + 8e-10 * terms * terms);
}

class BuoyProblem final : public Problem {
 public:
  using Settings = BuoySettings;

  explicit BuoyProblem(Settings settings)
      : Problem(settings.variables(), settings.goals()), settings_(std::move(settings)) {}

  double evaluate(std::span<const double> design, std::span<double> values) override {
    if (!exists(design)) {
      std::fill(values.begin(), values.end(), std::numeric_limits<double>::quiet_NaN());
      return 0;
    }
    const Year year = model().year(design);
    for (std::size_t i = 0; i < values.size(); ++i) {
      values[i] = objectives()[i].name == "power" ? year.power : year.cost_of_energy;
    }
    return slackness(year) + exposure(year);
  }

  Report report(std::span<const double> design) override {
    Report report = Problem::report(design);
    if (!exists(design)) {
      report.faults.emplace_back(
          "the cylinder needs a size, water below it, and tethers that run down from it");
      return report;
    }
    const Year year = model().year(design);
    report.metrics = metrics(design, year);
    if (slackness(year) > 0) {
      report.faults.push_back(
          fmt::format("a tether goes slack: its least force is {:.4g} N", year.least_force));
    }
    if (exposure(year) > 0) {
      report.faults.push_back(
          fmt::format("the rim rises {:.3g} m above still water", -year.least_cover));
    }
    return report;
  }

  void draw(std::span<const double> design, const Report& /*report*/, Picture& picture) override {
    if (!exists(design)) return;
    draw_side(settings_.water, cylinder_of(design), converter_of(settings_, design).tethers(),
              picture);
  }

  [[nodiscard]] Prices prices() const override {
    const auto is_free = [&](Place place) {
      return variables()[place].lower < variables()[place].upper;
    };
    const auto frequencies = static_cast<double>(settings_.grid.count);
    const double responses = 2e-7 * frequencies * static_cast<double>(settings_.seas.size());
    const Resolution resolution = settings_.resolution();
    const double flow =
        is_free(kRadius) || is_free(kHeight) ? flow_seconds(resolution, frequencies) : 0;
    return {.evaluation = responses + flow,
            .report = kFineSteps * responses +
                      flow_seconds(resolution.doubled(), kFineSteps * frequencies)};
  }

  [[nodiscard]] std::vector<IslandPlan> portfolio() const override {
    // The hybrid is quicker to the basin, and CMA-ES closer along a constraint.
    if (objectives().size() == 1) return {{"sade-nm"}, {"sade-nm"}, {"sade-nm"}, {"cma-es"}};
    const std::map<std::string, Value> small{{"population", std::int64_t{30}}};
    return {{"nsga-ii", small}, {"ibea", small}, {"ibea", small}, {"sade-nm"}};
  }

  [[nodiscard]] std::string summary() const override {
    const std::size_t seas = settings_.seas.size();
    return fmt::format(
        "a three-tether cylinder {:g} m down in {:g} m of water, {} PTO, in {} ({} sea state{})",
        settings_.water.submergence, settings_.water.depth, settings_.pto, settings_.climate_label,
        seas, seas == 1 ? "" : "s");
  }

  [[nodiscard]] std::optional<std::string> export_design(std::span<const double> design,
                                                         std::string_view format) const override {
    if (format != "coefficients") return std::nullopt;
    return coefficients_csv(model().coefficients(cylinder_of(design)));
  }

 private:
  /// Every design within the bounds does, but a user's may not.
  [[nodiscard]] bool exists(std::span<const double> design) const {
    const Cylinder cylinder = cylinder_of(design);
    return std::min({cylinder.radius, cylinder.height, cylinder.clearance(settings_.water),
                     90 - std::abs(design[kTetherAngle])}) > 0 &&
           std::abs(design[kAttachmentAngle] - 45) <= 45;
  }

  [[nodiscard]] double slackness(const Year& year) const {
    return settings_.keep_taut ? std::max(0.0, -year.least_force / year.pretension) : 0;
  }

  [[nodiscard]] double exposure(const Year& year) const {
    const double share = -year.least_cover / settings_.water.submergence;
    return settings_.keep_submerged ? std::max(0.0, share) : 0;
  }

  std::vector<Metric> metrics(std::span<const double> design, const Year& year) {
    if (!fine_model_) {
      sea::FrequencyGrid grid = settings_.grid;
      grid.count = kFineSteps * (grid.count - 1) + 1;
      fine_model_.emplace(settings_, grid, settings_.resolution().doubled());
    }
    std::vector<Metric> list{{"power", {year.power}, "W"},
                             {"cost_of_energy", {year.cost_of_energy}},
                             {"fine_power", {fine_model_->year(design).power}, "W"}};
    for (std::size_t i = 0; i < kFirstPto; ++i) {
      list.push_back({variables()[i].name, {design[i]}, variables()[i].unit});
    }

    Metric sea_power{"sea_power", year.sea_power, "W", true};
    for (const sea::SeaState& sea : settings_.seas) {
      sea_power.labels.push_back(fmt::format("Hs {} m, Tp {} s", sea.height, sea.period));
    }
    const bool is_list = settings_.tunes_each_sea();
    Metric stiffness{"stiffness", {}, "N/m", is_list};
    Metric damping{"damping", {}, "N s/m", is_list};
    if (is_list) stiffness.labels = damping.labels = sea_power.labels;
    for (std::size_t i = 0; kFirstPto + 2 * i < design.size(); ++i) {
      stiffness.values.push_back(pto_of(design, i).stiffness);
      damping.values.push_back(pto_of(design, i).damping);
    }
    list.insert(list.end(), {stiffness,
                             damping,
                             {"buoy_mass", {year.buoy_mass}, "kg"},
                             {"anchor_mass", {year.anchor_mass}, "kg"},
                             {"tether_length", {year.tether_length}, "m"},
                             {"pretension", {year.pretension}, "N"},
                             {"peak_force", {year.peak_force}, "N"},
                             {"least_force", {year.least_force}, "N"},
                             {"least_cover", {year.least_cover}, "m"},
                             sea_power});
    return list;
  }

  AnnualModel& model() const {
    if (!model_) model_.emplace(settings_, settings_.grid, settings_.resolution());
    return *model_;
  }

  Settings settings_;
  // Each is built when first needed.
  mutable std::optional<AnnualModel> model_;
  std::optional<AnnualModel> fine_model_;
};

}  // namespace

ProblemEntry buoy_entry() {
  return problem_entry<BuoyProblem>(
      "buoy", "Size, tether angles and power take-off of one submerged three-tether cylinder");
}

}  // namespace skerry::buoy
