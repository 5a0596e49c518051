#pragma once

#include "io/geo/dataset.h"

namespace standoff::io {

/// Reads "X,Y", the value of the option `flag`, into the market's plane. `system` is that of the
/// numbers: empty for the customers' own, or "plane" for a result's x and y.
[[nodiscard]] Point place_typed(const std::string& text, const std::string& flag,
                                const std::string& system, const Dataset& market,
                                const Notify& notify);

}  // namespace standoff::io
