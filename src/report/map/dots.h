#pragma once

// Customers as dots.

#include "report/map/model.h"

namespace standoff::report::map {

/// The customers' bounds, without those of no weight, and without a few who are so far off that
/// the rest would be a speck.
[[nodiscard]] io::Box core_bounds(const io::Dataset& market);

/// The customers within `box`. If they are more than `most`, those who share a square of a grid and
/// a winner become one dot at their centre of gravity. They are sized for a view `across` wide.
[[nodiscard]] Dots gather(const MapModel& model, const io::Box& box, double across,
                          std::size_t most, const Options& run);

/// Sorts the dots, and makes them as large as they can be while they cover only part of the ground
/// that they stand on and none is too large.
void size_dots(Dots& dots);

/// The radius of weight 1 where a unit of the plane takes `scale` pixels. Dots grow more slowly
/// than the map, so that zooming in parts them.
[[nodiscard]] double unit_radius(const Dots& dots, double scale);

/// The name of the dot's heaviest customer, or an empty text.
[[nodiscard]] std::string dot_name(const io::Dataset& market, const Dot& dot);

}  // namespace standoff::report::map
