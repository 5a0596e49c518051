#pragma once

// Makes a plan easier to use without making it worse: it drops the sites that add nothing, and
// moves each of the others away from the edge of the places that are as good, to a point with few
// digits.

#include "plan/plane/board.h"

namespace standoff::plan::plane {

/// `guess` steers it, and `prove` has the last word. If either throws, `best` is left whole.
void polish(Trial& best, const Board& board, const Judge& guess, const Judge& prove);

}  // namespace standoff::plan::plane
