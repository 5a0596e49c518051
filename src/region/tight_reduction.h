#pragma once

#include <optional>

#include "solve/cutting/reduction_stack.h"

namespace standoff {

/// Tracing a level through a problem costs as much as some hundred passes over it. This many
/// customers are traced in about the time that one more reduction would take to plan.
inline constexpr std::size_t kCheapToTrace = 1500;

/// A reduction for the leaders within `reach` of `centre` that lose `level` or more, made from the
/// smallest problem of the stack that covers them. It is reduced again for as long as the finer
/// bins shrink it. Empty if the first reduction would keep more than about `most` customers.
[[nodiscard]] std::optional<ReducedProblem> tight_reduction(const ReductionStack& stack,
                                                            const ApproxSite& centre, double reach,
                                                            Mass level, std::size_t most,
                                                            Work& work);

}  // namespace standoff
