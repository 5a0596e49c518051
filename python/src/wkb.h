#pragma once

#include <string_view>

#include "io/shape.h"

namespace standoff::python {

/// Reads two-dimensional well-known binary in this machine's byte order. The shape is empty if it
/// has no points, or parts of different kinds.
[[nodiscard]] io::Shape parse_wkb(std::string_view bytes);

}  // namespace standoff::python
