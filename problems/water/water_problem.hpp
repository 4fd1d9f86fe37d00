#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "skerry/registry.hpp"
#include "water/scorer.hpp"

namespace skerry::water {

/// Sizes the pipes of a water network. A design holds a row of the catalogue for each.
class WaterProblem final : public Problem {
 public:
  struct Settings {
    std::string network;
    std::string catalogue;
    std::string decisions;
    std::string load_cases;
    std::optional<double> min_pressure;
    std::string min_pressure_file;
    std::optional<double> default_min_pressure;
    std::string min_pressure_at = "junctions";
    std::optional<double> max_pressure;
    std::string max_pressure_file;
    std::optional<double> max_velocity;
    std::vector<std::string> objectives{"cost"};
    std::string start = "random";
    std::string solver = "auto";
    std::string epanet_library;

    // From the keys above.
    InputFile network_file;
    std::shared_ptr<const Sizing> sizing;
    std::shared_ptr<Scorer> scorer;
    std::optional<Design> first_design;

    void declare(Options& options);
    void resolve(Options& options);
  };

  explicit WaterProblem(Settings settings);

  [[nodiscard]] const Sizing& sizing() const { return *settings_.sizing; }
  /// Scratch memory and all, for the searches that look inside the network.
  [[nodiscard]] Scorer& scorer() const { return *settings_.scorer; }
  /// The file's own sizes, if the job asks to start from them.
  [[nodiscard]] const std::optional<Design>& first_design() const { return settings_.first_design; }

  double evaluate(std::span<const double> design, std::span<double> objectives) override;
  void evaluate_batch(std::span<Solution> batch) override;
  Report report(std::span<const double> design) override;
  void draw(std::span<const double> design, const Report& report, Picture& picture) override;
  [[nodiscard]] Design random_design(Random& random) const override;
  [[nodiscard]] Extras extras() const override;
  [[nodiscard]] Prices prices() const override;
  [[nodiscard]] double memory() const override;
  [[nodiscard]] std::vector<IslandPlan> portfolio() const override;
  [[nodiscard]] std::string summary() const override;
  [[nodiscard]] std::vector<std::string> warnings() const override {
    return sizing().network.warnings;
  }
  [[nodiscard]] Design read_design(const InputFile& file) const override;
  [[nodiscard]] std::string write_design(std::span<const double> design) const override;
  [[nodiscard]] std::optional<std::string> export_design(std::span<const double> design,
                                                         std::string_view format) const override;

 private:
  Settings settings_;
};

/// The nominal time of one of `lp`'s linear programmes.
double programme_seconds(const Sizing& sizing, const LoopModel& model);

/// The entry without its `searches`, which are built on this problem.
ProblemEntry water_entry();

}  // namespace skerry::water
