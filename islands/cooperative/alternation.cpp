#include "cooperative/alternation.hpp"

#include "cma/two_plus_two.hpp"
#include "cooperative/cooperation.hpp"
#include "differential/de.hpp"
#include "local/nelder_mead.hpp"
#include "local/step_rules.hpp"
#include "swarm/agwo.hpp"

namespace skerry {
namespace {

/// One optimiser has the positions and another the other variables, in turn (Neshat's thesis,
/// sections 3.1.6.2 and 3.2.8.1).
class Alternation final : public Cooperation {
 public:
  struct Settings {
    Optimiser for_positions;
    Optimiser for_others;
    std::size_t evaluations = 0;

    void declare(Options& options) {
      options.number("evaluations", evaluations, {1, 1e15}, {"Length of each optimiser's turn."});
    }

    void resolve(Options& options, const Problem& problem) const {
      const std::vector<Group> groups = halves(problem);
      if (for_positions.make == make_nelder_mead) check_simplex_size(groups[0].size(), options);
      if (for_others.make == make_nelder_mead) check_simplex_size(groups[1].size(), options);
    }
  };

  Alternation(const Settings& settings, const Problem& problem)
      : Cooperation(problem, {{settings.for_positions, settings.for_others},
                              halves(problem),
                              {{0, 0}, {1, 1}},
                              settings.evaluations}) {
    const std::vector<Group> groups = halves(problem);
    bytes_ = bytes_of(settings.for_positions, groups[0]) + bytes_of(settings.for_others, groups[1]);
  }

  [[nodiscard]] double memory() const override { return bytes_; }

 private:
  /// With nothing but positions, or one variable, both optimisers get the same.
  static std::vector<Group> halves(const Problem& problem) {
    const std::size_t n = problem.variables().size();
    const std::size_t split = problem.layout() ? 2 * problem.layout()->count() : (n + 1) / 2;
    return {run_of(0, split), split < n ? run_of(split, n - split) : run_of(0, n)};
  }

  /// A simplex, or members and their trials: no key of the job gives their number.
  static double bytes_of(const Optimiser& optimiser, const Group& group) {
    const std::size_t designs =
        optimiser.make == make_nelder_mead ? group.size() + 1 : 2 * optimiser.population;
    return static_cast<double>(sizeof(double) * designs * group.size());
  }

  double bytes_ = 0;
};

}  // namespace

std::vector<AlgorithmEntry> alternation_entries() {
  const Optimiser simplex{make_nelder_mead};
  const Optimiser de{make_plain_de, 30};
  const auto entry = [](const char* name, const char* summary, const std::string& part,
                        const Alternation::Settings& defaults) {
    return algorithm_entry<Alternation>(
        {.name = name, .summary = summary, .source = "Neshat's thesis, " + part}, defaults);
  };
  // Turns of 25 generations, or 100 for the (1+1)EA (table 3.4).
  return {entry("cma-es-nm", "(2+2) CMA-ES on positions, then Nelder-Mead on the rest",
                "algorithm 3.2", {{make_two_plus_two, 2}, simplex, 50}),
          entry("de-nm", "Differential evolution on positions, then Nelder-Mead on the rest",
                "section 3.1.6.2", {de, simplex, 750}),
          entry("one-plus-one-nm", "(1+1)EA on positions, then Nelder-Mead on the rest",
                "section 3.1.6.2", {{make_linear_ea}, simplex, 100}),
          entry("dual-de", "Differential evolution on positions, then on the rest",
                "section 3.1.6.2", {de, de, 750}),
          entry("agwo-nm", "Nelder-Mead on positions, then adaptive grey wolves on the rest",
                "section 3.2.8.1", {simplex, {make_agwo, 50}, 1250})};
}

}  // namespace skerry
