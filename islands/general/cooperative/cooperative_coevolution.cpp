#include <algorithm>

#include "entries.hpp"
#include "general/cooperative/cooperation.hpp"
#include "general/differential/sade.hpp"
#include "general/swarm/slpso.hpp"

namespace skerry {
namespace {

/// Cooperative co-evolution (Neshat's thesis, section 3.2.8): each point's position is a group, and
/// so are its own variables. With online selection (Sun et al. 2018), a turn goes to the pairing of
/// optimiser and group that has lately contributed most.
class Coevolution final : public Cooperation {
 public:
  struct Settings {
    std::vector<std::string> optimisers{"slpso", "sansde"};
    bool online_selection = true;
    std::size_t population = 50;
    std::size_t generations = 10;
    std::size_t group_size = 10;

    void declare(Options& options) {
      options.choices("optimisers", optimisers, {"slpso", "sansde"},
                      {"The optimisers, which share each group's members."});
      options.flag("online_selection", online_selection,
                   {"Give turns to the optimiser and group that contribute most, not in order."});
      options.number("population", population, {4, 1e5}, {"Members of each group."});
      options.number("generations", generations, {1, 1e9}, {"Length of a turn."});
      options.number("group_size", group_size, {1, 1e9},
                     {"Variables in a group, for those that belong to no point of a layout."});
    }
  };

  Coevolution(const Settings& settings, const Problem& problem)
      : Cooperation(problem, plan(settings, problem)),
        online_selection_(settings.online_selection),
        contributions_(pairings()) {}

  void state(Archive& archive) override {
    Cooperation::state(archive);
    archive.field("contributions", contributions_);
    archive.field("turn", turn_);
  }

 private:
  /// A pairing that once gained nothing would never be chosen again, so the survey of them all is
  /// repeated after this many turns for each.
  static constexpr std::size_t kSurveyPeriod = 5;

  static Plan plan(const Settings& settings, const Problem& problem) {
    Plan plan;
    plan.groups = groups(problem, settings.group_size);
    plan.evaluations = settings.generations * settings.population;
    for (const std::string& name : settings.optimisers) {
      for (std::size_t group = 0; group < plan.groups.size(); ++group) {
        plan.pairings.push_back({plan.optimisers.size(), group});
      }
      plan.optimisers.push_back({name == "slpso" ? make_slpso : make_sansde, settings.population});
    }
    return plan;
  }

  static std::vector<Group> groups(const Problem& problem, std::size_t size) {
    std::vector<Group> all;
    std::size_t grouped = 0;
    if (const Layout* layout = problem.layout()) {
      const std::size_t own = layout->own_variables();
      for (std::size_t i = 0; i < layout->count(); ++i) {
        all.push_back(run_of(2 * i, 2));
        if (own > 0) all.push_back(run_of(2 * layout->count() + i * own, own));
      }
      grouped = layout->count() * (2 + own);
    }
    for (const std::size_t n = problem.variables().size(); grouped < n; grouped += size) {
      all.push_back(run_of(grouped, std::min(size, n - grouped)));
    }
    return all;
  }

  std::size_t next(std::size_t last, double improvement) override {
    if (!online_selection_) return Cooperation::next(last, improvement);
    contributions_.note(last, improvement);
    turn_ = (turn_ + 1) % (kSurveyPeriod * pairings());
    return turn_ < pairings() ? turn_ : contributions_.greatest(last);
  }

  bool online_selection_;
  Contributions contributions_;
  std::size_t turn_ = 0;  ///< Since the last survey began.
};

}  // namespace

std::vector<AlgorithmEntry> coevolution_entries() {
  const std::string source = "Neshat's thesis, section 3.2.8.2";
  return {algorithm_entry<Coevolution>(
              {.name = "ccos",
               .summary = "Co-evolution that gives turns to the best optimiser and group",
               .source = "Sun et al. 2018, as in " + source}),
          algorithm_entry<Coevolution>(
              {.name = "cc-slpso",
               .summary = "Co-evolution of groups of variables in turn, by SLPSO",
               .source = source},
              {.optimisers = {"slpso"}, .online_selection = false}),
          algorithm_entry<Coevolution>(
              {.name = "cc-sansde",
               .summary = "Co-evolution of groups of variables in turn, by SaNSDE",
               .source = source},
              {.optimisers = {"sansde"}, .online_selection = false})};
}

}  // namespace skerry
