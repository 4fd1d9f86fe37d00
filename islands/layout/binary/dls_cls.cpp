#include <utility>

#include "entries.hpp"
#include "layout/binary/bit_string_search.hpp"
#include "layout/binary/walk.hpp"
#include "parts/elitist.hpp"
#include "parts/lead.hpp"

namespace skerry {
namespace {

/// One walk after another: from the end of the last while they pay, and else from a random layout.
class Walker final : public Elitist<Algorithm> {
 public:
  struct Settings {
    Walk::Kind kind = Walk::Kind::discrete;
    Walk::Settings walk{};

    void declare(Options& options) {
      if (kind == Walk::Kind::continuous) walk.declare(options);
    }

    void resolve(Options& options, const Problem& problem) const {
      if (kind == Walk::Kind::discrete) return check_grid("dls", problem, options);
      if (problem.layout() != nullptr && problem.layout()->spacing() > 0) return;
      options.fail("algorithm", "cls needs a spacing above 0; choose another algorithm");
    }
  };

  Walker(const Settings& settings, const Problem& problem)
      : kind_(settings.kind),
        problem_(problem),
        editor_(problem),
        walk_(settings.walk, *problem.layout(), editor_) {}

  void step(Evaluator& evaluator, Random& random) override {
    if (take_waiting_migrant()) {
      editor_.adopt(best_);
      begin_walk(random);
    }
    if (walk_.is_busy()) {
      walk_.step(evaluator, random);
      if (!walk_.is_busy() && has_paid(editor_.current(), before_walk_)) begin_walk(random);
    } else {
      Design design = problem_.random_design(random);
      if (kind_ == Walk::Kind::discrete) SiteGrid(*problem_.layout()).snap(design);
      editor_.start(std::move(design), evaluator);
      if (!editor_.current().failed()) begin_walk(random);
    }
    improve(editor_.current());
  }

  void state(Archive& archive) override {
    archive.field("best", best_);
    archive.field("editor", editor_);
    archive.field("walk", walk_);
    archive.field("before_walk", before_walk_);
    archive.field("migrant_waits", migrant_waits_);
  }

 private:
  void begin_walk(Random& random) {
    before_walk_ = editor_.current();
    walk_.begin(kind_, random);
  }

  Walk::Kind kind_;
  const Problem& problem_;
  LayoutEditor editor_;
  Walk walk_;
  Solution before_walk_;
};

}  // namespace

std::vector<AlgorithmEntry> dls_cls_entries() {
  const auto entry = [](const char* name, const char* summary, Walk::Kind kind) {
    return algorithm_entry<Walker>({.name = name,
                                    .summary = summary,
                                    .source = "Neshat's thesis, section 2.4.7.1",
                                    .needs = {.layout = true}},
                                   {kind});
  };
  return {
      entry("dls", "Moves one point at a time to a neighbouring cell", Walk::Kind::discrete),
      entry("cls", "Moves one point at a time by small, shrinking steps", Walk::Kind::continuous)};
}

}  // namespace skerry
