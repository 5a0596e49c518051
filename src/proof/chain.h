#pragma once

#include "standoff/chain.h"

namespace standoff {

/// Throws InputError unless the outlets, the zone and the listed sites are usable.
void check_chain(const Chain& chain);

}  // namespace standoff
