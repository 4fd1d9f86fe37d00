#include "entries.hpp"
#include "parts/elitist.hpp"

namespace skerry {
namespace {

class RandomSearch final : public Elitist<BatchAlgorithm> {
 public:
  struct Settings {
    std::size_t batch = 16;

    void declare(Options& options) {
      options.number("batch", batch, {1, 1e5},
                     {"Designs drawn at a time, which spare ranks can share."});
    }
  };

  RandomSearch(const Settings& settings, const Problem& problem)
      : size_(settings.batch), problem_(problem) {}

 private:
  void propose(std::vector<Solution>& batch, Random& random) override {
    batch.resize(size_);
    for (Solution& sample : batch) sample.design = problem_.random_design(random);
  }

  void absorb(std::vector<Solution>& batch, Random& /*random*/) override {
    for (const Solution& sample : batch) improve(sample);
  }

  void search_state(Archive& archive) override { archive.field("best", best_); }

  std::size_t size_;
  const Problem& problem_;
};

}  // namespace

AlgorithmEntry random_search_entry() {
  return algorithm_entry<RandomSearch>({.name = "random-search",
                                        .summary = "Draws designs at random and keeps the best",
                                        .source = "Neshat's thesis, section 2.1.5",
                                        .free_count = true});
}

}  // namespace skerry
