#pragma once

#include <string_view>

#include "io/json/json.h"
#include "io/shape.h"

namespace standoff::io {

/// The member whose key is `key`, which is in lower case, in any case. Null if there is none.
[[nodiscard]] const Json& member(const Json& object, std::string_view key);

/// Whether an object is a geometry of GeoJSON.
[[nodiscard]] bool is_geometry(const Json& object);

/// Reads a geometry of GeoJSON or of Esri JSON. It is empty if any part of it is malformed.
[[nodiscard]] Shape json_shape(const Json& geometry);

}  // namespace standoff::io
