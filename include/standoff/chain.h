#pragma once

// The rival's best reply to several outlets at once (docs/chains.md).

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "standoff/errors.h"
#include "standoff/market.h"
#include "standoff/options.h"
#include "standoff/result.h"
#include "standoff/shapes.h"

namespace standoff {

/// The most sites that one call lists.
inline constexpr int kMaxTop = 1000;

enum class ChainMethod {
  kCells,  ///< Branch and bound over cells, with an exact finish.
  kSweep,  ///< A sweep around every circle, in O(n² log n): the reference.
};

/// The method's name in the command and in results: "cells" or "sweep".
[[nodiscard]] std::string_view chain_method_name(ChainMethod method);
[[nodiscard]] std::optional<ChainMethod> chain_method_named(std::string_view name);

/// A view of the existing outlets, and of where the new site may be. The arrays must outlive the
/// call that takes it, and none that is given may be empty.
struct Chain {
  std::span<const Point> outlets{};
  /// The new site lies in one of these polygons, or on its boundary.
  std::optional<std::span<const Polygon>> within{};
  /// The new site is one of these.
  std::optional<std::span<const Point>> among{};
  /// A customer uses no outlet or site that is further. Exactly this far is near enough.
  std::optional<double> max_travel{};
};

struct ChainSearch {
  ChainMethod method = ChainMethod::kCells;
  /// How many sites to list. Each is the best that is at least `apart` from those before it.
  int top = 1;
  /// Must be above 0 for more than one site, unless the sites are chosen `among` listed ones.
  double apart = 0;
};

struct OutletLoss {
  /// An index into `Chain::outlets`. A customer with several nearest outlets counts for the first.
  std::size_t outlet = 0;
  Weight weight;
};

/// A new site, and what it takes if it is the only one to open.
struct ChainSite : Site {
  /// The first of the nearest outlets, and the distance to it.
  std::size_t nearest_outlet = 0;
  double nearest_distance = 0;
  /// The outlets that lose weight, by most lost and then by index.
  std::vector<OutletLoss> losses;
  /// Its index into `Chain::among`, where that is given.
  std::optional<std::size_t> listed;
  /// The part of `weight` that has no outlet within `Chain::max_travel`. The rest is in `losses`.
  Weight from_unserved{};
};

struct ChainResult : Totals {
  double min_distance = 0;
  std::string method;
  double apart = 0;
  /// Best first. Empty if no site is allowed. After the first, only sites that take something.
  std::vector<ChainSite> sites;
  Counts counts;
};

/// The site at least `options.min_distance` from every outlet that takes the most weight. It takes
/// the customers within `chain.max_travel` who are strictly nearer to it than to any outlet.
/// `options.method` is not used.
[[nodiscard]] ChainResult respond_to_chain(const Customers& customers, const Chain& chain,
                                           const Options& options = {},
                                           const ChainSearch& search = {});

/// Checks exactly that each site is allowed and takes what it claims, but not that it is the best.
/// R is the result's, not that of `options`.
[[nodiscard]] Verdict verify(const Customers& customers, const Chain& chain,
                             const ChainResult& result, const Options& options = {});

/// For each customer, 1 if it is within `max_travel` of `site` and strictly nearer to it than to
/// every outlet, else 0.
[[nodiscard]] std::vector<std::uint8_t> chain_site_wins(const Customers& customers,
                                                        std::span<const Point> outlets,
                                                        const Site& site,
                                                        std::optional<double> max_travel = {});

}  // namespace standoff
