#pragma once

// Reads a table in memory by the rules of the command's readers.

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/layer.h"
#include "io/memory/numbers.h"
#include "market/buffer.h"

namespace standoff::io {

/// Columns, and perhaps a shape for each row. Only what is needed is fetched.
class MemoryTable {
 public:
  virtual ~MemoryTable() = default;

  /// Empty where the column must be read as text.
  [[nodiscard]] virtual std::optional<Numbers> numbers(std::size_t column) = 0;
  /// Its first `rows` values.
  [[nodiscard]] virtual std::vector<std::string> texts(std::size_t column, std::size_t rows) = 0;
  /// The texts of the last row, with its label in a frame's index.
  [[nodiscard]] virtual std::vector<std::string> last_labels() = 0;
  /// The shapes' x and y, if all are points.
  [[nodiscard]] virtual std::optional<std::array<Numbers, 2>> points() = 0;
  /// As well-known binary or text.
  [[nodiscard]] virtual std::vector<std::string> shapes() = 0;

  std::string source;
  std::size_t size = 0;
  std::vector<std::string> names;
  std::vector<bool> numeric;
  bool has_shapes = false;
  std::string crs;
  /// An array: its columns have no names of their own, so no option can speak of them.
  bool is_array = false;
  /// The only two columns that could be the position, if there are just two.
  std::string x;
  std::string y;
  /// If set, it replaces the option.
  std::string weight;
  /// The column to group by, if any.
  std::string by;
  /// The column that names the rows on a map, if any.
  std::optional<std::size_t> label;
  /// For `ReadOptions::misread`, from the file that the table was read from.
  std::vector<std::string> misread;
};

/// What is left of a table once it is read. It must outlive the layer, which borrows from it.
struct CopiedRows {
  standoff::Buffer<double> x;
  standoff::Buffer<double> y;
  standoff::Buffer<double> weights;
  /// The table's row for each of the layer's. Empty if no row was left out.
  std::vector<std::int64_t> rows;
};

/// The layer does not refer to the table, so a later change to the caller's arrays is harmless.
[[nodiscard]] Layer read_memory_table(MemoryTable& table, ReadOptions options, CopiedRows& reading);

}  // namespace standoff::io
