#pragma once

#include <span>

#include "region/boundary.h"
#include "standoff/planning.h"

namespace standoff {

/// The region with these edges in the user's plane, whose sites keep at least `kept`.
[[nodiscard]] Region measured(const Market& market, const Instance& instance,
                              std::span<const ExactEdge> edges, Mass kept, Work& work);

}  // namespace standoff
