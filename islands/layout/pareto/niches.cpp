#include "layout/pareto/niches.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

namespace skerry {
namespace {

double cube(double value) { return value * value * value; }

}  // namespace

double Niches::score(std::size_t niche, const Solution& solution) const {
  double sum = 0;
  for (std::size_t k = 0; k < origins_.size(); ++k) {
    sum += cube(weights_[niche][k] * (solution.costs[k] - origins_[k]) * scales_[k]);
  }
  return sum;
}

std::size_t Niches::best_for(std::size_t niche, std::span<const Solution> solutions) const {
  std::size_t best = 0;
  std::pair least{HUGE_VAL, HUGE_VAL};
  for (std::size_t i = 0; i < solutions.size(); ++i) {
    const std::pair standing{solutions[i].violation, score(niche, solutions[i])};
    if (standing >= least) continue;
    best = i;
    least = standing;
  }
  return best;
}

bool Niches::offer(const Solution& solution, Random& random) {
  if (solution.failed()) return false;
  if (holders_.empty()) {
    draw_weights(solution.costs.size(), random);
    holders_.assign(count_, solution);
    rescale();
    return true;
  }
  if (solution.violation > holders_.front().violation) return false;
  if (!std::equal(origins_.begin(), origins_.end(), solution.costs.begin(), std::less<>())) {
    rescale_with(solution);
  }
  bool won = false;
  for (std::size_t niche = 0; niche < count_; ++niche) {
    const double offered = score(niche, solution);
    if (std::pair(solution.violation, offered) <
        std::pair(holders_[niche].violation, scores_[niche])) {
      holders_[niche] = solution;
      scores_[niche] = offered;
      won = true;
    }
  }
  return won;
}

void Niches::rescale() {
  if (!holders_.empty()) rescale_with(holders_.front());
}

void Niches::rescale_with(const Solution& newcomer) {
  origins_.clear();
  scales_.clear();
  for (std::size_t k = 0; k < holders_.front().costs.size(); ++k) {
    double least = newcomer.costs[k];
    double most = least;
    for (const Solution& holder : holders_) {
      least = std::min(least, holder.costs[k]);
      most = std::max(most, holder.costs[k]);
    }
    // An objective that hardly varies yet must not outweigh the others.
    double range = std::max(most - least, 1e-3 * std::abs(least));
    if (range == 0) range = 1;
    origins_.push_back(least - 0.1 * range);
    scales_.push_back(1 / range);
  }
  scores_.resize(count_);
  for (std::size_t niche = 0; niche < count_; ++niche) {
    const std::size_t best = best_for(niche, holders_);
    if (best != niche) holders_[niche] = holders_[best];
    scores_[niche] = score(niche, holders_[niche]);
  }
}

void Niches::draw_weights(std::size_t objectives, Random& random) {
  weights_.assign(count_, std::vector<double>(objectives));
  for (std::size_t niche = 0; niche < count_; ++niche) {
    std::vector<double>& row = weights_[niche];
    // Exponential draws over their sum are uniform on the simplex.
    for (std::size_t k = 0; k < objectives; ++k) {
      row[k] = niche < objectives ? (k == niche ? 1 : 0.01) : 0.01 - std::log(1 - random.uniform());
    }
    const double sum = std::accumulate(row.begin(), row.end(), 0.0);
    for (double& weight : row) weight /= sum;
  }
}

void Niches::state(Archive& archive) {
  archive.field("weights", weights_);
  archive.field("origins", origins_);
  archive.field("scales", scales_);
  archive.field("holders", holders_);
  archive.field("scores", scores_);
}

}  // namespace skerry
