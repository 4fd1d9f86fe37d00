#include "layout/gecco2015/sequence_model.hpp"

#include <numeric>

namespace skerry {
namespace {

std::size_t roulette(const std::vector<std::size_t>& scores, Random& random) {
  std::size_t ticket = random.index(std::reduce(scores.begin(), scores.end()));
  std::size_t choice = 0;
  while (ticket >= scores[choice]) ticket -= scores[choice++];
  return choice;
}

}  // namespace

SequenceModel::SequenceModel(std::size_t heuristics, std::size_t settings)
    : transitions_(heuristics, std::vector<std::size_t>(heuristics, 1)),
      settings_(heuristics, std::vector<std::size_t>(settings, 1)),
      endings_(heuristics, std::vector<std::size_t>(2, 1)) {}

std::vector<SequenceModel::Link> SequenceModel::draw(Random& random) {
  std::vector<Link> sequence;
  do {
    const std::size_t next = roulette(transitions_[last_], random);
    sequence.push_back({last_, next, roulette(settings_[next], random)});
    last_ = next;
  } while (roulette(endings_[last_], random) == 0);
  return sequence;
}

void SequenceModel::reward(const std::vector<Link>& sequence) {
  for (const Link& link : sequence) {
    ++transitions_[link.previous][link.heuristic];
    ++settings_[link.heuristic][link.setting];
    ++endings_[link.heuristic][&link == &sequence.back() ? 1 : 0];
  }
}

void SequenceModel::state(Archive& archive) {
  archive.field("transitions", transitions_);
  archive.field("settings", settings_);
  archive.field("endings", endings_);
  archive.field("last", last_);
}

}  // namespace skerry
