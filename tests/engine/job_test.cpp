#include <gmock/gmock.h>

#include "job/document.hpp"
#include "job/settings.hpp"
#include "skerry/duration.hpp"
#include "support/input_errors.hpp"

namespace skerry {
namespace {

TEST(Duration, ReadsUnitsAndClockTimes) {
  EXPECT_EQ(parse_duration("90s"), 90);
  EXPECT_EQ(parse_duration("1h30m"), 5400);
  EXPECT_EQ(parse_duration("1.5 Hours"), 5400);
  EXPECT_EQ(parse_duration("3d"), 3 * 86400);
  EXPECT_EQ(parse_duration("2-12:00:30"), 2.5 * 86400 + 30);
  for (const char* text : {"", "10", "0s", "-1m", "1:30", "m", "5 weeks", "infs", "1h30"}) {
    EXPECT_EQ(parse_duration(text), std::nullopt) << text;
  }
}

TEST(JobDocument, SetReadsTomlOrElseBareText) {
  JobDocument document({"job.toml", "[Problem]\nBuoys = 4\n[[island]]\n"});
  for (const char* assignment :
       {"problem.buoys=16", "problem.climate=a b.csv", "seed = 0", "island.0.active=false"}) {
    document.set({assignment, "--set"});
  }
  EXPECT_EQ(document.problem.keys.at("buoys").value, Value(std::int64_t{16}));
  EXPECT_EQ(document.problem.keys.at("climate").value, Value(std::string("a b.csv")));
  EXPECT_EQ(document.top.keys.at("seed").value, Value(std::int64_t{0}));
  EXPECT_EQ(document.islands[0].keys.at("active").value, Value(false));
}

TEST(Options, AStoredRunThatLacksAKeyKeepsItsFormerValue) {
  const auto read = [](const std::map<std::string, Value>& keys, bool is_stored) {
    Options options(keys);
    if (is_stored) options.mark_stored();
    int rule = 2;
    options.formerly("rule", 1);
    options.number("rule", rule, {}, {""});
    return rule;
  };
  EXPECT_EQ(read({}, false), 2);
  EXPECT_EQ(read({}, true), 1);
  EXPECT_EQ(read({{"rule", 2}}, true), 2);
}

TEST(MigrationSettings, EpochsLengthenFromTheFirstIntervalToTheInterval) {
  const MigrationSettings rising{.interval = 100, .first_interval = 32};
  EXPECT_EQ(rising.interval_in(0), 32);
  EXPECT_EQ(rising.interval_in(16), 64);
  EXPECT_EQ(rising.interval_in(1'000'000'000), 100);
  EXPECT_EQ((MigrationSettings{.interval = 100, .first_interval = {}}).interval_in(0), 100);
}

TEST(MigrationSettings, CountTheEpochsThatWorkTakes) {
  for (const std::size_t first : {32, 500, 900}) {
    const MigrationSettings settings{.interval = 500, .first_interval = first};
    std::size_t work = 0;
    for (std::size_t epoch = 0; epoch < 1000; ++epoch) {
      EXPECT_NEAR(settings.epochs_for(static_cast<double>(work)), static_cast<double>(epoch), 1);
      work += settings.interval_in(epoch);
    }
  }
}

TEST(Options, TakeAWholeNumberInAnyExactSpelling) {
  Options exact({{"evaluations", 1e6}});
  EXPECT_EQ(read_settings<StopSettings>(exact).evaluations, 1'000'000);
  Options inexact({{"evaluations", 1.5}});
  EXPECT_THAT(testing::input_error_of([&] { read_settings<StopSettings>(inexact); }),
              ::testing::HasSubstr("'evaluations' must be a whole number from 1 to"));
}

}  // namespace
}  // namespace skerry
