#pragma once

// Regions as features, and to JSON and back. docs/planning.md describes the keys.

#include "io/json/result_json.h"
#include "report/answer.h"
#include "standoff/planning.h"

namespace standoff::questions {

[[nodiscard]] std::string_view shape_name(Region::Shape shape);
/// The list under the key `regions`.
[[nodiscard]] io::Json regions_json(std::span<const Region> regions, const io::Plane& plane);
[[nodiscard]] std::vector<Region> saved_region_list(const io::Saved& list);
[[nodiscard]] RegionResult saved_regions(const io::Saved& document);
/// Adds the centres and corners of such a list.
void add_positions(std::vector<io::Saved>& positions, const io::Saved& list);

/// A "region" for each, the widest first, and a "region_centre".
void add_regions(std::vector<report::Feature>& features, std::span<const Region> regions,
                 const io::Plane& plane);

}  // namespace standoff::questions
