#include "wave/buoy_moves.hpp"

namespace skerry::wave {
namespace {

class BuoyMoves final : public MoveModel {
 public:
  BuoyMoves(const FarmRules& rules, EditModel& model) : rules_(rules), model_(model) {}

  double start(std::span<const double> design, std::span<double> objectives) override {
    base_.assign(design.begin(), design.end());
    model_.set_base(base_);
    rules_.fill_objectives(design, model_.power(), objectives);
    return rules_.violation(design);
  }

  double score(const Edit& edit, std::span<const double> edited,
               std::span<double> objectives) override {
    edited_.assign(edited.begin(), edited.end());
    model_.set_base(base_);
    rules_.fill_objectives(edited, model_.power_after(edit, edited), objectives);
    return rules_.violation(edited);
  }

  // Updating the factors would make later scores depend on the path, so they are found afresh.
  void keep() override { base_ = edited_; }

  std::vector<double> shares() override {
    model_.set_base(base_);
    return model_.buoy_powers();
  }

 private:
  const FarmRules& rules_;
  EditModel& model_;
  Design base_;
  Design edited_;
};

}  // namespace

std::unique_ptr<MoveModel> make_buoy_moves(const FarmRules& rules, EditModel& model) {
  return std::make_unique<BuoyMoves>(rules, model);
}

}  // namespace skerry::wave
