#pragma once

// Rough geometry, for drawing only.

#include <cmath>
#include <vector>

#include "io/geo/paths.h"

namespace standoff::report::map {

using io::between;

[[nodiscard]] inline double distance(Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y); }

[[nodiscard]] inline bool is_empty(const io::Box& box) { return box.low.x > box.high.x; }
[[nodiscard]] bool overlap(const io::Box& a, const io::Box& b);
void include(io::Box& box, const io::Box& other);
[[nodiscard]] io::Box extent(const io::Shape& shape);
/// The least box round `box`, with the same centre, whose width is `aspect` times its height.
[[nodiscard]] io::Box with_aspect(const io::Box& box, double aspect);

/// The part of a shape within a box. A ring that leaves the box follows its sides.
[[nodiscard]] io::Shape clipped(const io::Shape& shape, const io::Box& box);

/// Adds corners until no edge is long beside its distance from `focus`, so that the shape stays
/// true there when it is bent into longitude and latitude.
void refine(io::Shape& shape, const io::Box& focus);

/// Merges nearby corners of lines and polygons until at most `most` are left, sparing those within
/// `focus` for longest. A shape may become empty. False if they were few enough already.
bool simplify(const std::vector<io::Shape*>& shapes, std::size_t most, const io::Box& focus);

/// The greatest of 1, 2 and 5 times a power of ten that is at most `value`.
[[nodiscard]] double round_below(double value);
/// The multiples of `step` from `low` to `high`, as short decimals.
[[nodiscard]] std::vector<double> ticks(double low, double high, double step);

}  // namespace standoff::report::map
