#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>
#include <vector>

namespace skerry {

class Archive;

/// An island's stream of random numbers: xoshiro256++ (Blackman and Vigna 2021). Draw through
/// these members, since the standard library's distributions differ between vendors.
class Random {
 public:
  using result_type = std::uint64_t;

  /// Each (seed, stream) pair gives an unrelated sequence; 0 is an ordinary value of both.
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0);

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return std::numeric_limits<result_type>::max(); }

  result_type operator()() {
    const result_type result = std::rotl(words_[0] + words_[3], 23) + words_[0];
    const result_type shifted = words_[1] << 17U;
    words_[2] ^= words_[0];
    words_[3] ^= words_[1];
    words_[1] ^= words_[2];
    words_[0] ^= words_[3];
    words_[2] ^= shifted;
    words_[3] = std::rotl(words_[3], 45);
    return result;
  }

  /// Returns a number in [0, 1).
  double uniform() { return static_cast<double>((*this)() >> 11U) * 0x1p-53; }
  double uniform(double lower, double upper) { return lower + (upper - lower) * uniform(); }
  bool chance(double probability) { return uniform() < probability; }

  /// Returns a whole number in [0, count). The bias is below count / 2^53.
  std::size_t index(std::size_t count) {
    return static_cast<std::size_t>(uniform() * static_cast<double>(count));
  }

  /// Returns a draw from the standard normal distribution.
  double normal();
  void fill_normal(std::span<double> values);

  template <class T>
  void shuffle(std::vector<T>& items) {
    for (std::size_t left = items.size(); left > 1; --left) {
      std::swap(items[left - 1], items[index(left)]);
    }
  }

  void state(Archive& archive);

 private:
  std::array<std::uint64_t, 4> words_{};
};

}  // namespace skerry
