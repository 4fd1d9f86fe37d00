#include "wind/model/farm_model.hpp"

#include <algorithm>

#include "wind/model/costs.hpp"

namespace skerry::wind {

std::vector<std::string> goal_names() { return {"energy", "cost_of_energy", "cable", "area"}; }

Hub Farm::hub(std::span<const double> design, std::size_t i) const {
  if (layout.own_variables() == 0) return {point_at(design, i)};
  // A search may offer any value between two choices.
  const double choice = std::clamp(design[layout.own_start(design, i)], 0.0,
                                   static_cast<double>(plant.heights.size() - 1));
  return {point_at(design, i), static_cast<std::size_t>(choice)};
}

void Farm::list_hubs(std::span<const double> design, std::vector<Hub>& hubs) const {
  hubs.resize(layout.count_of(design));
  for (std::size_t i = 0; i < hubs.size(); ++i) hubs[i] = hub(design, i);
}

void Farm::fill_objectives(std::span<const double> design, double energy,
                           std::span<double> objectives) const {
  for (std::size_t i = 0; i < goals.size(); ++i) {
    switch (goals[i]) {
      case Goal::energy:
        objectives[i] = energy;
        break;
      case Goal::cost_of_energy:
        objectives[i] = cost_of_energy(layout.count_of(design), energy);
        break;
      case Goal::cable:
        objectives[i] = layout.cable_length(design);
        break;
      case Goal::area:
        objectives[i] = layout.hull_area(design);
        break;
    }
  }
}

std::unique_ptr<FarmModel> FarmModel::sibling() const {
  return std::make_unique<FarmModel>(farm_, field_->sibling());
}

double FarmModel::start(std::span<const double> design, std::span<double> objectives) {
  farm_.list_hubs(design, hubs_);
  return finish_start(design, field_->assign(hubs_), objectives);
}

double FarmModel::start_widened(std::span<const double> design, double widening,
                                std::span<double> objectives, std::span<double> gradient) {
  farm_.list_hubs(design, hubs_);
  return finish_start(design, field_->assign_widened(hubs_, widening, gradient), objectives);
}

double FarmModel::finish_start(std::span<const double> design, const FieldScore& score,
                               std::span<double> objectives) {
  lifted_.reset();
  farm_.fill_objectives(design, score.energy, objectives);
  const auto is_on_site = [&](const Hub& hub) { return farm_.layout.site().contains(hub.place); };
  const double broken = violation(
      design, is_wide_apart(score.nearest) && std::all_of(hubs_.begin(), hubs_.end(), is_on_site));
  is_clear_ = edited_is_clear_;
  return broken;
}

// The fields fuse their products, so within rounding of the limit only the layout can tell.
bool FarmModel::is_wide_apart(double squared_distance) const {
  return squared_distance > farm_.layout.spacing() * farm_.layout.spacing() * (1 + 1e-14);
}

double FarmModel::violation(std::span<const double> design, bool is_surely_clear) {
  const double shortfall = farm_.layout.shortfall(design);
  const double broken = is_surely_clear ? shortfall : farm_.layout.violation(design);
  edited_is_clear_ = broken == shortfall;
  return broken;
}

void FarmModel::put_back() {
  if (lifted_) field_->fill(*lifted_, hubs_[*lifted_]);
  lifted_.reset();
}

double FarmModel::score(const Edit& edit, std::span<const double> edited,
                        std::span<double> objectives) {
  edit_ = edit;
  if (lifted_ != edit.point) {
    put_back();
    if (edit.kind != Edit::Kind::add) {
      lifted_ = edit.point;
      energy_without_ = field_->vacate(edit.point);
    }
  }
  if (edit.kind == Edit::Kind::remove) {
    farm_.fill_objectives(edited, energy_without_, objectives);
    return violation(edited, is_clear_);
  }
  edited_hub_ = farm_.hub(edited, edit.point);
  const FieldScore score = field_->probe(edited_hub_);
  farm_.fill_objectives(edited, score.energy, objectives);
  const Layout& layout = farm_.layout;
  const bool is_free = is_wide_apart(score.nearest)
                           ? layout.site().contains(edited_hub_.place)
                           : layout.is_free(edited, edited_hub_.place, edit.point);
  return violation(edited, is_clear_ && is_free);
}

void FarmModel::keep() {
  is_clear_ = edited_is_clear_;
  if (edit_.kind == Edit::Kind::move) {
    hubs_[edit_.point] = edited_hub_;
  } else if (edit_.kind == Edit::Kind::add) {
    field_->fill(hubs_.size(), edited_hub_);
    hubs_.push_back(edited_hub_);
  } else {
    field_->close(edit_.point);
    hubs_[edit_.point] = hubs_.back();
    hubs_.pop_back();
    lifted_.reset();
  }
}

std::vector<double> FarmModel::shares() {
  put_back();
  return field_->energies();
}

}  // namespace skerry::wind
