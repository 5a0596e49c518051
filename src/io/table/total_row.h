#pragma once

// Tells a table's closing total from a customer. docs/files.md gives the rule.

#include <cstdint>
#include <string>

#include "io/layer.h"
#include "io/table/schema.h"

namespace standoff::io {

struct RawRow {
  std::int64_t line = 0;
  Cells cells{};
  /// Why the row is invalid, as the end of a sentence that starts with its place.
  std::string problem{};
  /// Its position is valid, whatever else is wrong.
  bool placed = true;
  /// What to do if many rows have its problem.
  std::string advice{};
};

enum class Total { kNo, kPerhaps, kYes };

/// `layer` holds all valid rows, and so ends with `last` if that is valid.
[[nodiscard]] Total judge_last_row(const RawRow& last, const Schema& schema, const Layer& layer);

/// Whether neither of the position's cells holds a number.
[[nodiscard]] bool lacks_position(const Cells& cells, const Schema& schema);

}  // namespace standoff::io
