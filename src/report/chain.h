#pragma once

// A reply to a chain in words and in shapes.

#include "questions/chain/json.h"
#include "report/answer.h"

namespace standoff::report {

[[nodiscard]] std::string chain_summary(const ChainResult& result, const io::ChainData& chain,
                                        const io::Dataset& market, int sites_asked_for);

/// The best site as "follower" with its "market_boundary", each later one as "runner_up", every
/// "outlet", the "exclusion_circle" of those near a site, and each "zone" or "candidate".
[[nodiscard]] std::vector<Feature> chain_features(const ChainResult& result,
                                                  const io::ChainData& chain,
                                                  const io::Dataset& market);

}  // namespace standoff::report
