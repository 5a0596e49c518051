#pragma once

// What a row of a user's file is called.

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "io/json/json.h"
#include "io/layer.h"

namespace standoff::report {

/// The column that best names the rows, if there is one. It passes over those that `is_blank`.
[[nodiscard]] std::optional<std::size_t> name_column(
    const std::vector<std::string>& columns, const std::function<bool(std::size_t)>& is_blank = {});

/// False for a code, which tells a reader nothing.
[[nodiscard]] bool reads_as_name(std::string_view text);

/// Empty if the row has none.
[[nodiscard]] std::string_view row_name(const io::Columns& columns, std::size_t row);

/// The same for the own columns among a feature's properties.
[[nodiscard]] std::optional<std::size_t> name_key(const io::Json& properties);
[[nodiscard]] std::string_view feature_name(const io::Json& properties);

}  // namespace standoff::report
