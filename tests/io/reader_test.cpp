// What the tests of the command cannot see: every bit of a number, and second files.

#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>
#include <random>

#include "io/table/table.h"
#include "questions/request.h"

namespace standoff::questions {
namespace {

TEST(Reader, EveryNumberIsTheNearestDouble) {
  std::mt19937_64 engine(1);
  const auto digits = [&](std::size_t count) {
    std::string text;
    while (text.size() < count) text += static_cast<char>('0' + engine() % 10);
    return text;
  };
  std::vector<std::string> numbers = {"9007199254740993", "9999999999999999999",
                                      "0.0000000000000000"};
  while (numbers.size() < 50'000) {
    numbers.push_back((engine() % 2 == 0 ? "-" : "") + digits(1 + engine() % 11));
    if (engine() % 8 != 0) numbers.back() += "." + digits(engine() % 20);
    if (engine() % 8 == 0) numbers.back() += "e-" + digits(1);
  }
  std::string table = "x,y\n";
  for (const std::string& number : numbers) table += number + ",0\n";
  const io::Layer layer = io::read_table(io::open_memory(table), "file", {});
  ASSERT_EQ(layer.size(), numbers.size());
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    ASSERT_EQ(layer.x[i], std::strtod(numbers[i].c_str(), nullptr)) << numbers[i];
  }
}

/// A request whose files are their own text, in memory.
struct SecondFile : ::testing::Test {
  Request request;
  std::string messages;
  /// The system that the second file states, as a GIS layer would.
  std::string stated_crs;

  std::shared_ptr<const io::Dataset> market;

  const io::Layer& load(const std::string& customers, const std::string& second, Type type) {
    request.arguments["customers"] = {customers};
    request.arguments["second"] = {second};
    request.notify = [this](io::Severity, const std::string& text) { messages += text; };
    request.workspace->read_layer = [this](const std::string& text, io::ReadOptions options) {
      if (options.role != io::Role::kCustomers) options.crs = stated_crs;
      return io::read_table(io::open_memory(text), "file", options);
    };
    market = request.market();
    return request.layer({"second", type}, *market);
  }
};

constexpr const char* kTowns = "lon,lat\n21,52\n21.1,52.05\n";

TEST_F(SecondFile, SharesTheCustomersSystemWhereItStatesNone) {
  const io::Layer& sites = load(kTowns, "name,x,y\nMill,21.1,52.05\n", Type::kPoints);
  EXPECT_EQ(sites.position(0), market->customers.position(1));
  EXPECT_EQ(sites.columns.cell(0, 0), "Mill");
}

TEST_F(SecondFile, IsConvertedFromItsOwnSystem) {
  stated_crs = "EPSG:32634";
  const io::Layer& roads = load(
      kTowns, "wkt\n\"LINESTRING (500000 5761038.2126, 501000 5761038.2126)\"\n", Type::kLines);
  const io::Path& path = roads.shapes.at(0).parts.at(0).at(0);
  EXPECT_NEAR(path[0].x, market->customers.position(0).x, 0.002);
  EXPECT_NEAR(path[0].y, market->customers.position(0).y, 0.002);
  EXPECT_NEAR(std::hypot(path[1].x - path[0].x, path[1].y - path[0].y), 1000 / 0.9996, 0.01);
}

TEST_F(SecondFile, DegreesReachAProjectedMarket) {
  request.arguments["crs"] = {"EPSG:3035"};
  const io::Layer& sites = load("x,y\n4321000,3210000\n", "lat,lon\n52,10\n", Type::kPoints);
  EXPECT_EQ(sites.position(0), (Point{4321000, 3210000}));
}

TEST_F(SecondFile, DegreesCannotReachAMarketOnNoKnownMap) {
  EXPECT_THROW(load("x,y\n4321000,3210000\n", "lat,lon\n52,10\n", Type::kPoints), InputError);
}

TEST_F(SecondFile, KeepsHolesAndParts) {
  const std::string zone =
      "MULTIPOLYGON (((0 0, 9 0, 0 9, 0 0), (1 1, 1 2, 2 1, 1 1)), ((10 10, 11 10, 10 11, 10 10)))";
  const io::Layer& zones = load("x,y\n0,0\n5,5\n", "wkt\n\"" + zone + "\"\n", Type::kPolygons);
  EXPECT_EQ(io::to_wkt(zones.shapes.at(0)), zone);
}

TEST_F(SecondFile, TheWrongKindOfShapeAndAnEmptyFileAreRefused) {
  EXPECT_THROW(load(kTowns, kTowns, Type::kPolygons), InputError);
  EXPECT_THROW(load(kTowns, "wkt\nPOINT (21 52)\n", Type::kLines), InputError);
  EXPECT_THROW(load(kTowns, "lon,lat\n", Type::kPoints), InputError);
}

TEST_F(SecondFile, SwappedAxesAreWarnedOf) {
  EXPECT_EQ(load(kTowns, "x,y\n52,21\n", Type::kPoints).size(), 1);
  EXPECT_NE(messages.find("far from the customers"), std::string::npos);
}

}  // namespace
}  // namespace standoff::questions
