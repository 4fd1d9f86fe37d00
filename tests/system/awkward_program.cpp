// skerry with one more problem, which misbehaves on request. It uses the public headers alone.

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

}  // namespace

int main(int argc, char** argv) {
  skerry::Registry registry{skerry::built_in_algorithms(), skerry::built_in_problems()};
  registry.problems.push_back(skerry::problem_entry<Awkward>("awkward", "Misbehaves on request."));
  return skerry::run_command_line(argc, argv, registry);
}
