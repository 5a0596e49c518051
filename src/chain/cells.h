#pragma once

#include "chain/sweep.h"

namespace standoff::chain {

/// The default method: branch and bound over square cells, with an exact finish.
void search_by_cells(Hunt& hunt);

}  // namespace standoff::chain
