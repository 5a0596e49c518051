#pragma once

#include "region/walk.h"

namespace standoff {

/// Moves into `store` those who may be the pivot somewhere in the range, and points the range at
/// them.
void narrow(DirectionRange& range, PointStore& store);

/// The same in twice the digits, for a line that is straight but for rounding.
void narrow_finely(DirectionRange& range, PointStore& store);

}  // namespace standoff
