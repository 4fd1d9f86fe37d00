#include "wave/wave_problem.hpp"

#include <fmt/core.h>

#include <map>
#include <numeric>
#include <optional>

#include "skerry/pair_model.hpp"
#include "wave/buoy_moves.hpp"
#include "wave/drawing.hpp"
#include "wave/fast/coarse_model.hpp"
#include "wave/fast/edit_model.hpp"
#include "wave/fast/fast_model.hpp"
#include "wave/fast/fine_grid.hpp"
#include "wave/fast/frequency_sampler.hpp"
#include "wave/footprint.hpp"
#include "wave/input/design_file.hpp"
#include "wave/model/band.hpp"
#include "wave/model/full_model.hpp"
#include "wave/portfolio.hpp"
#include "wave/prices.hpp"
#include "wave/settings.hpp"

namespace skerry::wave {
namespace {

class WaveProblem final : public Problem, PairModel {
 public:
  using Settings = WaveSettings;

  explicit WaveProblem(Settings settings)
      : Problem(settings.rules.value().variables(), settings.rules.value().objectives()),
        settings_(std::move(settings)),
        rules_(settings_.rules.value()),
        band_(choose_band(rules_.farm, settings_.climate)),
        prices_(wave_prices(rules_, settings_.climate, band_, settings_.heading_bin.value())) {}

  double evaluate(std::span<const double> design, std::span<double> values) override {
    return evaluate_with_gradient(design, values, {});
  }

  [[nodiscard]] bool has_gradient() const override { return objectives()[0].name == "power"; }

  double evaluate_with_gradient(std::span<const double> design, std::span<double> values,
                                std::span<double> gradient) override {
    if (!gradient.empty() && !has_gradient()) {
      return Problem::evaluate_with_gradient(design, values, gradient);
    }
    rules_.fill_objectives(design, rules_.wants_power() ? model().power(design, gradient) : 0,
                           values);
    return rules_.violation(design);
  }

  [[nodiscard]] Extras extras() const override {
    return {.moves = rules_.wants_power(),
            .sampling = rules_.wants_power(),
            .pairs = has_gradient() && rules_.farm.buoys > 1,
            .regions = has_gradient()};
  }

  [[nodiscard]] double pair_gain(double east, double north) const override {
    const auto known = known_pairs_.find({east, north});
    if (known != known_pairs_.end()) return known->second;
    Design pair;
    rules_.layout.add_point(pair, {0, 0});
    if (!lone_power_) lone_power_ = model().power(pair);
    rules_.layout.add_point(pair, {east, north});
    return known_pairs_[{east, north}] = model().power(pair) / *lone_power_ - 2;
  }

  [[nodiscard]] const PairModel* pair_model() const override { return this; }
  void pair_gains(std::span<const Point> offsets, std::span<float> gains) const override {
    model().pair_gains(offsets, gains);
  }

  double approximate(std::span<const double> design, const Approximation& approximation,
                     std::span<double> values, std::span<double> gradient) override {
    if (!gradient.empty() && !has_gradient()) {
      return Problem::evaluate_with_gradient(design, values, gradient);
    }
    if (approximation.coarse && prices_.coarse > 0) {
      rules_.fill_objectives(design, coarse_model().power(design, gradient), values);
      return rules_.violation(design);
    }
    if (!sampler_) sampler_.emplace(rules_.farm, settings_.climate, band_);
    const std::vector<double> scales = sampler_->weights(approximation.sample, approximation.draw);
    rules_.fill_objectives(design, model().scaled_power(design, scales, gradient), values);
    return rules_.violation(design);
  }

  std::unique_ptr<MoveModel> move_model() override {
    if (!rules_.wants_power()) return nullptr;
    if (!edit_model_) edit_model_.emplace(rules_.farm, settings_.climate, band_);
    return make_buoy_moves(rules_, *edit_model_);
  }

  Report report(std::span<const double> design) override {
    const Farm farm = rules_.farm.placed(design);
    const std::vector<double> watts = full_model_powers(farm, settings_.climate, design);
    const double power = std::accumulate(watts.begin(), watts.end(), 0.0);
    const auto buoys = static_cast<double>(farm.buoys);
    if (!fine_grid_) {
      fine_grid_.emplace(rules_.farm, refined(settings_.climate, settings_.heading_bin.value()));
    }
    // The fast model's small error is nearly the same on both grids.
    const double fine_power = fine_grid_->power(design) + power - model().power(design);
    Report report{std::vector<double>(objectives().size()), rules_.violation(design)};
    rules_.fill_objectives(design, power, report.objectives);
    report.metrics = {{"power", {power}, "W"},
                      {"q_factor", {power / (buoys * isolated_power(settings_.climate))}},
                      {"fine_power", {fine_power}, "W"},
                      {"fine_q_factor", {fine_power / (buoys * fine_grid_->isolated_power())}},
                      {"cable", {rules_.layout.cable_length(design)}, "m"},
                      {"area", {rules_.layout.hull_area(design)}, "m2"},
                      {"buoy_power", watts, "W", true}};
    report.faults = rules_.faults(design);
    return report;
  }

  void draw(std::span<const double> design, const Report& report, Picture& picture) override {
    draw_farm(*this, settings_.climate, design, report, picture);
  }

  [[nodiscard]] const Layout* layout() const override { return &rules_.layout; }

  [[nodiscard]] Prices prices() const override { return prices_; }

  [[nodiscard]] double memory() const override {
    return footprint(rules_.farm, settings_.climate, band_, settings_.heading_bin.value());
  }

  [[nodiscard]] std::vector<IslandPlan> portfolio() const override {
    return default_portfolio(*this);
  }

  [[nodiscard]] std::string summary() const override {
    const std::size_t buoys = rules_.farm.buoys;
    const std::size_t headings = settings_.climate.headings.size();
    return fmt::format("{} buoy{} at least {:g} m apart on {}, {} PTO, in {} ({} heading{})", buoys,
                       buoys == 1 ? "" : "s", settings_.spacing, settings_.site_label,
                       settings_.pto, settings_.climate_label, headings, headings == 1 ? "" : "s");
  }

  [[nodiscard]] Design read_design(const InputFile& file) const override {
    return read_design_file(rules_.farm, file);
  }

  [[nodiscard]] std::string write_design(std::span<const double> design) const override {
    return write_design_file(rules_.farm.placed(design), design);
  }

 private:
  FastModel& model() const {
    if (!fast_model_) fast_model_.emplace(rules_.farm, settings_.climate, band_);
    return *fast_model_;
  }

  CoarseModel& coarse_model() {
    if (!coarse_model_)
      coarse_model_.emplace(rules_.farm, settings_.climate, band_, rules_.layout.site());
    return *coarse_model_;
  }

  Settings settings_;
  const FarmRules& rules_;
  Band band_;
  Prices prices_;
  // Each is built when first needed.
  mutable std::optional<FastModel> fast_model_;
  mutable std::optional<double> lone_power_;
  /// A rank's islands all tabulate the same offsets, about 100,000 at most.
  mutable std::map<std::pair<double, double>, double> known_pairs_;
  std::optional<CoarseModel> coarse_model_;
  std::optional<EditModel> edit_model_;
  std::optional<FrequencySampler> sampler_;
  std::optional<FineGrid> fine_grid_;
};

}  // namespace
}  // namespace skerry::wave

skerry::ProblemEntry skerry::wave_entry() {
  return problem_entry<wave::WaveProblem>(
      "wave", "Positions and power take-off of submerged wave energy converters");
}
