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
struct Picture;

struct Variable {
  std::string name;
  double lower = 0;
  double upper = 1;
  std::string unit{};
  /// If there are any, the variable is an index into these, from 0 to `upper`, and they are what
  /// users see. Keep neighbours alike, as the sizes of a catalogue are.
  std::vector<double> choices{};
  /// If there are any, a name for each of the `choices`, which text files show in its place.
  std::vector<std::string> labels{};

  [[nodiscard]] double shown(double value) const {
    // NaN stands for a point that a layout lacks.
    return choices.empty() || std::isnan(value) ? value : choices[static_cast<std::size_t>(value)];
  }
};

/// x0, y0, x1, y1 ..., bounded by the box around the site.
std::vector<Variable> point_variables(const Layout& layout);

enum class Sense { minimise, maximise };

struct Objective {
  std::string name;
  Sense sense = Sense::minimise;
  std::string unit{};

  /// Turns a natural value into a cost, and a cost back into a natural value.
  [[nodiscard]] double sign() const { return sense == Sense::maximise ? -1 : 1; }
};

/// A figure that is reported beside the objectives.
struct Metric {
  std::string name;
  std::vector<double> values;
  std::string unit{};
  bool is_list = false;               ///< If not, there is exactly one value.
  std::vector<std::string> labels{};  ///< Of a list's values, if they have names.

  static void columns(Archive& archive, std::vector<Metric>& metrics);
};

/// What the exact model says of a design, in natural signs.
struct Report {
  std::vector<double> objectives;
  double violation = 0;
  std::vector<Metric> metrics{};
  std::vector<std::string> faults{};  ///< Why the design is infeasible, in words.

  static void columns(Archive& archive, std::vector<Report>& reports);
};

/// Nominal seconds on one core. They size the epochs, so they must be formulas and never
/// measurements: a run's path depends on them.
struct Prices {
  double evaluation = 1e-6;
  double gradient = 2e-6;  ///< An evaluation together with its gradient.
  double report = 1e-6;    ///< 0 if `evaluate` is exact, so that a run need not confirm its best.
  double epoch = 0;  ///< The least that an epoch should last, if some searches take long steps.
  double move = 0;   ///< A `MoveModel` scoring an edit; 0 if there is none.
  double lift = 0;   ///< On top of that, when the edit is of another point than the last one.
  double keep = 0;   ///< Making an edit the base.

  /// No evaluation is priced lower.
  [[nodiscard]] double least() const { return move > 0 && move < evaluation ? move : evaluation; }
};

/// A stand-in for the model. Its values guide a search, and never count as results.
struct Approximation {
  double widening = 1;     ///< How many times wider the points' influence on each other is.
  double sample = 1;       ///< The share of the model's terms, such as frequencies, that is used.
  std::uint64_t draw = 0;  ///< Seeds the choice of those terms.
};

/// What a problem offers beyond `evaluate` and its gradient.
struct Extras {
  bool moves = false;     ///< `move_model`.
  bool widening = false;  ///< `approximate`, with its gradient, at any `widening`.
  bool sampling = false;  ///< `approximate` at any `sample`.
  bool pairs = false;     ///< `pair_gain`.
};

/// One island of a default portfolio.
struct IslandPlan {
  std::string algorithm;
  std::map<std::string, Value> options{};
};

/// Something to optimise. Only `evaluate` must be written; the other members are optional extras.
/// A rank has one instance, shared by its islands and used from one thread. Evaluating may reuse
/// scratch memory, but the result must depend on the design alone, to the last bit.
class Problem {
 public:
  Problem(std::vector<Variable> variables, std::vector<Objective> objectives);
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;
  virtual ~Problem() = default;

  [[nodiscard]] const std::vector<Variable>& variables() const { return variables_; }
  [[nodiscard]] const std::vector<Objective>& objectives() const { return objectives_; }
  /// Whether every variable is a choice.
  [[nodiscard]] bool is_discrete() const { return choices_ == variables_.size(); }

  /// The model that the search uses. Writes the objectives in their natural signs and returns
  /// the violation, 0 if feasible. Any NaN or infinity makes it a failed evaluation.
  virtual double evaluate(std::span<const double> design, std::span<double> objectives) = 0;

