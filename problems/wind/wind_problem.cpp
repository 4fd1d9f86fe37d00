#include "wind/wind_problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <numeric>

#include "wind/drawing.hpp"
#include "wind/input/layout_file.hpp"
#include "wind/model/costs.hpp"
#include "wind/model/plain_model.hpp"
#include "wind/portfolio.hpp"
#include "wind/prices.hpp"
#include "wind/settings.hpp"

namespace skerry::wind {
namespace {

const char* energy_unit(Model model) {
  if (model == Model::iea37) return "MWh";
  return model == Model::deem ? "kW" : "kW deg";
}

std::vector<Variable> variables_of(const WindSettings& settings) {
  const Layout& layout = settings.farm.value().layout;
  const std::vector<double>& heights = settings.hub_heights;
  std::vector<Variable> variables = point_variables(layout);
  for (std::size_t i = 0; i < layout.count() * layout.own_variables(); ++i) {
    variables.push_back(
        {fmt::format("height{}", i), 0, static_cast<double>(heights.size() - 1), "m", heights});
  }
  return variables;
}

std::vector<Objective> objectives_of(const Farm& farm) {
  const std::vector<std::string> units{energy_unit(farm.plant.model), "", "m", "m2"};
  std::vector<Objective> objectives;
  for (const Goal goal : farm.goals) {
    const auto index = static_cast<std::size_t>(goal);
    objectives.push_back({goal_names()[index],
                          goal == Goal::energy ? Sense::maximise : Sense::minimise, units[index]});
  }
  return objectives;
}

class WindProblem final : public Problem {
 public:
  using Settings = WindSettings;

  explicit WindProblem(Settings settings)
      : Problem(variables_of(settings), objectives_of(settings.farm.value())),
        settings_(std::move(settings)),
        farm_(settings_.farm.value()) {}

  double evaluate(std::span<const double> design, std::span<double> values) override {
    return model().start(design, values);
  }

  [[nodiscard]] bool has_gradient() const override {
    return farm_.plant.is_gaussian() && farm_.goals.front() == Goal::energy;
  }

  double evaluate_with_gradient(std::span<const double> design, std::span<double> values,
                                std::span<double> gradient) override {
    return approximate(design, {}, values, gradient);
  }

  [[nodiscard]] Extras extras() const override {
    return {.moves = true,
            .widening = has_gradient(),
            .regions = layout()->counting() != Counting::free};
  }

  double approximate(std::span<const double> design, const Approximation& approximation,
                     std::span<double> values, std::span<double> gradient) override {
    return model().start_widened(design, approximation.widening, values, gradient);
  }

  std::unique_ptr<MoveModel> move_model() override { return model().sibling(); }

  Report report(std::span<const double> design) override {
    std::vector<Hub> hubs;
    farm_.list_hubs(design, hubs);
    // A user's layout brings its own count.
    const Layout rules(hubs.size(), farm_.layout.site(), farm_.layout.spacing());
    Report report{std::vector<double>(farm_.goals.size()),
                  rules.violation(design, settings_.tolerance),
                  {},
                  rules.faults(design, settings_.tolerance)};
    // The competition's evaluator gives an infeasible layout no energy, and the largest cost.
    const bool is_void = farm_.plant.model == Model::windflo && report.violation > 0;
    const std::vector<double> energies =
        is_void ? std::vector<double>(hubs.size()) : plain_energies(farm_.plant, hubs);
    farm_.fill_objectives(design, std::accumulate(energies.begin(), energies.end(), 0.0),
                          report.objectives);
    for (double& value : report.objectives) value = finite(value);
    report.metrics = metrics(design, hubs, energies);
    return report;
  }

  void draw(std::span<const double> design, const Report& report, Picture& picture) override {
    draw_farm(*this, farm_, design, report, picture);
  }

  [[nodiscard]] const Layout* layout() const override { return &farm_.layout; }

  [[nodiscard]] std::size_t economic_count(std::size_t count) const override {
    const std::size_t past_step = (count + 1) % kTurbinesPerSubstation;
    const bool has_steps = farm_.goals.front() == Goal::cost_of_energy && count > past_step;
    return has_steps ? count - past_step : count;
  }

