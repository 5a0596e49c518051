#include <gtest/gtest.h>

#include "io/table/table.h"
#include "questions/question.h"
#include "questions/spelling.h"

namespace standoff::questions {
namespace {

TEST(Workspace, ReadsAFileAgainOnlyIfItIsToBeReadDifferently) {
  int reads = 0;
  Request first;
  first.arguments = {{"customers", {"x,y,a\n0,0,1\n4,0,2\n0,3,2\n"}}, {"sites", {"x,y\n1,1\n"}}};
  first.workspace->read_layer = [&](const std::string& text, const io::ReadOptions& options) {
    ++reads;
    return io::read_table(io::open_memory(text), "file", options);
  };
  const Answer ranked = run("rank", first);
  EXPECT_EQ(reads, 2);

  Request second = first;
  second.arguments["min-distance"] = {"9"};
  EXPECT_EQ(run("rank", second).market, ranked.market);
  EXPECT_EQ(reads, 2);

  second.arguments["weight"] = {"a"};
  EXPECT_EQ(run("solve", second).document["total_weight"].text(), "5");
  EXPECT_EQ(reads, 3);
}

TEST(Spelling, OnlyOptionsAreRespelt) {
  const auto spelt = [](std::string_view message) {
    return respelt(message, [](const Option& option, const std::string& value) {
      return fmt::format("<{}{}>", option.name, value);
    });
  };
  EXPECT_EQ(spelt("a--x.csv, maps/--y: \"--x\" --nonsense"),
            "a--x.csv, maps/--y: \"--x\" --nonsense");
  EXPECT_EQ(spelt("Use --decimal comma, -R D or --crs EPSG:4326."),
            "Use <decimal\"comma\">, <min-distance> or <crs\"EPSG:4326\">.");
  EXPECT_EQ(spelt("Give --leader X,Y. An odd \" --planar"), "Give <leader>. An odd \" <planar>");
}

}  // namespace
}  // namespace standoff::questions
