#include "general/swarm/agwo.hpp"

#include <algorithm>
#include <cmath>

#include "entries.hpp"
#include "general/swarm/chaotic_map.hpp"
#include "general/swarm/gwo.hpp"

namespace skerry {
namespace {

/// The adaptive grey wolf optimiser (Neshat's thesis, section 3.2.7.2). A chaotic term is part of
/// `a`. When the alpha stalls, `a` goes back up, and then falls over what is left of the cycle.
class Agwo final : public Gwo {
 public:
  struct Settings {
    Gwo::Settings pack{.population = 50};
    std::string map = "singer";
    std::size_t patience = 100;

    void declare(Options& options) {
      pack.declare(options);
      options.choice("map", map, ChaoticMap::names(), {"The chaotic sequence."});
      options.number("patience", patience, {1, 1e9},
                     {"Rho, the generations without a new best after which the pack spreads out."});
    }
  };

  Agwo(const Settings& settings, const Problem& problem)
      : Gwo(settings.pack, problem), patience_(settings.patience), chaos_(settings.map) {}

 private:
  // The limits of the chaotic term, equation 3.17.
  static constexpr double kMostChaos = 0.3;
  static constexpr double kLeastChaos = 1e-6;

  double reach(std::size_t generation, std::size_t generations, Random& random) override {
    if (generation == 0 || stalls_ >= patience_) {
      fall_start_ = generation;
      stalls_ = 0;
    }
    const double fallen = static_cast<double>(generation - fall_start_) /
                          static_cast<double>(generations - fall_start_);
    return (2 - kMostChaos) * (1 - fallen) +
           std::lerp(kMostChaos, kLeastChaos, fallen) * chaos_.next(random);
  }

  void absorb(std::vector<Solution>& pack, Random& random) override {
    const Solution& best = *std::min_element(pack.begin(), pack.end(), better);
    stalls_ = leaders().empty() || better(best, leaders().front()) ? 0 : stalls_ + 1;
    Gwo::absorb(pack, random);
  }

  void search_state(Archive& archive) override {
    Gwo::search_state(archive);
    archive.field("chaos", chaos_);
    archive.field("fall_start", fall_start_);
    archive.field("stalls", stalls_);
  }

  std::size_t patience_;
  ChaoticMap chaos_;
  std::size_t fall_start_ = 0;  ///< The generation of this cycle at which `a` was last raised.
  std::size_t stalls_ = 0;
};

}  // namespace

AlgorithmEntry agwo_entry() {
  return algorithm_entry<Agwo>(
      {.name = "agwo",
       .summary = "Grey wolves with a chaotic reach, which spread out when they stall",
       .source = "Neshat's thesis, section 3.2.7.2"});
}

std::unique_ptr<PopulationSearch> make_agwo(const Problem& problem, std::size_t population) {
  // A turn is a few generations long.
  return std::make_unique<Agwo>(Agwo::Settings{.pack = {population, 25}, .patience = 10}, problem);
}

}  // namespace skerry
