#pragma once

#include <cstdint>
#include <string_view>

#include "io/layer.h"
#include "io/table/schema.h"

namespace standoff::io {

/// The header is among so many rows.
inline constexpr std::size_t kOpeningRows = 100;

/// How a text table is laid out.
struct Layout {
  char delimiter = ',';
  /// The bytes and the lines before the first row of data.
  std::size_t offset = 0;
  std::int64_t lines = 0;
  Sample sample;
};

/// One of a table's first rows that are not blank.
struct OpeningRow {
  Cells cells;
  /// The bytes, or in a sheet the rows that are not blank, and the lines before it.
  std::size_t offset = 0;
  std::int64_t lines = 0;
  /// Its cells, with the empty ones at its end.
  std::size_t width = 0;
  bool open_quote = false;
  bool comment = false;
  bool starts_with_quote = false;
};

/// The numbers in a row. A whole position counts as two.
[[nodiscard]] std::size_t values_in(const Cells& cells);

/// Finds the delimiter and the header in the start of a table. `complete` says that it is all.
[[nodiscard]] Layout detect_layout(std::string_view head, bool complete, const std::string& source,
                                   const ReadOptions& options);

/// The same for a sheet. `rows` end with an empty one, which marks their end.
[[nodiscard]] Layout sheet_layout(std::vector<OpeningRow> rows, const std::string& source,
                                  const ReadOptions& options);
/// How surely such rows hold positions, from 0 to 3.
[[nodiscard]] int position_signs(const std::vector<OpeningRow>& rows, const ReadOptions& options);

/// For a table whose first row of several cells is its header, whatever that holds.
[[nodiscard]] Layout plain_layout(std::string_view head, bool complete, const std::string& source,
                                  const Notify& notify);

/// Throws if a table has too many.
void require_columns(std::size_t count, const std::string& source);

}  // namespace standoff::io
