// Tables that hold ids and costs, and no positions.

#include "io/table/cell_reader.h"

#include <gtest/gtest.h>

#include "io/table/table.h"

namespace standoff::io {
namespace {

TEST(CellReader, GivesCellsLinesAndExactDecimals) {
  CellReader reader(open_memory("Travel costs\n;1;2\n\"a;\nb\";1,10;NA\n\nK\xF6ln;1.234\n"), "file",
                    {});
  EXPECT_EQ(reader.sample().names.size(), 3U);
  reader.find_marks({1, 2});
  Cells cells;
  ASSERT_TRUE(reader.next(cells));
  EXPECT_EQ(cells[0], "a;\nb");
  EXPECT_EQ(reader.decimal(cells, 1), (Weight{11, -1}));
  EXPECT_FALSE(reader.decimal(cells, 2));
  ASSERT_TRUE(reader.next(cells));
  EXPECT_EQ(cells, (Cells{"Köln", "1.234", ""}));
  EXPECT_EQ(reader.line(), 6);
  EXPECT_EQ(reader.decimal(cells, 1), (Weight{1234, 0}));
  EXPECT_FALSE(reader.next(cells));
}

TEST(CellReader, RefusesAnAmbiguousNumberAndASpareCell) {
  CellReader reader(open_memory("id;cost\na;1,234\nb;1;2\n"), "file", {});
  reader.find_marks({1});
  Cells cells;
  ASSERT_TRUE(reader.next(cells));
  EXPECT_THROW(static_cast<void>(reader.decimal(cells, 1)), InputError);
  EXPECT_THROW(reader.next(cells), InputError);
}

TEST(Reader, PositionsMayBeOptional) {
  ReadOptions options;
  const auto read = [&] {
    return read_table(open_memory("id,weight\na;b,2\nc d,3\n"), "file", options);
  };
  EXPECT_THROW(read(), InputError);
  options.positions_optional = options.keep_columns = true;
  const Layer layer = read();
  EXPECT_FALSE(layer.positioned);
  ASSERT_EQ(layer.size(), 2U);
  EXPECT_EQ(layer.columns.cell(0, 0), "a;b");
  EXPECT_EQ(layer.weight(1), 3);
}

}  // namespace
}  // namespace standoff::io
