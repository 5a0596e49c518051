#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/layer.h"
#include "io/number.h"
#include "io/table/column_names.h"
#include "io/table/place.h"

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
  /// The first column only numbers or names the rows.
  bool row_names = false;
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

struct PlaceColumn {
  std::size_t index = 0;
  PlaceForm form = PlaceForm::kWkt;
  /// The EPSG code that its cells state, or 0.
  int epsg = 0;
  /// Its pairs have the latitude first.
  bool y_first = false;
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
  std::optional<PlaceColumn> place;
  /// False if the table has no positions, and need not have any.
  bool positioned = true;
  std::string crs;
  /// Positions must be longitudes and latitudes.
  bool degrees = false;
  /// The table has no header.
  bool numbered = false;

  /// A layer that has no rows yet.
  [[nodiscard]] Layer empty_layer() const;
};

/// A spreadsheet's formula, in place of its value. The form ="007" only keeps a code's zeros.
[[nodiscard]] inline bool is_formula(std::string_view cell) {
  return cell.starts_with('=') && !cell.starts_with("=\"");
}

/// Whether a column counts the first rows, from 0 or 1.
[[nodiscard]] bool counts_rows(const std::vector<Cells>& rows, std::size_t column);

/// The system that a file names, unless the options name one. Throws if it is needed and unknown.
[[nodiscard]] std::string stated_crs(const std::string& crs, const std::string& source,
                                     const ReadOptions& options);

/// Finds the columns by the options, or else by their names, and says what it assumed.
[[nodiscard]] Schema detect_schema(const Sample& sample, const ReadOptions& options);

}  // namespace standoff::io
