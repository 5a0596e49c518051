#pragma once

#include "call.h"
#include "questions/question.h"

namespace standoff::python {

/// Serves the page until KeyboardInterrupt, and returns the answer that was shown last. The
/// request's hooks must be those of `call`.
[[nodiscard]] report::Answer explore_until_interrupted(Call& call,
                                                       const questions::Request& request);

}  // namespace standoff::python
