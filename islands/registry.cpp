#include "skerry/registry.hpp"

#include "cma/cma_es.hpp"
#include "differential/bde.hpp"
#include "differential/de.hpp"
#include "discrete/greedy.hpp"
#include "genetic/ibea.hpp"
#include "genetic/nsga_ii.hpp"
#include "local/one_plus_one.hpp"
#include "local/polish.hpp"
#include "swarm/gwo.hpp"

namespace skerry {

std::vector<AlgorithmEntry> built_in_algorithms() {
  return {
      bde_entry(),            //
      cma_es_entry(),         //
      cma_es_greedy_entry(),  //
      de_entry(),             //
      greedy_down_entry(),    //
      greedy_up_entry(),      //
      gwo_entry(),            //
      ibea_entry(),           //
      nsga_ii_entry(),        //
      one_plus_one_entry(),   //
      polish_entry(),         //
      rls_entry(),            //
  };
}

}  // namespace skerry
