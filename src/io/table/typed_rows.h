#pragma once

// Reads the rows of a format that tells numbers from texts, such as a sheet or a GIS layer. A
// number means its own value whatever decimal mark the texts beside it have.

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "io/table/schema.h"

namespace standoff::io {

struct TypedRow {
  Cells cells;
  /// For each cell.
  std::vector<bool> is_number;
  Shape shape;
  /// What the row is called in messages.
  std::int64_t line = 0;
};

/// Fills the row of an index, or gives false past the last. It is called for 0, 1, 2 and so on,
/// and then once more from 0.
using RowSource = std::function<bool(std::size_t, TypedRow&)>;

/// `sample` needs no rows.
[[nodiscard]] Layer read_typed_rows(Sample sample, const RowSource& source,
                                    const ReadOptions& options);

/// A plain number in a form that has no decimal mark, such as 15e-1 for 1.5.
[[nodiscard]] std::string without_mark(std::string number);

/// The index of the layer or sheet that the options name, or else of the only one that `suits`
/// best. `noun` is for messages.
[[nodiscard]] std::size_t choose_layer(const Cells& names, const std::vector<int>& suits,
                                       std::string_view noun, const std::string& source,
                                       const ReadOptions& options);

/// Whether a layer of this type, such as "MultiPolygon" or "Curve Polygon", may serve the role.
[[nodiscard]] bool type_suits(std::string_view type, Role role);

}  // namespace standoff::io