  /// As `evaluate` on each, with the same bits. It fills `costs`, which are already sized, with
  /// the objectives in their natural signs.
  virtual void evaluate_batch(std::span<Solution> batch);

  [[nodiscard]] virtual bool has_gradient() const { return false; }
  /// As `evaluate`, with the same bits, and also the gradient of the first objective.
  virtual double evaluate_with_gradient(std::span<const double> design,
                                        std::span<double> objectives, std::span<double> gradient);

  [[nodiscard]] virtual Extras extras() const { return {}; }
  /// As `evaluate_with_gradient`, on a stand-in. `gradient` is empty if it is not wanted.
  virtual double approximate(std::span<const double> design, const Approximation& approximation,
                             std::span<double> objectives, std::span<double> gradient);
  /// What two points this far apart gain by each other, as a share of what one yields alone, with
  /// their usual own variables. Searches tabulate it, and it counts as no evaluation.
  [[nodiscard]] virtual double pair_gain(double /*east*/, double /*north*/) const { return 0; }
  /// A new cache for scoring changes to one point of a layout, or null. See `LayoutEditor`.
  virtual std::unique_ptr<MoveModel> move_model();

  /// The exact model, for results that users see. By default it is `evaluate`.
  virtual Report report(std::span<const double> design);

  /// Fills `picture`, which comes empty, with the design as its `report` describes it.
  virtual void draw(std::span<const double> /*design*/, const Report& /*report*/,
                    Picture& /*picture*/) {}
  /// If evaluating trains a model: saves the one that `design` gives, and returns true.
  virtual bool save_trained(std::span<const double> /*design*/, Archive& /*archive*/) {
    return false;
  }

  /// Why the last evaluation failed, if it did and the problem knows.
  [[nodiscard]] virtual std::string last_failure() const { return {}; }
  /// A run ends in an error after this many failed evaluations with no success; 0 for never.
  [[nodiscard]] virtual std::size_t failure_limit() const { return 0; }
  /// For the engine: what `attend` calls.
  void set_attendant(std::function<void()> attendant) { attendant_ = std::move(attendant); }

  /// Null unless designs are points on a site.
  [[nodiscard]] virtual const Layout* layout() const { return nullptr; }
  /// With a free count: the nearest count, at most `count`, at which the costs that come in steps
  /// are used to the full.
  [[nodiscard]] virtual std::size_t economic_count(std::size_t count) const { return count; }
  /// The variable that `design[index]` is a value of, also in a layout of fewer points.
  [[nodiscard]] const Variable& variable_of(std::span<const double> design,
                                            std::size_t index) const;
  /// Appends one value for each variable, with NaN for those of the points that a layout lacks.
  void append_padded(std::span<const double> design, std::vector<double>& row) const;

  /// Makes a design fit to evaluate. By default it clamps to the bounds, repairs the layout, and
  /// rounds a choice up or down at random without bias, so that small mutations still count.
  virtual void repair(Design& design, Random& random) const;
  /// By default uniform within the bounds, then repaired. A free count is drawn too.
  [[nodiscard]] virtual Design random_design(Random& random) const;

  [[nodiscard]] virtual Prices prices() const { return {}; }
  /// About how many bytes a rank needs to evaluate, and the exact model to report.
  [[nodiscard]] virtual double memory() const { return 0; }
  /// The islands of a job that names none, most useful first. The list repeats as needed.
  [[nodiscard]] virtual std::vector<IslandPlan> portfolio() const;
  /// One line for the start of a run and for `skerry check`.
  [[nodiscard]] virtual std::string summary() const;
  /// What the user should know of the input, shown beside the summary.
  [[nodiscard]] virtual std::vector<std::string> warnings() const { return {}; }

  /// Design files have the columns `variable,value` by default. Writing loses no bits.
  [[nodiscard]] virtual Design read_design(const InputFile& file) const;
  [[nodiscard]] virtual std::string write_design(std::span<const double> design) const;
  /// For `skerry export --format`; nothing if the problem has no such format.
  [[nodiscard]] virtual std::optional<std::string> export_design(std::span<const double> design,
                                                                 std::string_view format) const;

 protected:
  /// An `evaluate` that takes long should call this every few milliseconds, so that the rank can
  /// answer its messages. It throws if the run is stopping: clean up, and let that pass.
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
