#pragma once

// What a search for the rival's site has found so far. The sites that take a set of customers form
// an open set, so the best place may be a limit of sites rather than a site.

#include <optional>

#include "market/weighted_points.h"

namespace standoff::chain {

/// The best allowed site that a search has found.
struct Best {
  /// Negative while there is none.
  Mass mass = -1;
  RealVec site;
  /// If set, it is not `site` that takes `mass`, but all points a short step from it this way.
  std::optional<RealVec> inwards{};
  /// No other point near it is known to be allowed. Such a site may not be printable, so it gives
  /// way to any other that takes as much.
  bool isolated = false;
  /// Where sites are chosen from a list: which one this is.
  std::optional<std::size_t> listed{};

  [[nodiscard]] bool yields_to(Mass other) const {
    return other > mass || (other == mass && isolated);
  }
};

}  // namespace standoff::chain
