#include "general/cooperative/alternation.hpp"

#include "general/cooperative/cooperation.hpp"
#include "general/direct/nelder_mead.hpp"

namespace skerry {
namespace {

/// With nothing but positions, or one variable, both optimisers get the same.
std::vector<Group> halves(const Problem& problem) {
  const std::size_t n = problem.variables().size();
  const std::size_t split = problem.layout() ? 2 * problem.layout()->count() : (n + 1) / 2;
  return {run_of(0, split), split < n ? run_of(split, n - split) : run_of(0, n)};
}

/// One optimiser has the positions and another the other variables, in turn (Neshat's thesis,
/// sections 3.1.6.2 and 3.2.8.1).
class Alternation final : public Cooperation {
 public:
  using Settings = AlternationSettings;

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
  /// A simplex, or members and their trials: no key of the job gives their number.
  static double bytes_of(const Optimiser& optimiser, const Group& group) {
    const std::size_t designs =
        optimiser.make == make_nelder_mead ? group.size() + 1 : 2 * optimiser.population;
    return static_cast<double>(sizeof(double) * designs * group.size());
  }

  double bytes_ = 0;
};

}  // namespace

void AlternationSettings::declare(Options& options) {
  options.number("evaluations", evaluations, {1, 1e15}, {"Length of each optimiser's turn."});
}

void AlternationSettings::resolve(Options& options, const Problem& problem) const {
  const std::vector<Group> groups = halves(problem);
  if (for_positions.make == make_nelder_mead) check_simplex_size(groups[0].size(), options);
  if (for_others.make == make_nelder_mead) check_simplex_size(groups[1].size(), options);
}

AlgorithmEntry alternation_variant(const char* name, const char* summary, const std::string& part,
                                   const AlternationSettings& defaults) {
  return algorithm_entry<Alternation>(
      {.name = name, .summary = summary, .source = "Neshat's thesis, " + part}, defaults);
}

}  // namespace skerry
