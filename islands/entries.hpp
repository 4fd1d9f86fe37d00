#pragma once

#include <vector>

#include "skerry/registry.hpp"

/// Every built-in algorithm, by its folder. Methods that differ only in their defaults come as a
/// list.
namespace skerry {

// general/cma
AlgorithmEntry cma_es_entry();
AlgorithmEntry two_plus_two_entry();

// general/cooperative
std::vector<AlgorithmEntry> coevolution_entries();
AlgorithmEntry dual_de_entry();
std::vector<AlgorithmEntry> nm_hybrid_entries();
AlgorithmEntry sade_nm_entry();

// general/differential
AlgorithmEntry de_entry();
AlgorithmEntry improved_de_entry();
AlgorithmEntry jade_entry();
AlgorithmEntry lshade_epsin_entry();
AlgorithmEntry sade_entry();
AlgorithmEntry sansde_entry();
AlgorithmEntry shade_entry();

// general/direct
AlgorithmEntry grid_entry();
AlgorithmEntry nelder_mead_entry();
AlgorithmEntry nelder_mead_mutation_entry();
AlgorithmEntry one_plus_one_entry();
std::vector<AlgorithmEntry> one_plus_one_step_entries();
AlgorithmEntry partial_evaluation_entry();
AlgorithmEntry random_search_entry();
AlgorithmEntry rls_entry();

// general/discrete
AlgorithmEntry cma_es_greedy_entry();
AlgorithmEntry greedy_up_entry();
AlgorithmEntry greedy_down_entry();

// general/multi_objective
std::vector<AlgorithmEntry> hyper_heuristic_entries();
AlgorithmEntry ibea_entry();
AlgorithmEntry nsga_ii_entry();
AlgorithmEntry spea2_entry();

// general/swarm
AlgorithmEntry agwo_entry();
AlgorithmEntry clpso_entry();
AlgorithmEntry hclpso_entry();
AlgorithmEntry gwo_entry();
AlgorithmEntry mso_entry();
AlgorithmEntry pso_entry();
AlgorithmEntry slpso_entry();

// layout/binary
AlgorithmEntry bde_entry();
AlgorithmEntry bga_entry();
AlgorithmEntry bpso_entry();
std::vector<AlgorithmEntry> dls_cls_entries();
AlgorithmEntry mosaic_entry();
std::vector<AlgorithmEntry> multi_strategy_entries();

// layout/displacement
std::vector<AlgorithmEntry> block_copy_entries();
std::vector<AlgorithmEntry> block_copy_comma_entries();
AlgorithmEntry deem_entry();
AlgorithmEntry random_perturbation_entry();
AlgorithmEntry tda_entry();

// layout/farm
AlgorithmEntry dense_lattice_entry();
AlgorithmEntry layout_anneal_entry();
AlgorithmEntry polish_entry();
AlgorithmEntry relocate_entry();
/// Adds the keys `region` and `region_trials` to an algorithm that can search a layout.
AlgorithmEntry with_region_option(AlgorithmEntry entry);

// layout/gecco2015
AlgorithmEntry goldman_lattice_entry();
AlgorithmEntry grid_ga_entry();
AlgorithmEntry lattice_cma_es_entry();
AlgorithmEntry sshh_entry();
AlgorithmEntry three_stage_mde_entry();

// layout/pareto
AlgorithmEntry pareto_moves_entry();

// layout/sequential
AlgorithmEntry anso_entry();
AlgorithmEntry greedy_placement_entry();
AlgorithmEntry hcca_entry();
std::vector<AlgorithmEntry> isls_entries();
AlgorithmEntry iterative_one_plus_one_entry();
std::vector<AlgorithmEntry> ls_nm_entries();
std::vector<AlgorithmEntry> sls_entries();

}  // namespace skerry
