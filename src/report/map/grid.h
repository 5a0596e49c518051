#pragma once

// What tells place and size on a map.

#include "io/geo/plane.h"
#include "report/map/drawing.h"
#include "report/map/viewport.h"

namespace standoff::report::map {

/// Faint lines of longitude and latitude, or else of x and y, named outside the frame.
void draw_grid(Drawing& drawing, const Viewport& viewport, const io::Plane& plane);

/// In the lower left corner. Returns the room that it takes.
io::Box draw_scale_bar(Drawing& drawing, const Viewport& viewport, const io::Plane& plane);

}  // namespace standoff::report::map
