#include "layout/farm/polish_settings.hpp"

namespace skerry {

void PolishSettings::declare(Options& options) {
  options.number("memory", memory, {1, 200}, {"Steps that the curvature model remembers."});
  options.number("tolerance", tolerance, {0, 1},
                 {"A descent ends when four steps gain less than this share of the value."});
  options.number("patience", patience, {0, 1e9},
                 {"A descent is dropped when it trails by more than this many times the gain "
                  "of its last four steps."});
  options.number("starts", starts, {1, 1e9}, {"Descents from new designs before hopping."});
  options.number("stall", stall, {1, 1e12},
                 {"Hops in a row with no gain, after which it starts anew.",
                  "twice the number of variables, or 400 with heat"});
  options.number("lattices", lattices, {0, 1e9},
                 {"Lattices tried for each new layout; with 0 it is random."});
  kinds.declare(options);
  options.number("sketch", sketch, {0, 1e9},
                 {"Pairwise annealing: trials for each point when a new layout is annealed on its "
                  "pairs' gains, if the model has them. Such starts alternate with lattices."});
  options.number("mirrored", mirrored, {0, 1},
                 {"The chance that a sketched start is symmetric under a half turn of the site."});
  options.number("resketch", resketch, {0, 1},
                 {"The share of hops that apply pairwise annealing to a region."});
  options.number("widening", widening, {1, 10},
                 {"The most by which wakes are widened at first, if the model can do that."});
  options.number("relocation", relocation, {0, 1},
                 {"The share of hops that move weak points to the best of many places."});
  options.number("places", places, {1, 1e6}, {"The places tried for such a point."});
  options.number("crossover", crossover, {0, 1},
                 {"The share of hops that take a region from a migrant."});
  options.number("heat", heat, {0, 1},
                 {"The temperature: the mean loss that a hop may bring and still be kept, as a "
                  "share of the value for each point or variable."});
  options.number("loyalty", loyalty, {0, 1e12},
                 {"The delay before a migrant is adopted: hops in a row with no gain, after which "
                  "the island leaves its own layout for a better migrant."});
  options.number("sharing", sharing, {0, 1},
                 {"The share of the work that hops from the best layout of any island, and merges "
                  "gains into it. Above 0 it takes the place of 'loyalty'."});
  options.formerly("coarse", false);
  options.flag("coarse", coarse, {"Descend on the problem's coarse model first, if it has one."});
  options.formerly("reshape", false);
  options.flag("reshape", reshape,
               {"Each sketched start weighs the table's near and far pairs anew, much as the best "
                "start so far did."});
}

void PolishSettings::resolve(Options& options, const Problem& problem) {
  if (!stall) stall = heat > 0 ? 400 : 2 * problem.variables().size();
  if (!problem.extras().widening) widening = 1;
  if (!problem.extras().pairs) sketch = 0;
  if (sketch == 0) resketch = 0;
  reshape = reshape && sketch > 0;
  coarse = coarse && problem.layout() != nullptr && problem.prices().coarse > 0;
  if (resketch + relocation + crossover > 1 + 1e-9) {
    options.fail("relocation",
                 "the shares 'resketch', 'relocation' and 'crossover' add up to more than 1");
  }
  if (problem.layout() != nullptr) return;
  if (sharing > 0) options.fail("sharing", "sharing needs points on a site");
  if (lattices > 0) options.fail("lattices", "lattices need points on a site");
  if (relocation > 0) options.fail("relocation", "relocation needs points on a site");
  if (crossover > 0) options.fail("crossover", "crossover needs points on a site");
}

}  // namespace skerry
