#include "skerry/registry.hpp"

#include <algorithm>

#include "binary/bga.hpp"
#include "binary/bpso.hpp"
#include "binary/multi_strategy.hpp"
#include "binary/walk.hpp"
#include "cma/cma_es.hpp"
#include "cma/cma_es_greedy.hpp"
#include "cma/two_plus_two.hpp"
#include "competition/entries.hpp"
#include "cooperative/alternation.hpp"
#include "cooperative/coevolution.hpp"
#include "cooperative/hcca.hpp"
#include "cooperative/sade_nm.hpp"
#include "differential/bde.hpp"
#include "differential/de.hpp"
#include "differential/jade.hpp"
#include "differential/lshade_epsin.hpp"
#include "differential/sade.hpp"
#include "discrete/greedy.hpp"
#include "genetic/ibea.hpp"
#include "genetic/nsga_ii.hpp"
#include "genetic/spea2.hpp"
#include "hyper/hyper_heuristic.hpp"
#include "lattice/dense_lattice.hpp"
#include "local/grid.hpp"
#include "local/nelder_mead.hpp"
#include "local/one_plus_one.hpp"
#include "local/partial_evaluation.hpp"
#include "local/polish.hpp"
#include "local/random_search.hpp"
#include "local/step_rules.hpp"
#include "moves/layout_anneal.hpp"
#include "pareto/pareto_moves.hpp"
#include "placement/entries.hpp"
#include "sequential/anso.hpp"
#include "sequential/sequential.hpp"
#include "swarm/agwo.hpp"
#include "swarm/clpso.hpp"
#include "swarm/gwo.hpp"
#include "swarm/pso.hpp"
#include "swarm/slpso.hpp"

namespace skerry {

std::vector<AlgorithmEntry> built_in_algorithms() {
  // Methods that share their code and differ by an option come as one list.
  const std::vector<std::vector<AlgorithmEntry>> families{
      {bde_entry()},
      {cma_es_entry(), cma_es_greedy_entry()},
      {de_entry()},
      {greedy_down_entry(), greedy_up_entry()},
      {gwo_entry()},
      {ibea_entry()},
      {nsga_ii_entry(), spea2_entry(), pareto_moves_entry()},
      hyper_heuristic_entries(),
      {one_plus_one_entry(), rls_entry()},
      {polish_entry(), relocate_entry(), dense_lattice_entry(), layout_anneal_entry()},
      competition_entries(),
      {deem_entry(), greedy_placement_entry(), mso_entry(), tda_entry()},
      block_climb_entries(),
      block_strategy_entries(),
      {improved_de_entry(), jade_entry(), shade_entry(), lshade_epsin_entry()},
      {sade_entry(), sansde_entry(), sade_nm_entry()},
      {pso_entry(), clpso_entry(), hclpso_entry(), slpso_entry(), agwo_entry()},
      {random_search_entry(), partial_evaluation_entry(), two_plus_two_entry()},
      {nelder_mead_entry(), nelder_mead_mutation_entry()},
      step_rule_entries(),
      alternation_entries(),
      coevolution_entries(),
      {hcca_entry()},
      sequential_entries(),
      {anso_entry()},
      {grid_entry()},
      {bga_entry(), bpso_entry()},
      walk_entries(),
      multi_strategy_entries(),
  };
  std::vector<AlgorithmEntry> entries;
  for (const auto& family : families) entries.insert(entries.end(), family.begin(), family.end());
  std::sort(entries.begin(), entries.end(), [](const AlgorithmEntry& a, const AlgorithmEntry& b) {
    return a.info.name < b.info.name;
  });
  return entries;
}

}  // namespace skerry
