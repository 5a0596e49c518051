// What a summary and a map must say alike.

#include "report/map/words.h"

#include <gtest/gtest.h>

#include "questions/chain/chain.h"

namespace standoff::report {
namespace {

TEST(Words, ASummaryAndAMapNameARowByTheSameColumn) {
  io::Columns columns;
  columns.names = {"id", "City"};
  for (const char* cell : {"7", "Łódź", "8", ""}) columns.add_cell(cell);
  EXPECT_EQ(row_text("site", columns, 0), "site 1 \"Łódź\"");
  EXPECT_EQ(map::own_name(io::Json::object({{"id", "7"}, {"City", "Łódź"}})), "Łódź");
  EXPECT_EQ(row_text("site", columns, 1), "site 2 \"8\"");
  EXPECT_EQ(map::own_name(io::Json::object({{"id", "8"}, {"City", ""}})), "8");
}

TEST(Words, AMapGivesAnAreaItsUnit) {
  const auto area_in = [](std::optional<double> metres_per_unit) {
    io::Dataset market;
    market.plane = io::Plane::recall("", "", metres_per_unit, 0);
    return map::facts_of(io::Json::object({{"area", 2'345'678.0}}), market).at(0).text;
  };
  EXPECT_EQ(area_in(1), "2.35 km²");
  EXPECT_EQ(area_in(0.3048), "2,350,000 ft²");
  EXPECT_EQ(area_in(1000), "2,350,000 km²");
  EXPECT_EQ(area_in(std::nullopt), "2,350,000");
}

TEST(Words, AChainsRuleHasAsManyDigitsAsAnyOther) {
  ChainResult result;
  result.min_distance = 1.234567890123;
  const io::Dataset market;
  EXPECT_NE(rule_fact(result.min_distance, market.plane).text.find("1.234567890123 "),
            std::string::npos);
  Answer answer;
  questions::describe_chain(answer, result, {}, market, 1);
  EXPECT_NE(answer.summary().find("1.234567890123 "), std::string::npos);
}

}  // namespace
}  // namespace standoff::report
