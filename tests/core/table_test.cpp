#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <charconv>
#include <cmath>

#include "input/decode.hpp"
#include "skerry/reading.hpp"
#include "support/input_errors.hpp"

namespace skerry {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using namespace std::string_literals;

std::vector<double> numbers_in(const std::string& bytes) {
  const Table table(decode_input("a.csv", bytes), {"x", "y"});
  std::vector<double> numbers;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (const char* column : {"x", "y"}) numbers.push_back(table.number(row, column));
  }
  return numbers;
}

std::string as_utf16(const std::string& ascii, bool big_endian) {
  std::string bytes;
  for (const char letter : ascii) bytes += big_endian ? "\0"s + letter : letter + "\0"s;
  return bytes;
}

TEST(Table, ReadsFilesAsPeopleSaveThem) {
  const std::string clean = "x,y\n1.5,-2\n1250,4.125\n";
  for (const std::string& bytes : {
           clean,
           "\xef\xbb\xbf" + clean,
           "\xff\xfe" + as_utf16(clean, false),
           "\xfe\xff" + as_utf16(clean, true),
           as_utf16(clean, false),
           "Bou\xe9"s + "es\n" + clean,
           "x,y\r\n1.5,-2\r\n1250,4.125"s,
           "x,y\r1.5,-2\r1250,4.125\r\x1a"s,
           "sep=;\nX;Y\n1,5;-2\n1250;4,125\n"s,
           "x;y\n1,5;-2\n1.250,0;4,125\n"s,
           "x\ty\n1.5\t\u22122\n1 250\t4.125\n"s,
           "# x y\n 1.5   -2\n+1.25e3 4.125\n"s,
           "x and y of each buoy\n\n\"x\", \"y\",\n\"1.5\", -2,\n,,\n# note\n\"1,250.0\",4.125,\n"s,
           "name,Y (m),X [m]\n\"a, b\",-2,1.5\nc,4.125,1250\n"s,
           "x,y\nm,[Metres]\n1.5,-2\n1250,4.125\n"s,
           "name,x,y\nid,(m),-\na,1.5,-2\nb,1250,4.125\n"s,
           "x (m) y (m)\n1.5 -2\n1250 4.125\n"s,
           "x,y,y (km)\n1.5 m,-2m,0\n1250 m,4.125m,0\n"s,
           "x,\"y\n(m)\",note\n1.5,-2,\"two\nlines\"\n1250,4.125,\n"s,
           "```csv\n" + clean + "```\n",
       }) {
    EXPECT_THAT(numbers_in(bytes), ElementsAre(1.5, -2, 1250, 4.125)) << bytes;
  }
}

TEST(Table, NamesTheLineAndCauseOfAMistake) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "a.csv:1: there is no header row"},
      {"1,2\n3,4\n", "a.csv:1: there is no header row"},
      {"title\nx,y (km)\n1,2\n", "a.csv:2: column 'y' is in km, but must be in m"},
      {"title\nx,z\n1,2\n", "a.csv:2: the header has no column 'y'"},
      {"x,y\nm,ft\n1,2\n", "a.csv:1: column 'y' is in ft"},
      {"x,y (m)\n,km\n1,2\n", "a.csv:1: column 'y' is in km"},
      {"x,y\nm,furlongs\n1,2\n", "a.csv:1: column 'y' is in furlongs"},
      {"x y\n# km km\n1 2\n", "a.csv:1: column 'x' is in km"},
      {"x,y\n1,2 km\n", "a.csv:1: column 'y' is in km"},
      {"x,y\n1,2 m\n3,4 km\n", "a.csv:2: '2 m' in column 'y'"},
      {"x,y\n1,2\nm,m\n", "a.csv:3: 'm' in column 'x'"},
      {"x,y\nm,m\n", "a.csv:1: there are no rows"},
      {"x,y,note\n1,2,\"\n3,4,\"\n5,6,\n", "a.csv:2: a quote is not closed"},
      {"x,y\n\n", "a.csv:1: there are no rows"},
      {"x,y,X\n1,2,3\n", "a.csv:1: two columns are called 'x'"},
      {"x,y\n1,2\n3\n", "a.csv:3: column 'y' is empty"},
      {"x,y\n1,5,2,5\n", "a.csv:2: this row has 4 cells"},
      {"x,y\n1,nan\n", "a.csv:2: 'nan' in column 'y' is not a finite number"},
      {"x,y\n1,2\n#N/A,2\n", "a.csv:3: '#N/A'"},
      {"x,y\n1,\"2\n", "a.csv:2: a quote is not closed"},
      {"x\ty\n1,250\t3\n", "a.csv:2: '1,250' in column 'x' could be 1250 or 1.25"},
      {"x;y\n1.250;3,5\n", "a.csv:2: '1.250' in column 'x' could be 1.25 or 1250"},
      {"PK\x03\x04....", "a.csv: this is a spreadsheet"},
      {"x,y\n1,\0\n"s, "a.csv: this is not a text file"},
  };
  for (const auto& example : cases) {
    EXPECT_THAT(testing::input_error_of([&] { numbers_in(example.first); }),
                HasSubstr(example.second));
  }
}

TEST(Table, ARowThatCouldBeDataIsNotTakenForUnits) {
  EXPECT_EQ(Table({"a.csv", "pipe\nm\nn"}, {"pipe"}).rows(), 2);
  EXPECT_EQ(Table({"a.csv", "pipe,major_road\nm,\nn,1"}, {"pipe"}).rows(), 2);
  const Table rose({"a.csv", "direction,speed\nN,7 m/s\nS,8 m/s"}, {"direction"},
                   {in_units({"direction"}, {"deg"}), in_units({"speed"}, {"m/s"})});
  EXPECT_EQ(rose.number(0, "speed"), 7);
}

TEST(Table, AUnitMayCompleteANameButNeverHidesAColumn) {
  EXPECT_EQ(Table({"a.csv", "Hs,Tp\nm,sec\n2,8"}, {"hs_m", "tp_s"}).number(0, "tp_s"), 8);
  EXPECT_THAT(testing::input_error_of([] {
                Table({"a.csv", "hs,tp_s\n2,8"}, {"hs_m", "tp_s"});
              }),
              HasSubstr("no column 'hs_m'"));
  EXPECT_THAT(testing::input_error_of([] {
                Table({"a.csv", "x,height_ft\n1,2"}, {"x"}, {in_units({"height"}, {"m"})});
              }),
              HasSubstr("column 'height' is in ft, but must be in m"));
}

TEST(Table, NamesAreWrittenAsTextAndReadBack) {
  EXPECT_EQ(csv_cell("=1+1"), "'=1+1");
  for (const char* name : {"=1+1", "@a,b", "#7", "say \"so\""}) {
    EXPECT_EQ(Table({"a.csv", "pipe,x\n" + csv_cell(name) + ",1"}, {"pipe"}).text(0, "pipe"), name);
  }
}

RC_GTEST_PROP(Table, ReadsBackAnyNumberWithEitherDecimalMark, (double value, bool comma)) {
  RC_PRE(std::isfinite(value));
  std::string text(32, ' ');
  std::to_chars(text.data(), text.data() + text.size(), value);
  if (comma) std::replace(text.begin(), text.end(), '.', ',');
  RC_ASSERT(numbers_in("x;y\n0;" + text)[1] == value);
}

}  // namespace
}  // namespace skerry
