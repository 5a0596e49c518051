#pragma once

// The default search for the rival's best site. It splits the plane into squares, drops those that
// cannot beat the best site so far, and sweeps exactly the few that splitting does not decide.

#include "chain/sweep.h"

namespace standoff::chain {

/// The default method: branch and bound over square cells, with an exact finish.
void search_by_cells(Hunt& hunt);

}  // namespace standoff::chain
