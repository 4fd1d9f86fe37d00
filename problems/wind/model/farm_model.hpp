#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "skerry/layout_editor.hpp"
#include "wind/model/plant.hpp"
#include "wind/model/wake_field.hpp"

namespace skerry::wind {

constexpr std::size_t kMostTurbines = 10'000;

enum class Goal { energy, cost_of_energy, cable, area };

/// In the order of `Goal`.
std::vector<std::string> goal_names();

/// How designs stand for turbines, and how an energy becomes the job's objectives.
struct Farm {
  Plant plant;
  Layout layout;
  std::vector<Goal> goals;

  [[nodiscard]] Hub hub(std::span<const double> design, std::size_t i) const;
  void list_hubs(std::span<const double> design, std::vector<Hub>& hubs) const;
  void fill_objectives(std::span<const double> design, double energy,
                       std::span<double> objectives) const;
};

/// The search's model of a farm, in full and move by move. Both give the same bits.
class FarmModel final : public MoveModel {
 public:
  FarmModel(const Farm& farm, std::unique_ptr<WakeField> field)
      : farm_(farm), field_(std::move(field)) {}

  [[nodiscard]] std::unique_ptr<FarmModel> sibling() const;

  double start(std::span<const double> design, std::span<double> objectives) override;
  /// As `start`, but see `WakeField::assign_widened`. The gradient is the energy's.
  double start_widened(std::span<const double> design, double widening,
                       std::span<double> objectives, std::span<double> gradient);
  double score(const Edit& edit, std::span<const double> edited,
               std::span<double> objectives) override;
  void keep() override;
  std::vector<double> shares() override;

 private:
  double finish_start(std::span<const double> design, const FieldScore& score,
                      std::span<double> objectives);
  double violation(std::span<const double> design, bool is_surely_clear);
  [[nodiscard]] bool is_wide_apart(double squared_distance) const;
  void put_back();

  const Farm& farm_;
  std::unique_ptr<WakeField> field_;
  std::vector<Hub> hubs_;
  /// Whether the base keeps to site and spacing, so that only an edited turbine needs checking.
  bool is_clear_ = false;
  /// The turbine that is out of the field while places are tried for it.
  std::optional<std::size_t> lifted_;
  double energy_without_ = 0;

  Edit edit_;
  Hub edited_hub_;
  bool edited_is_clear_ = false;
};

}  // namespace skerry::wind
