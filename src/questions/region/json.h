#pragma once

// Regions to JSON and back. docs/planning.md describes the keys.

#include "io/json/result_json.h"
#include "standoff/planning.h"

namespace standoff::questions {

[[nodiscard]] std::string_view shape_name(Region::Shape shape);
/// The list under the key `regions`.
[[nodiscard]] io::Json regions_json(std::span<const Region> regions, const io::Plane& plane);
[[nodiscard]] RegionResult saved_regions(const io::Saved& document);

}  // namespace standoff::questions
