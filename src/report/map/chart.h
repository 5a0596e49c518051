#pragma once

// The best share against the minimal distance.

#include "report/answer.h"
#include "report/map/drawing.h"

namespace standoff::report::map {

[[nodiscard]] bool has_curve(const Answer& answer);

/// Fills the box, axes included. Each step has a group of the class "step" with a tooltip, and the
/// number of its point in `data-row`.
void draw_chart(Drawing& drawing, const Answer& answer, const io::Box& box);

}  // namespace standoff::report::map
