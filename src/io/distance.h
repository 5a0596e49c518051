#pragma once

#include <optional>
#include <string_view>

#include "standoff/market.h"

namespace standoff::io {

/// Reads "250", "500m", "1.5km", "1000ft" or "2mi" as a distance in the plane's units.
/// `option` names it in messages.
[[nodiscard]] double parse_distance(std::string_view text, std::optional<double> metres_per_unit,
                                    std::string_view option);

/// Reads "X,Y".
[[nodiscard]] Point parse_position(std::string_view text, std::string_view option);

}  // namespace standoff::io
