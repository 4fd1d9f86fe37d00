#include <gmock/gmock.h>
#include <unistd.h>

#include <numeric>

#include "storage/files.hpp"
#include "storage/format.hpp"
#include "storage/history.hpp"
#include "storage/journal.hpp"
#include "storage/packed_state.hpp"

namespace skerry {
namespace {

namespace fs = std::filesystem;

class OneVariable final : public Problem {
 public:
  OneVariable() : Problem({{"x"}}, {{"f"}}) {}
  double evaluate(std::span<const double> design, std::span<double> objectives) override {
    objectives[0] = design[0];
    return 0;
  }
};

class Storage : public ::testing::Test {
 protected:
  Storage() { fs::create_directories(folder); }
  ~Storage() override { fs::remove_all(folder); }

  [[nodiscard]] std::vector<double> stored_values() const {
    const h5::File file = open_run_file(folder / "history.h5");
    const h5::Dataset values = file.dataset("evaluations/objectives");
    return values.read(0, values.shape().rows);
  }

  const fs::path folder = fs::temp_directory_path() / ("skerry-" + std::to_string(::getpid()));
};

TEST_F(Storage, AStateSurvivesHdf5WhateverTheSizeOfItsFields) {
  const State state{{"a/empty", std::vector<double>()},
                    {"a/long", std::vector<double>(100'000, 0.1)},
                    {"b", std::vector<std::int64_t>{-1, std::int64_t{1} << 62}},
                    {"no_text", std::string()},
                    {"text", std::string(100'000, 'x') + "\u00e9"}};
  write_run_file(folder / "a.h5", h5::File::Format::v1_10,
                 [&](h5::File& file) { file.add_state(state); });
  EXPECT_TRUE(open_run_file(folder / "a.h5").read_state("/") == state);
}

TEST_F(Storage, AFailedWriteLeavesTheOldFileAndNoLitter) {
  replace_with_text(folder / "a", "old");
  const auto fail = [](const fs::path& temporary) {
    replace_with_text(temporary, "half of the new");
    throw std::runtime_error("the disk is full");
  };
  EXPECT_THROW(replace_file(folder / "a", fail), std::runtime_error);
  EXPECT_EQ(fs::file_size(folder / "a"), 3);
  EXPECT_EQ(std::distance(fs::directory_iterator(folder), {}), 1);
}

TEST_F(Storage, MergingKeepsEveryRowInOrderInFewFiles) {
  const OneVariable problem;
  History history(folder, HistoryRows(problem, false), "", {});
  Summary summary;
  summary.islands.resize(1);
  summary.islands[0].best = {0};
  std::vector<double> expected(75);
  std::iota(expected.begin(), expected.end(), 0);
  for (const double value : expected) {
    EpochRecord record;
    record.objectives = {value};
    record.violations = {0};
    history.rows().append(record, 0, summary.islands[0]);
    history.flush();
    history.merge();  // Too little to complete one, so new segments come while they go on.
  }
  while (history.merge()) {
  }
  history.discard_others({});
  EXPECT_LT(std::distance(fs::directory_iterator(folder / "segments"), {}), 16);
  history.write_view(summary);
  EXPECT_EQ(stored_values(), expected);
  history.write_whole(summary);
  history.discard_all();
  EXPECT_EQ(stored_values(), expected);
}

TEST(PackedState, HasFourFieldsAndUnpacksToTheSame) {
  const State state{{"a/empty", std::vector<double>()},
                    {"a/long", std::vector<double>(1000, 0.1)},
                    {"b c", std::vector<std::int64_t>{-1, 5}},
                    {"d", std::vector<double>{2, 3}},
                    {"no_text", std::string()},
                    {"text", std::string("two\nlines")}};
  EXPECT_EQ(packed(state).size(), 4);
  EXPECT_TRUE(unpacked(packed(state)) == state);
  EXPECT_TRUE(unpacked(state) == state);
}

TEST_F(Storage, TheJournalKeepsWhatNoCheckpointHoldsAndOutlivesATornEnd) {
  const auto serials = [&] {
    std::vector<std::size_t> found;
    read_journal(folder, [&](const Trial& trial) {
      EXPECT_EQ(trial.solution.design, (Design{0.1, 0.2, 0.3}));
      EXPECT_EQ(trial.solution.costs, (std::vector<double>{7, 8}));
      found.push_back(trial.serial);
    });
    return found;
  };
  const auto trial = [](std::size_t serial) {
    return Trial{serial % 2, serial, {{0.1, 0.2, 0.3}, {7, 8}, 0}};
  };
  {
    Journal journal(folder);
    for (std::size_t serial = 0; serial < 6; ++serial) journal.append(trial(serial));
  }
  fs::resize_file(folder / "journal.bin", fs::file_size(folder / "journal.bin") - 3);
  Journal journal(folder);
  journal.append(trial(6));
  EXPECT_THAT(serials(), ::testing::ElementsAre(0, 1, 2, 3, 4, 6));
  journal.trim(std::vector<std::size_t>{4, 2});
  EXPECT_THAT(serials(), ::testing::ElementsAre(3, 4, 6));
  journal.trim(std::vector<std::size_t>{7, 7});
  EXPECT_FALSE(fs::exists(folder / "journal.bin"));
}

}  // namespace
}  // namespace skerry
