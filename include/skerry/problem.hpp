#pragma once

#include <cmath>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "skerry/input.hpp"
#include "skerry/options.hpp"
#include "skerry/random.hpp"
#include "skerry/solution.hpp"

namespace skerry {

class Layout;
class MoveModel;
class PairModel;
struct Picture;

/// A decision variable, which is continuous unless it has `choices`.
struct Variable {
  std::string name;
  double lower = 0;
  double upper = 1;
  std::string unit{};
  /// These are the values of a categorical variable, as users see them. A design holds an index
  /// into them, from 0 to `upper`. Keep neighbours alike, as the sizes of a catalogue are.
  std::vector<double> choices{};
  /// The `choices` may each have a name, which text files show in place of the value.
  std::vector<std::string> labels{};

  /// Returns what users see of a design's `value`: the choice that it indexes, or itself.
  [[nodiscard]] double shown(double value) const {
    // NaN stands for a point that a layout lacks.
    return choices.empty() || std::isnan(value) ? value : choices[static_cast<std::size_t>(value)];
  }
};

/// Returns the variables x0, y0, x1, y1 ..., bounded by the box around the site.
std::vector<Variable> point_variables(const Layout& layout);

enum class Sense { minimise, maximise };

struct Objective {
  std::string name;
  Sense sense = Sense::minimise;
  std::string unit{};

  /// This factor turns a natural value into a cost to minimise, and a cost back again.
  [[nodiscard]] double sign() const { return sense == Sense::maximise ? -1 : 1; }
};

/// A figure that is reported beside the objectives.
struct Metric {
  std::string name;
  std::vector<double> values;
  std::string unit{};
  bool is_list = false;               ///< A metric that is no list has exactly one value.
  std::vector<std::string> labels{};  ///< These name a list's values, if they have names.

  static void columns(Archive& archive, std::vector<Metric>& metrics);
};

/// What the exact model says of a design, in natural signs.
struct Report {
  std::vector<double> objectives;
  double violation = 0;
  std::vector<Metric> metrics{};
  std::vector<std::string> faults{};  ///< These say in words why the design is infeasible.

  static void columns(Archive& archive, std::vector<Report>& reports);
};

/// The cost model: what each operation takes, in nominal seconds on one core. Prices size the
/// epochs, so a run's path depends on them. They must be formulas and never measurements.
struct Prices {
  double evaluation = 1e-6;
  double gradient = 2e-6;  ///< This covers an evaluation together with its gradient.
  /// This is the price of `Problem::report`. A price of 0 declares that `evaluate` is already
  /// exact, so that a run need not confirm its best.
  double report = 1e-6;
  double epoch = 0;  ///< An epoch lasts at least this long, for searches that take long steps.
  double move = 0;   ///< A `MoveModel` takes this to score an edit. It is 0 if there is none.
  double lift = 0;   ///< This is added when an edit is of another point than the edit before it.
  double keep = 0;   ///< A `MoveModel` takes this to make an edit its base.
  /// An evaluation of the `coarse` surrogate takes this, with its gradient. It is 0 if there is
  /// none.
  double coarse = 0;
  double pair = 2e-5;  ///< A `PairModel` takes this for each offset.

  /// Returns the lowest price that any one evaluation can have.
  [[nodiscard]] double least() const { return move > 0 && move < evaluation ? move : evaluation; }
};

/// The settings of a surrogate model. Its values guide a search, and never count as results.
struct Approximation {
  double widening = 1;     ///< The points' influence on each other is this many times wider.
  double sample = 1;       ///< This share of the model's terms, such as frequencies, is used.
  std::uint64_t draw = 0;  ///< This seeds the choice of those terms.
  /// A quicker model with nearly the same optima is used, if `Prices::coarse` declares one.
  bool coarse = false;
};

/// The optional capabilities that a problem has beyond `evaluate` and its gradient.
struct Extras {
  bool moves = false;     ///< `move_model` returns a model.
  bool widening = false;  ///< `approximate` works, with its gradient, at any `widening`.
  bool sampling = false;  ///< `approximate` works at any `sample`.
  bool pairs = false;     ///< `pair_gain` is written.
  /// Gains in different regions of a design add up, so its default islands exchange their designs
  /// early and widely.
  bool regions = false;
};

/// One island of a default portfolio.
struct IslandPlan {
  std::string algorithm;
  std::map<std::string, Value> options{};
};

/// Something to optimise. Only `evaluate` must be written; every other member has a default.
/// A rank has one instance, shared by its islands and used from one thread. Evaluating may reuse
/// scratch memory, but the result must depend on the design alone, to the last bit.
///
/// The members stand under six jobs: evaluating, the search space, cost hints, files, display and
/// failure policy. A further capability is one accessor that returns a small interface, or null if
/// the problem lacks it, as `layout` and `move_model` do.
class Problem {
 public:
  Problem(std::vector<Variable> variables, std::vector<Objective> objectives);
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;
  virtual ~Problem() = default;

  // 1. Evaluating.

  [[nodiscard]] const std::vector<Objective>& objectives() const { return objectives_; }

  /// Scores a design on the model that the search uses. It writes the objectives in their natural
  /// signs and returns the constraint violation, which is 0 if the design is feasible. Any NaN or
  /// infinity makes it a failed evaluation.
  virtual double evaluate(std::span<const double> design, std::span<double> objectives) = 0;

  /// Scores each design, to the same bits as `evaluate`. It sets the `violation`, and fills
  /// `costs`, which are already sized, with the objectives in their natural signs.
  virtual void evaluate_batch(std::span<Solution> batch);

