#include <fmt/core.h>
#include <gmock/gmock.h>

#include <cmath>

#include "forecast/cleaning.hpp"
#include "forecast/scores.hpp"
#include "forecast/stamps.hpp"
#include "support/input_errors.hpp"

namespace skerry::forecast {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using testing::input_error_of;

/// The first of some stamps, one a line.
std::string first_stamp(const std::string& lines, const std::string& order = "") {
  const Table table({"a.csv", "time;x\n" + lines}, {"time"});
  return stamp_text(read_stamps(table, {"time"}, order).seconds[0].value_or(0));
}

TEST(Stamps, ComeInManySpellings) {
  for (const char* text :
       {"2016-01-31 13:50", "2016-01-31T13:50:00.000Z", "2016/1/31 1:50:00 PM", "31.01.2016 13.50",
        "1/31/16 1:50 p.m.", "31 01 2016 13:50", "31-Jan-16 13:50", "January 31st, 2016 at 1:50pm",
        "Sun, 31 Jan 2016 08:20:00 -0530", "2016-01-31 15:50:00+02:00", "2016-01-31 14:50+01",
        "20160131T135000", "201601311350", "2016-01-31_13-50-00", "2016-01-31 13:49:59,9996",
        "42400.576388889", "42400,576388889", "1454248200", "1454248200000"}) {
    EXPECT_EQ(first_stamp(text), "2016-01-31 13:50:00") << text;
  }
  for (const char* text : {"2016-03-01", "2016-02-29 24:00", "1 March 2016 12:00 AM", "20160301"}) {
    EXPECT_EQ(first_stamp(text), "2016-03-01 00:00:00") << text;
  }
}

TEST(Stamps, ReadWhatTheyWrite) {
  Random random(1);
  for (int trial = 0; trial < 300; ++trial) {
    const std::string text = stamp_text(static_cast<std::int64_t>(random.uniform(-1e9, 4e9)));
    ASSERT_EQ(first_stamp(text), text);
  }
}

TEST(Stamps, NeverGuessTheOrderOfDayAndMonth) {
  EXPECT_EQ(first_stamp("01/02/2016\n13/02/2016"), "2016-02-01 00:00:00");
  EXPECT_EQ(first_stamp("01/02/2016\n01/13/2016"), "2016-01-02 00:00:00");
  EXPECT_EQ(first_stamp("01/02/2016", "day-first"), "2016-02-01 00:00:00");
  EXPECT_EQ(first_stamp("02/02/2016"), "2016-02-02 00:00:00");
  EXPECT_THAT(
      input_error_of([] { first_stamp("01/01/2016\n01/02/2016"); }),
      AllOf(HasSubstr("a.csv:3: '01/02/2016' could have its day or"), HasSubstr("date_order")));
  EXPECT_THAT(input_error_of([] { first_stamp("13/01/2016\n01/14/2016"); }),
              HasSubstr("a.csv:3: '01/14/2016' is no date with the day first, as other rows"));
}

TEST(Stamps, ThatAreWrongOrUnclearAreRefused) {
  for (const char* text :
       {"2015-02-29", "2016-13-01", "2016-01-01 25:00", "2016-01-01 13:00 PM", "16-01-02 00:00",
        "13:50", "13:50:00", "2016-01", "7", "2016-01-01 0:00 CET", "99999999999999999999999"}) {
    EXPECT_THAT(input_error_of([&] { first_stamp(text); }),
                AllOf(HasSubstr("a.csv:2: "), HasSubstr(text)));
  }
}

TEST(Series, MendsOrDropsEachFlawAndCountsIt) {
  Format format;
  format.max_power = 2000;
  const Series series({"a.csv",
                       "Date,Time,Wind speed (m/s),kW\n"
                       ",,m/s,kW\n"
                       "Mean,,5,50\n"
                       "2016-01-01,00:15,2,20\n"
                       "2016-01-01,00:04:31,1,-7\n"
                       "2016-01-01,00:15,9,90\n"
                       "2016-01-01,00:19,9,90\n"
                       "2016-01-01,00:25,89.79,90\n"
                       "2016-01-01,00:35,9,-999\n"
                       "2016-01-01,00:45,NaN,90\n"
                       "1 Jan 2016,00:55,3,30\n"},
                      format, {"wind_speed", "power"});
  EXPECT_EQ(
      series.flaws(),
      "1 date read from another spelling; 1 stamp moved onto the grid; 1 row left out for no "
      "stamp; 1 row left out for a stamp off the grid; 1 row left out for a missing value; 2 "
      "rows left out for an impossible value; 1 row left out for a repeated stamp; 1 gap of 3 "
      "steps in all");
  std::vector<double> speeds;
  for (const Reading& reading : series.readings()) speeds.push_back(reading.values[kSpeed]);
  EXPECT_THAT(speeds, ::testing::ElementsAre(1, 2, 3));
  EXPECT_EQ(stamp_text(series.readings()[0].time), "2016-01-01 00:05:00");
  EXPECT_TRUE(series.ends_run(1, 2));
  EXPECT_FALSE(series.ends_run(2, 2));
}

TEST(Series, LearnsItsPowerLimitAndDateOrderAndIgnoresALoneStamp) {
  std::string text = "date,time,power\n13/01/1970,00:00,5\n13/01/2016,,7\n";
  // Ten hours: the fifth is all sentinels, and the last two, which are not for training, are high.
  for (int row = 0; row < 60; ++row) {
    const int power = row / 6 == 4 ? 9999 : (row < 48 ? 100 + row : 400 + row);
    text += "13/01/2016,0" + std::to_string(row / 6) + ":" + std::to_string(row % 6) + "0," +
            std::to_string(power) + "\n";
  }
  Format format;
  const Series series({"a.csv", text}, format, {"power"}, 0.8);
  EXPECT_EQ(format.max_power, 3 * 147);
  EXPECT_EQ(format.date_order, "day-first");
  EXPECT_EQ(series.rows()[1].flaw, Flaw::no_stamp);
  EXPECT_EQ(stamp_text(series.time_after(0)), "2016-01-13 00:00:00");
}

TEST(Series, FindsColumnsByTheJobsHeadingsAndASentinelByItsSize) {
  std::string text = "When,power,P (avg)\n";
  for (int i = 0; i < 300; ++i)
    text += fmt::format("{},x,{}\n", stamp_text(600L * i), i == 7 ? 9999 : i);
  Format format;
  format.time_column = "When";
  format.columns[kPower] = "P (avg)";
  EXPECT_THAT(Series({"a.csv", text}, format, {"power"}).flaws(),
              HasSubstr("1 row left out for an impossible value"));
  EXPECT_THAT(input_error_of([&] {
                Series({"a.csv", text}, format, {"power", "wind_speed"});
              }),
              AllOf(HasSubstr("a.csv:1: the header has no column 'wind_speed'"),
                    HasSubstr("wind_speed_column")));
}

TEST(Cleaning, KMeansFindsSeparateClumps) {
  Random random(1);
  std::vector<Pair> points(300);
  for (int i = 0; i < 300; ++i) points[i] = {10.0 * (i % 3) + random.uniform(), random.uniform()};
  const std::vector<std::size_t> homes = k_means(points, 3, random);
  EXPECT_THAT(std::span(homes).first(3), ::testing::UnorderedElementsAre(0, 1, 2));
  for (std::size_t i = 3; i < homes.size(); ++i) ASSERT_EQ(homes[i], homes[i % 3]);
}

TEST(Cleaning, FindsPointsOffAPowerCurve) {
  Random random(1);
  std::vector<Pair> points;
  for (int i = 0; i < 4000; ++i) {
    const double speed = random.uniform(5, 13);
    const double power = 1500 / (1 + std::exp(9 - speed)) + 5 * random.normal();
    points.push_back({speed + (i % 100 == 0 ? 1.5 : 0), power});
  }
  const std::vector<bool> outliers = find_outliers(points, 10, 3, random);
  int planted = 0;
  int others = 0;
  for (std::size_t i = 0; i < points.size(); ++i) (i % 100 == 0 ? planted : others) += outliers[i];
  EXPECT_GE(planted, 28);  // Of 40. Where the curve is flat, a shift along it hides.
  EXPECT_LE(others, 80);
  EXPECT_THAT(find_outliers(std::vector<Pair>(5, {1, 1}), 10, 1, random), ::testing::Each(false));
}

TEST(Scores, MatchASumByHand) {
  const Errors errors = errors_of({1, 2, 6}, {0, 4, 5});
  EXPECT_NEAR(errors.mse, 2, 1e-12);
  EXPECT_NEAR(errors.rmse, std::sqrt(2), 1e-12);
  EXPECT_NEAR(errors.mae, 4.0 / 3, 1e-12);
  EXPECT_NEAR(errors.mape, 35, 1e-12);
  EXPECT_NEAR(errors.r, 11.0 / 14, 1e-12);
}

TEST(Scores, RidgeShrinksOneInputByItsCountOverOneMore) {
  const Ridge ridge({0, 5, 10, 5, 20, 5, 40, 5}, 2, 1, {{0, 1, 2}, {1, 3, 5}});
  EXPECT_NEAR(ridge.forecasts({{3}, {}})[0], 3 + 0.75 * 0.2 * 30, 1e-12);
}

}  // namespace
}  // namespace skerry::forecast
