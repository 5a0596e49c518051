#pragma once

#include <cstdint>
#include <string_view>

#include "io/layer.h"
#include "io/table/schema.h"

namespace standoff::io {

/// How a text table is laid out.
struct Layout {
  char delimiter = ',';
  /// The bytes and the lines before the first row of data.
  std::size_t offset = 0;
  std::int64_t lines = 0;
  Sample sample;
};

/// The numbers in a row. A shape counts as two.
[[nodiscard]] std::size_t values_in(const Cells& cells);

/// Finds the delimiter and the header in the start of a table. `complete` says that it is all.
[[nodiscard]] Layout detect_layout(std::string_view head, bool complete, const std::string& source,
                                   const ReadOptions& options);

}  // namespace standoff::io
