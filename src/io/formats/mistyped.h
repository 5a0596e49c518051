#pragma once

// Text in a numeric column of a GIS file, such as "1,5" or "n/a". GDAL reads it as 1 or as 0, so
// both front ends look such cells up themselves.

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/table/splitter.h"

namespace standoff::io {

struct MistypedCell {
  /// The feature's id.
  std::int64_t feature = 0;
  std::size_t column = 0;
  std::string text;
};

/// Those of a Shapefile's table.
[[nodiscard]] std::vector<MistypedCell> mistyped_in_dbf(std::string_view bytes);

/// SQL for those of a GeoPackage's table. A row has the feature's id as text, and then for each of
/// `integers` and `reals` its text, or null where that is sound.
[[nodiscard]] std::string mistyped_query(const std::string& table, const std::string& id,
                                         const Cells& integers, const Cells& reals);

/// The message for one of GDAL's warnings. Empty if it is about such a cell, or only about speed.
[[nodiscard]] std::string gdal_warning(const std::string& source, std::string_view warning);

/// For `ReadOptions::misread`.
inline constexpr const char* kMistypedMisreading = "read only part of a text in a numeric column";

}  // namespace standoff::io
