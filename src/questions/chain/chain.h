#pragma once

// The parts of `respond --outlets`. docs/chains.md describes its JSON.

#include "io/json/result_json.h"
#include "report/answer.h"
#include "standoff/chain.h"

namespace standoff::questions {

/// What a Chain views, in the market's plane, with the files' own columns.
struct ChainData {
  std::vector<Point> outlets;
  std::optional<std::vector<Polygon>> within;
  std::optional<std::vector<Point>> among;
  std::optional<double> max_travel;
  io::Columns outlet_columns;
  io::Columns site_columns;

  [[nodiscard]] Chain view() const;
};

/// With `lists_sites`, all sites are given as `sites`, beside the best as `follower`.
[[nodiscard]] io::Json chain_json(const ChainResult& result, const ChainData& chain,
                                  const io::Dataset& market, bool lists_sites);

[[nodiscard]] ChainData saved_chain(const io::Saved& document);
/// The objects that hold the result's sites, best first.
[[nodiscard]] std::vector<io::Saved> saved_chain_sites(const io::Saved& document);
[[nodiscard]] ChainResult saved_chain_result(const io::Saved& document);

/// Gives the answer its headline, facts, details and warnings.
void describe_chain(report::Answer& answer, const ChainResult& result, const ChainData& chain,
                    const io::Dataset& market, int sites_asked_for);

/// The best site as "follower" with its "market_boundary", each later one as "runner_up", every
/// "outlet", the "exclusion_circle" of those near a site, and each "zone" or "candidate".
[[nodiscard]] std::vector<report::Feature> chain_features(const ChainResult& result,
                                                          const ChainData& chain,
                                                          const io::Dataset& market);

}  // namespace standoff::questions
