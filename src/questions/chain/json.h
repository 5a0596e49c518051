#pragma once

// Replies to a chain, to JSON and back. docs/chains.md describes the format.

#include "io/json/result_json.h"
#include "standoff/chain.h"

namespace standoff::io {

/// What a Chain views, in the market's plane, with the files' own columns.
struct ChainData {
  std::vector<Point> outlets;
  std::optional<std::vector<Polygon>> within;
  std::optional<std::vector<Point>> among;
  Columns outlet_columns;
  Columns site_columns;

  [[nodiscard]] Chain view() const;
};

/// With `lists_sites`, all sites are given as `sites`, beside the best as `follower`.
[[nodiscard]] Json chain_json(const ChainResult& result, const ChainData& chain,
                              const Dataset& market, bool lists_sites);

[[nodiscard]] ChainData saved_chain(const Saved& document);
/// The objects that hold the result's sites, best first.
[[nodiscard]] std::vector<Saved> saved_chain_sites(const Saved& document);
[[nodiscard]] ChainResult saved_chain_result(const Saved& document);

}  // namespace standoff::io