  /// Scores a design on the exact model, for results that users see. By default that is `evaluate`.
  virtual Report report(std::span<const double> design);

  /// Says whether `evaluate_with_gradient` is written.
  [[nodiscard]] virtual bool has_gradient() const { return false; }
  /// Scores a design, to the same bits as `evaluate`, and writes the first objective's gradient.
  virtual double evaluate_with_gradient(std::span<const double> design,
                                        std::span<double> objectives, std::span<double> gradient);

  /// Says which of the next members are written.
  [[nodiscard]] virtual Extras extras() const { return {}; }
  /// Does as `evaluate_with_gradient`, on a surrogate. `gradient` is empty if it is not wanted.
  virtual double approximate(std::span<const double> design, const Approximation& approximation,
                             std::span<double> objectives, std::span<double> gradient);
  /// Returns what two points this many metres apart gain by each other, as a share of what one
  /// yields alone, with the default per-point variables. Searches tabulate it, and it counts as no
  /// evaluation.
  [[nodiscard]] virtual double pair_gain(double /*east*/, double /*north*/) const { return 0; }
  /// Returns a quicker way to many such gains, or null if the problem has none.
  [[nodiscard]] virtual const PairModel* pair_model() const { return nullptr; }
  /// Returns a new cache for the incremental evaluation of changes to one point of a layout, or
  /// null if the problem has none. Algorithms use it through `LayoutEditor`.
  virtual std::unique_ptr<MoveModel> move_model();

  /// Sets the function that `attend` calls. Only the engine uses this.
  void set_attendant(std::function<void()> attendant) { attendant_ = std::move(attendant); }

  // 2. The search space.

  [[nodiscard]] const std::vector<Variable>& variables() const { return variables_; }
  /// Says whether every variable is categorical.
  [[nodiscard]] bool is_discrete() const { return choices_ == variables_.size(); }
  /// Returns the variable that `design[index]` is a value of, also in a layout of fewer points.
  [[nodiscard]] const Variable& variable_of(std::span<const double> design,
                                            std::size_t index) const;
  /// Appends one value for each variable, with NaN for those of the points that a layout lacks.
  void append_padded(std::span<const double> design, std::vector<double>& row) const;

  /// Returns the site and its rules if designs are points on a site, and otherwise null.
  [[nodiscard]] virtual const Layout* layout() const { return nullptr; }
  /// Some costs rise in steps with the number of points, as when one substation serves 30
  /// turbines. Where that number is free, this returns the largest one, up to `count`, that ends
  /// just before such a step.
  [[nodiscard]] virtual std::size_t economic_count(std::size_t count) const { return count; }

  /// Makes a design fit to evaluate. By default it clamps to the bounds, repairs the layout, and
  /// rounds a choice up or down at random without bias, so that small mutations still count.
  virtual void repair(Design& design, Random& random) const;
  /// Draws a design that is fit to evaluate. By default it is uniform within the bounds and then
  /// repaired, and a free number of points is drawn too.
  [[nodiscard]] virtual Design random_design(Random& random) const;

  // 3. Cost hints, from which the engine plans a run.

  /// Returns the cost model, which sizes the epochs.
  [[nodiscard]] virtual Prices prices() const { return {}; }
  /// Returns about how many bytes a rank needs for `evaluate` and `report`.
  [[nodiscard]] virtual double memory() const { return 0; }
  /// Returns the islands of a job that names none, most useful first. The list repeats as needed.
  [[nodiscard]] virtual std::vector<IslandPlan> portfolio() const;

  // 4. Files.

  /// Reads a design file, which by default has the columns `variable,value`.
  [[nodiscard]] virtual Design read_design(const InputFile& file) const;
  /// Returns the text that `read_design` reads back to the same bits.
  [[nodiscard]] virtual std::string write_design(std::span<const double> design) const;
  /// Returns the text for `skerry export --format`, or nothing if the problem has no such format.
  [[nodiscard]] virtual std::optional<std::string> export_design(std::span<const double> design,
                                                                 std::string_view format) const;
  /// A problem whose evaluation trains a model saves the one that `design` gives, and returns true.
  virtual bool save_trained(std::span<const double> /*design*/, Archive& /*archive*/) {
    return false;
  }

  // 5. Display.

  /// Returns one line for the start of a run and for `skerry check`.
  [[nodiscard]] virtual std::string summary() const;
  /// Returns what the user should know of the input. It is shown beside the summary.
  [[nodiscard]] virtual std::vector<std::string> warnings() const { return {}; }
  /// Fills `picture`, which comes empty, with the design as its `report` describes it.
  virtual void draw(std::span<const double> /*design*/, const Report& /*report*/,
                    Picture& /*picture*/) {}

  // 6. Failure policy.

  /// Says why the last evaluation failed. It is empty if that succeeded or the cause is unknown.
  [[nodiscard]] virtual std::string last_failure() const { return {}; }
  /// A run ends in an error after this many failed evaluations with no success. With 0 it never
  /// does.
  [[nodiscard]] virtual std::size_t failure_limit() const { return 0; }

 protected:
  /// An `evaluate` that takes long should call this every few milliseconds, so that the rank can
  /// answer its messages. It throws if the run is stopping: clean up, and let the exception pass.
  void attend() const {
    if (attendant_) attendant_();
  }

 private:
  std::function<void()> attendant_;
  std::vector<Variable> variables_;
  std::vector<Objective> objectives_;
  std::size_t choices_ = 0;
};

}  // namespace skerry
