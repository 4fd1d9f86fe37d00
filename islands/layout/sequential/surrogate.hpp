#pragma once

#include <memory>
#include <span>
#include <vector>

#include "general/swarm/gwo.hpp"
#include "learning/training.hpp"
#include "skerry/layout_editor.hpp"

namespace skerry {

/// An LSTM that estimates what one more point would add to a layout, and the grey wolves that tune
/// it (Neshat's thesis, section 2.3.8.1.4). No member trains more than one network.
class Surrogate {
 public:
  struct Settings {
    std::size_t neighbours = 4;
    std::size_t memory = 500;
    std::size_t wolves = 4;
    std::size_t generations = 2;
    std::size_t max_width = 24;
    std::size_t max_epochs = 40;

    void declare(Options& options);
  };

  Surrogate(const Settings& settings, const LayoutEditor& editor, double spacing);

  /// One more point at `place` lowered the cost of the editor's layout by `gain`.
  void record(Point place, double gain);
  [[nodiscard]] bool has_enough_records() const;

  /// How many calls of `tune` a pack needs.
  [[nodiscard]] std::size_t trials() const { return settings_.wolves * settings_.generations; }
  /// Tries one wolf, of a new pack if the last tuning has ended. A pack sees only the records from
  /// before its first wolf. Like `retrain`, it returns the nominal seconds that it took.
  double tune(Random& random);
  /// Ends the tuning, and trains with its best hyper-parameters on the latest records.
  double retrain(Random& random);

  /// For one more point in the editor's layout, on the network's own scale. Follows `retrain`.
  [[nodiscard]] double estimate(Point place) const;

  void state(Archive& archive);

 private:
  /// The hyper-parameters as a problem for the wolves.
  class Tuning final : public Problem {
   public:
    explicit Tuning(Surrogate& surrogate);
    double evaluate(std::span<const double> design, std::span<double> objectives) override;

   private:
    Surrogate& surrogate_;
  };

  [[nodiscard]] std::vector<float> sequence(Point place) const;
  void new_pack();
  void freeze_records();
  learning::Trained train(std::span<const double> design);

  Settings settings_;
  const LayoutEditor& editor_;
  double spacing_;
  std::vector<float> sequences_;
  std::vector<double> gains_;
  std::size_t frozen_ = 0;  ///< How many records, from the first, are trained on.
  std::uint64_t seed_ = 0;  ///< All wolves of a pack start from the same draws.
  double seconds_ = 0;      ///< Of the last training.

  Tuning tuning_;
  std::unique_ptr<Gwo> pack_;
  bool is_tuning_ = false;
  Solution best_wolf_;
  learning::Network network_;
};

}  // namespace skerry
