#include "skerry/random.hpp"

#include <algorithm>
#include <boost/random/normal_distribution.hpp>

#include "skerry/state.hpp"

namespace skerry {
namespace {

/// SplitMix64 (Steele, Lea and Flood 2014), which xoshiro's authors recommend for seeding.
std::uint64_t split_mix(std::uint64_t& counter) {
  counter += 0x9e3779b97f4a7c15U;
  std::uint64_t mixed = counter;
  mixed = (mixed ^ (mixed >> 30U)) * 0xbf58476d1ce4e5b9U;
  mixed = (mixed ^ (mixed >> 27U)) * 0x94d049bb133111ebU;
  return mixed ^ (mixed >> 31U);
}

}  // namespace

Random::Random(std::uint64_t seed, std::uint64_t stream) {
  // Mixing the seed first keeps (seed, stream + 1) apart from (seed + 1, stream).
  std::uint64_t combined = split_mix(seed) ^ stream;
  std::uint64_t counter = split_mix(combined);
  for (std::uint64_t& word : words_) word = split_mix(counter);
}

// Boost's ziggurat keeps no spare value between calls, so the four words are the whole state.
double Random::normal() { return boost::random::normal_distribution<double>()(*this); }

void Random::fill_normal(std::span<double> values) {
  boost::random::normal_distribution<double> distribution;
  for (double& value : values) value = distribution(*this);
}

void Random::state(Archive& archive) {
  std::vector<std::uint64_t> words(words_.begin(), words_.end());
  archive.field("words", words);
  words.resize(words_.size());
  std::copy(words.begin(), words.end(), words_.begin());
}

}  // namespace skerry
