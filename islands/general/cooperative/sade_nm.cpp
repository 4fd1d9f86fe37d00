#include <optional>

#include "entries.hpp"
#include "general/cooperative/cooperation.hpp"
#include "general/differential/sade.hpp"
#include "general/direct/nelder_mead.hpp"

namespace skerry {
namespace {

/// SaDE and Nelder-Mead take turns on all the variables (Neshat's thesis, section 4.1). The simplex
/// starts from the population's best, and what it finds joins the population.
class SadeNm final : public Cooperation {
 public:
  struct Settings {
    std::size_t population = 25;
    std::optional<std::size_t> evaluations;

    void declare(Options& options) {
      options.number("population", population, {4, 1e5}, {"Members of SaDE's population."});
      options.number("evaluations", evaluations, {1, 1e15},
                     {"Length of each optimiser's turn.", "40 for each variable"});
    }

    void resolve(Options& options, const Problem& problem) {
      check_simplex_size(problem.variables().size(), options);
      if (!evaluations) evaluations = 40 * problem.variables().size();
    }
  };

  // Each optimiser has a group of its own, so that the population outlasts the simplex's turn.
  SadeNm(const Settings& settings, const Problem& problem)
      : Cooperation(problem, {{{make_sade, settings.population}, {make_nelder_mead}},
                              std::vector<Group>(2, run_of(0, problem.variables().size())),
                              {{0, 0}, {1, 1}},
                              settings.evaluations.value()}) {}
};

}  // namespace

AlgorithmEntry sade_nm_entry() {
  return algorithm_entry<SadeNm>(
      {.name = "sade-nm",
       .summary = "Self-adaptive differential evolution, with Nelder-Mead on its best in turn",
       .source = "after Neshat's thesis, section 4.1"});
}

}  // namespace skerry
