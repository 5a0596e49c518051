#pragma once

// Positions that are valid numbers, and yet probably not what their file's author meant.

#include "io/geo/crs.h"
#include "io/layer.h"

namespace standoff::io {

/// Refuses customers whose positions are no degrees, and warns if their axes look swapped.
void check_degrees(const Layer& customers, const Box& box, const Notify& notify);

/// Warns of bare coordinates that look like degrees, and returns whether they do.
bool warn_of_bare_degrees(const Layer& customers, const Notify& notify);

/// Warns if a second file that is taken to be in a plane looks like degrees. `placed` says that
/// the customers' system is known.
void warn_of_degrees_in_plane(const Layer& layer, bool placed, const ReadOptions& options);

/// Geocoders put what they cannot find at 0, 0. This warns of such positions, unless the file has
/// others around them. `box` bounds the positions.
void warn_of_null_positions(const Layer& layer, const Box& box, bool degrees, const Notify& notify);

/// The same for a second file, where the customers lie far from 0, 0.
void warn_of_null_positions(const Layer& layer, bool degrees, const Notify& notify);

/// Whether 0, 0 is far from a box, for the size of that box.
[[nodiscard]] bool is_far_from_origin(const Box& box);

/// Warns that the layer's system is only a name, or a local grid, and what is done instead.
void warn_of_unplaced_crs(const Layer& layer, const CrsInfo& crs, const ReadOptions& options);

}  // namespace standoff::io
