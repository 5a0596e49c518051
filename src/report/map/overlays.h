#pragma once

// What a map shows beyond the answer's own features.

#include "report/formats.h"

namespace standoff::report::map {

/// "optimal_region" and "contour", where one leader faces the follower and the features lack them.
/// Where that leader is not a best one, also "free_leader".
[[nodiscard]] std::vector<Feature> best_sites(const Answer& answer, const WriteOptions& options);

/// "best_angles" and "wedge" for the reply to a given leader, and "yolk" for a protected majority.
/// `across` is the width of the market.
[[nodiscard]] std::vector<Feature> constructions(const Answer& answer, double across);

}  // namespace standoff::report::map
