#pragma once

// The results of standoff/planning.h, to JSON and back. docs/planning.md describes the keys.

#include "io/json/result_json.h"
#include "io/places.h"

namespace standoff::io {

/// Adds a row's cells to an object, as texts. A name that one of Standoff's own keys for a site or
/// a shape has, or may have, gets "input_" before it.
void add_own_columns(Json& object, const Columns& columns, std::size_t row);

[[nodiscard]] std::string_view shape_name(Region::Shape shape);

[[nodiscard]] Json regions_json(const RegionResult& result, const Dataset& market);
[[nodiscard]] Json restricted_json(const RestrictedResult& result, const Places& places,
                                   const PlaceParts& parts, const Dataset& market);
[[nodiscard]] Json ranking_json(const Ranking& result, const Columns& columns,
                                const Dataset& market);
[[nodiscard]] Json protection_json(const Protection& result, const Dataset& market);
[[nodiscard]] Json curve_json(const Curve& result, const Dataset& market);

[[nodiscard]] RegionResult saved_regions(const Saved& document);
[[nodiscard]] Places saved_places(const Saved& document);
[[nodiscard]] RestrictedResult saved_restricted(const Saved& document, const Places& places,
                                                const PlaceParts& parts);
[[nodiscard]] Ranking saved_ranking(const Saved& document);
[[nodiscard]] Protection saved_protection(const Saved& document);
[[nodiscard]] Curve saved_curve(const Saved& document);

}  // namespace standoff::io
