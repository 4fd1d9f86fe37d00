#include "skerry/registry.hpp"

#include <algorithm>

#include "entries.hpp"

namespace skerry {

std::vector<AlgorithmEntry> built_in_algorithms() {
  std::vector<AlgorithmEntry> entries;
  const auto add_list = [&](const std::vector<AlgorithmEntry>& list) {
    entries.insert(entries.end(), list.begin(), list.end());
  };
  const auto add = [&](const auto&... items) { (add_list({items}), ...); };
  add(with_region_option(cma_es_entry()), two_plus_two_entry());
  add(coevolution_entries(), dual_de_entry(), nm_hybrid_entries(), sade_nm_entry());
  add(de_entry(), improved_de_entry(), jade_entry(), lshade_epsin_entry(), sade_entry(),
      sansde_entry(), shade_entry());
  add(grid_entry(), nelder_mead_entry(), nelder_mead_mutation_entry(), one_plus_one_entry(),
      one_plus_one_step_entries(), partial_evaluation_entry(), random_search_entry(), rls_entry());
  add(cma_es_greedy_entry(), greedy_up_entry(), greedy_down_entry());
  add(hyper_heuristic_entries(), with_region_option(ibea_entry()),
      with_region_option(nsga_ii_entry()), spea2_entry());
  add(agwo_entry(), clpso_entry(), hclpso_entry(), with_region_option(gwo_entry()), mso_entry(),
      pso_entry(), slpso_entry());
  add(with_region_option(bde_entry()), bga_entry(), bpso_entry(), dls_cls_entries(), mosaic_entry(),
      multi_strategy_entries());
  add(block_copy_entries(), block_copy_comma_entries(), deem_entry(), random_perturbation_entry(),
      tda_entry());
  add(dense_lattice_entry(), layout_anneal_entry(), polish_entry(), relocate_entry());
  add(goldman_lattice_entry(), grid_ga_entry(), lattice_cma_es_entry(), sshh_entry(),
      three_stage_mde_entry());
  add(pareto_moves_entry());
  add(anso_entry(), greedy_placement_entry(), hcca_entry(), isls_entries(),
      iterative_one_plus_one_entry(), ls_nm_entries(), sls_entries());
  std::sort(entries.begin(), entries.end(), [](const AlgorithmEntry& a, const AlgorithmEntry& b) {
    return a.info.name < b.info.name;
  });
  return entries;
}

}  // namespace skerry
