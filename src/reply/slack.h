#pragma once

#include <vector>

#include "market/work.h"
#include "reply/view.h"

namespace standoff {

/// Directions in which a leader within `reach` of the site may lose more than `loss`: the worst
/// one in each eighth of the turn. If there are none, no such leader does.
/// The view must speak for all those leaders, and its floor must not exceed `loss` + 1.
[[nodiscard]] std::vector<Ticks> threats(const View& view, const Aim& site, double reach, Mass loss,
                                         Work& work);

}  // namespace standoff
