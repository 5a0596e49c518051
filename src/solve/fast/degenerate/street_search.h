#pragma once

// A search in one dimension, for a market whose optimum lies on a street.

#include <optional>

#include "solve/cutting/search.h"

namespace standoff {

/// At R = 0 a step off a street loses all of its customers at once. That cliff often holds the
/// optimum, defeats estimates, and ties them all in every sweep. This searches along it alone.
///
/// Empty unless a street is found and holds the whole optimal region. The stack must have no
/// reductions, and those that it gains with an optimum are valid only for sites on the street.
[[nodiscard]] std::optional<Optimum> search_street(ReductionStack& stack, Work& work);

}  // namespace standoff
