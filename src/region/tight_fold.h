#pragma once

#include <optional>

#include "solve/cutting/lens.h"

namespace standoff {

/// Tracing a level through a view costs as much as some hundred passes over it. This many customers
/// are traced in about the time that one more fold would take to plan.
inline constexpr std::size_t kCheapToTrace = 1500;

/// A fold for the leaders within `reach` of `centre` that lose `level` or more, made from the
/// smallest view of the lens that covers them. It is folded again for as long as the finer bins
/// shrink it. Empty if the first fold would keep more than about `most` customers.
[[nodiscard]] std::optional<View> tight_fold(const Lens& lens, const Aim& centre, double reach,
                                             Mass level, std::size_t most, Work& work);

}  // namespace standoff
