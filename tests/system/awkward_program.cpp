// skerry with one more problem, which misbehaves on request, and one more algorithm. It uses the
// public headers alone.

#include <cmath>
#include <cstdlib>
#include <fstream>
#include <stdexcept>
#include <thread>

#include "skerry/command_line.hpp"

namespace {

/// The sum of squares over [-1, 1]^4, with the constraint x1 >= `least`.
class Awkward final : public skerry::Problem {
 public:
  struct Settings {
    double least = -1;
    double fails_above = 1;
    std::size_t throws_after = 0;
    double sleep = 0;
    double flattery = 0;
    double slow_rank = 0;
    bool attends = false;
    bool throws_text = false;
    std::string log;

    void declare(skerry::Options& options) {
      options.number("least", least, {}, {"x1 must be at least this."});
      options.number("fails_above", fails_above, {}, {"A larger x2 gives NaN or minus infinity."});
      options.number("throws_after", throws_after, {0}, {"Evaluations on a rank; 0 for never."});
      options.number("sleep", sleep, {0}, {"Seconds that an evaluation takes."});
      options.number("flattery", flattery, {}, {"How much too low the search model is."});
      options.number("slow_rank", slow_rank, {0}, {"Seconds more that one takes on rank 1."});
      options.flag("attends", attends, {"Whether the rank may read messages meanwhile."});
      options.flag("throws_text", throws_text, {"What it throws is no std::exception."});
      options.text("log", log, {"A file that gets a line for each evaluation that is completed."});
    }
  };

  explicit Awkward(const Settings& settings)
      : Problem({{"x1", -1, 1}, {"x2", -1, 1}, {"x3", -1, 1}, {"x4", -1, 1}}, {{"f"}}),
        settings_(settings) {}

  double evaluate(std::span<const double> x, std::span<double> objectives) override {
    if (++calls_ == settings_.throws_after) {
      if (settings_.throws_text) throw "the model broke";
      throw std::runtime_error("the model broke");
    }
    const char* rank = std::getenv("OMPI_COMM_WORLD_RANK");
    wait(settings_.sleep +
         (rank != nullptr && std::string_view(rank) == "1" ? settings_.slow_rank : 0));
    if (!settings_.log.empty()) {
      std::ofstream(settings_.log, std::ios::app)
          << std::hexfloat << x[0] << x[1] << x[2] << x[3] << '\n';
    }
    objectives[0] = x[0] * x[0] + x[1] * x[1] + x[2] * x[2] + x[3] * x[3] - settings_.flattery;
    if (x[1] > settings_.fails_above) objectives[0] = x[2] > 0 ? std::nan("") : -HUGE_VAL;
    return std::max(0.0, settings_.least - x[0]);
  }

  skerry::Report report(std::span<const double> design) override {
    skerry::Report report = Problem::report(design);
    report.objectives[0] += settings_.flattery;
    return report;
  }

  [[nodiscard]] skerry::Prices prices() const override {
    const double seconds = settings_.sleep + 1e-6;
    return {seconds, seconds, seconds};
  }

 private:
  void wait(double seconds) const {
    const auto end = std::chrono::steady_clock::now() + std::chrono::duration<double>(seconds);
    for (; settings_.attends && std::chrono::steady_clock::now() < end; attend()) {
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
    std::this_thread::sleep_until(end);
  }

  Settings settings_;
  std::size_t calls_ = 0;
};

/// A climber that names its parents. It tries each value of a migrant in its own design.
class Splicer final : public skerry::Algorithm {
 public:
  struct Settings {
    void declare(skerry::Options& /*options*/) {}
  };

  Splicer(const Settings& /*settings*/, const skerry::Problem& problem) : problem_(problem) {}

  void step(skerry::Evaluator& evaluator, skerry::Random& random) override {
    skerry::Solution trial = best_;
    if (best_.failed()) {
      evaluator.start_afresh();
      trial.design = problem_.random_design(random);
    } else if (untried_ > 0) {
      evaluator.borrow_from(donor_);
      --untried_;
      trial.design[untried_] = donor_.design[untried_];
    } else {
      evaluator.descend_from(best_);
      trial.design[random.index(trial.design.size())] = random.uniform(-1, 1);
    }
    evaluator.evaluate(trial);
    if (better(trial, best_)) best_ = trial;
  }

  std::vector<skerry::Solution> emigrants(std::size_t /*count*/,
                                          skerry::Random& /*random*/) override {
    return {best_};
  }

  bool immigrate(const skerry::Solution& migrant, skerry::Random& /*random*/) override {
    donor_ = migrant;
    untried_ = migrant.design.size();
    return true;
  }

  void state(skerry::Archive& archive) override {
    archive.field("best", best_);
    archive.field("donor", donor_);
    archive.field("untried", untried_);
  }

 private:
  const skerry::Problem& problem_;
  skerry::Solution best_;
  skerry::Solution donor_;
  std::size_t untried_ = 0;
};

}  // namespace

int main(int argc, char** argv) {
  skerry::Registry registry{skerry::built_in_algorithms(), skerry::built_in_problems()};
  registry.problems.push_back(skerry::problem_entry<Awkward>("awkward", "Misbehaves on request."));
  registry.algorithms.push_back(
      skerry::algorithm_entry<Splicer>({"splicer", "Borrows values.", ""}));
  return skerry::run_command_line(argc, argv, registry);
}
