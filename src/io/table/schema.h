#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/layer.h"
#include "io/number.h"
#include "io/table/splitter.h"

namespace standoff::io {

/// How many rows a reader puts in a sample.
inline constexpr std::size_t kSampleRows = 5000;

/// The start of a table: enough to tell what its columns hold.
struct Sample {
  std::string source;
  /// What a row is called in messages.
  std::string row_noun = "line";
  Cells names;
  /// The table has no header, and `names` are the columns' numbers.
  bool numbered = false;
  std::vector<Cells> rows;
  /// How numbers are read where none of them settles it.
  Marks usual_marks = Marks::kPlain;
  /// Columns known to be stored as numbers, which always have a decimal point.
  std::vector<bool> typed;
  /// Each row comes with a shape, as in a GIS layer.
  bool has_shapes = false;
  /// The system that the file states.
  std::string crs;
};

struct NumberColumn {
  std::size_t index = 0;
  Marks marks = Marks::kPoint;
};

/// Where a table keeps its positions and weights.
struct Schema {
  std::string source;
  std::string row_noun;
  Cells names;
  /// Both or neither.
  std::optional<NumberColumn> x;
  std::optional<NumberColumn> y;
  std::optional<NumberColumn> weight;
  std::optional<std::size_t> wkt;
  std::string crs;
  /// Positions must be longitudes and latitudes.
  bool degrees = false;
};

/// Finds the columns by the options, or else by their names, and says what it assumed.
[[nodiscard]] Schema detect_schema(const Sample& sample, const ReadOptions& options);

/// Whether a row could be the header: it names the position columns.
[[nodiscard]] bool names_position(const Cells& row, const InputOptions& options);

/// The column with this name in any case, or with this number from 1. `option` is for messages.
[[nodiscard]] std::size_t find_column(const Cells& names, const std::string& wanted,
                                      const std::string& source, std::string_view option);

}  // namespace standoff::io