  [[nodiscard]] Prices prices() const override { return wind_prices(farm_); }

  /// The problem's own field and those of two islands, which hold two numbers for each turbine and
  /// direction, and a gradient's tape.
  [[nodiscard]] double memory() const override {
    const auto cells = static_cast<double>(farm_.layout.count() * (farm_.plant.rose.size() + 16));
    return 3 * 2 * sizeof(double) * cells + (has_gradient() ? 16e6 : 0);
  }

  [[nodiscard]] std::vector<IslandPlan> portfolio() const override {
    return default_portfolio(*this);
  }

  [[nodiscard]] std::string summary() const override {
    const Layout& layout = farm_.layout;
    const Turbine& turbine = farm_.plant.turbine;
    return fmt::format(
        "{}{} turbine{} of {:g} MW, at least {:g} m apart on a site of {:.0f} by {:.0f} m, with {} "
        "wakes in {} direction{}",
        layout.counting() == Counting::free ? "up to " : "", layout.count(),
        layout.count() == 1 ? "" : "s", turbine.rated_power() / 1000, layout.spacing(),
        layout.site().upper().x - layout.site().lower().x,
        layout.site().upper().y - layout.site().lower().y, settings_.model, farm_.plant.rose.size(),
        farm_.plant.rose.size() == 1 ? "" : "s");
  }

  [[nodiscard]] std::vector<std::string> warnings() const override { return settings_.warnings; }

  [[nodiscard]] Design read_design(const InputFile& file) const override {
    return read_layout(farm_, file, settings_.count_is_given);
  }

  [[nodiscard]] std::string write_design(std::span<const double> design) const override {
    return write_layout(farm_, design);
  }

 private:
  static double finite(double cost) { return std::min(cost, std::numeric_limits<double>::max()); }

  FarmModel& model() {
    if (!model_) {
      const auto make = farm_.plant.is_gaussian() ? make_gaussian_field : make_top_hat_field;
      model_ = std::make_unique<FarmModel>(farm_, make(farm_.plant, farm_.layout.count()));
    }
    return *model_;
  }

  [[nodiscard]] std::vector<Metric> metrics(std::span<const double> design,
                                            const std::vector<Hub>& hubs,
                                            const std::vector<double>& energies) const {
    const Plant& plant = farm_.plant;
    const double energy = std::accumulate(energies.begin(), energies.end(), 0.0);
    const double kilowatts = energy / plant.energy_per_kilowatt();
    std::vector<double> lone;
    for (std::size_t height = 0; height < plant.heights.size(); ++height) {
      const bool is_stated = plant.model == Model::windflo && settings_.stated_lone_energy;
      lone.push_back(is_stated ? *settings_.stated_lone_energy : plant.lone_energy(height));
    }
    double wake_free = 0;
    for (const Hub& hub : hubs) wake_free += lone[hub.height];

    std::vector<Metric> list{{"energy", {energy}, energy_unit(plant.model)}};
    if (plant.model == Model::windflo) {
      list.push_back({"cost_of_energy", {finite(cost_of_energy(hubs.size(), energy))}});
      for (const bool first : {true, false}) {
        list.push_back({first ? "coe1" : "coe2",
                        {finite(li_cost_of_energy(hubs.size(), kilowatts, first))},
                        "GBP/kWh"});
      }
    }
    list.insert(list.end(), {{"wake_free_ratio", {energy / wake_free}},
                             {"mean_power", {kilowatts}, "kW"},
                             {"turbines", {static_cast<double>(hubs.size())}},
                             {"cable", {farm_.layout.cable_length(design)}, "m"},
                             {"area", {farm_.layout.hull_area(design)}, "m2"},
                             {"turbine_energy", energies, energy_unit(plant.model), true}});
    return list;
  }

  Settings settings_;
  const Farm& farm_;
  std::unique_ptr<FarmModel> model_;  ///< Built by the first evaluation.
};

}  // namespace

ProblemEntry wind_entry() {
  return problem_entry<WindProblem>("wind", "Positions, and the count, of wind turbines");
}

}  // namespace skerry::wind
