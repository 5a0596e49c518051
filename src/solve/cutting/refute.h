#pragma once

// Three ways to the directions of a proof: integer vectors that sum to zero, with
// Σ t(d) > γ Σ |d|.

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "solve/cutting/cap.h"

namespace standoff {

using Directions = std::vector<RationalVec>;

/// From best replies that plainly surround the leader: the paper's strong centroid.
[[nodiscard]] std::optional<Directions> refute_by_replies(const Reply& reply, const RealVec& site,
                                                          const Game& game);

/// From three cuts, if they really have no common point.
[[nodiscard]] std::optional<Directions> refute_by_cuts(const std::array<Cut, 3>& cuts,
                                                       const Real& gamma);

/// From caps that are known to have no common point. They must start with `bounding_caps`.
[[nodiscard]] Directions refute_by_caps(std::span<const Cap> caps, const Real& gamma, Work& work);

}  // namespace standoff
