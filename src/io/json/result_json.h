#pragma once

// Results to JSON and back. docs/files.md describes the format.

#include "io/geo/dataset.h"
#include "io/json/json.h"
#include "io/json/saved.h"
#include "standoff/result.h"
#include "standoff/shapes.h"

namespace standoff::io {

/// `x` and `y`, and in a geographic plane `lon` and `lat`.
[[nodiscard]] Json position_json(Point position, const Plane& plane);
/// The position, `weight`, `share`, and `rounded` with `exact` where they apply.
[[nodiscard]] Json site_json(const Site& site, const Plane& plane);
/// Adds a row's cells to an object, as texts. A name that one of Standoff's own keys for a site or
/// a shape has, or may have, gets "input_" before it.
void add_own_columns(Json& object, const Columns& columns, std::size_t row);
/// Lists of [x, y], and lists of rings of those.
[[nodiscard]] Json points_json(const std::vector<Point>& points);
[[nodiscard]] Json polygons_json(const std::vector<Polygon>& polygons);
[[nodiscard]] Json proof_json(const Proof& proof);
/// What every result starts with: the totals, the plane and the input options.
[[nodiscard]] Json market_json(const Totals& totals, const Dataset& market);
[[nodiscard]] Json result_json(const Result& result, const Dataset& market);

[[nodiscard]] Site saved_site(const Saved& site);
[[nodiscard]] AngleRange saved_range(const Saved& range);
[[nodiscard]] std::vector<Point> saved_points(const Saved& list);
[[nodiscard]] std::vector<Polygon> saved_polygons(const Saved& list);
[[nodiscard]] Proof saved_proof(const Saved& proof);
[[nodiscard]] Totals saved_totals(const Saved& document);
[[nodiscard]] Result saved_result(const Saved& document);
/// Fills in from the result's `input` what `given` leaves open.
[[nodiscard]] InputOptions saved_input(const Saved& document, InputOptions given);

}  // namespace standoff::io
