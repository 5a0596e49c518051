#pragma once

#include "region/walk.h"

namespace standoff {

/// Moves into `store` those who may be the pivot somewhere in the fan, and points the fan at them.
void narrow(Fan& fan, CrowdStore& store);

/// The same in twice the digits, for a line that is straight but for rounding.
void narrow_finely(Fan& fan, CrowdStore& store);

}  // namespace standoff
