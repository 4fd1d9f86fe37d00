#include <gmock/gmock.h>
#include <unistd.h>

#include <numeric>

#include "storage/files.hpp"
#include "storage/format.hpp"
#include "storage/history.hpp"

namespace skerry {
namespace {

namespace fs = std::filesystem;

class Line final : public Problem {
 public:
  Line() : Problem({{"x"}}, {{"f"}}) {}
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
  const Line problem;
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
    history.merge();
  }
  history.discard_others({});
  EXPECT_EQ(std::distance(fs::directory_iterator(folder / "segments"), {}),
            1 + 1 + 3);  // 113 octal
  history.write_view(summary);
  EXPECT_EQ(stored_values(), expected);
  history.write_whole(summary);
  history.discard_all();
  EXPECT_EQ(stored_values(), expected);
}

}  // namespace
}  // namespace skerry
