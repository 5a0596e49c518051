#pragma once

// Turns the end of a search into a proof that no site is better: two or three integer vectors that
// sum to zero, with Σ t(d) > γ Σ |d| (see docs/model.md). There are three ways, cheapest first.

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "solve/cutting/cone_cut.h"

namespace standoff {

using Directions = std::vector<RationalVec>;

/// From best replies that plainly surround the leader: the paper's strong centroid.
[[nodiscard]] std::optional<Directions> refute_by_replies(const Reply& reply, const RealVec& site,
                                                          const Instance& instance);

/// From three cuts, if they really have no common point.
[[nodiscard]] std::optional<Directions> refute_by_cuts(const std::array<TangentCut, 3>& cuts,
                                                       const Real& gamma);

/// From cone cuts that are known to have no common point. They must start with `bounding_cones`.
[[nodiscard]] Directions refute_by_cones(std::span<const ConeCut> cones, const Real& gamma,
                                         Work& work);

}  // namespace standoff
