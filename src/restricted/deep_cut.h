#pragma once

#include <optional>

#include "reply/view.h"
#include "solve/cutting/cap.h"

namespace standoff {

/// One tangent that excludes the site, from a single pass with no selection and no hull. It lies
/// within 3% of the deepest that `level` allows in this direction, and holds for the whole game.
/// Empty if doubles cannot show that the follower takes `level` there.
[[nodiscard]] std::optional<Cap> deep_cut(const View& view, const Aim& site, Ticks direction,
                                          Mass level);

}  // namespace standoff
