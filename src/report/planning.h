#pragma once

// The results of standoff/planning.h, in words and as scenes.

#include <span>

#include "io/places.h"
#include "report/answer.h"

namespace standoff::report {

[[nodiscard]] std::string region_summary(const RegionResult& result, const io::Dataset& market);
/// `row` is that of the place that holds the leader.
[[nodiscard]] std::string restricted_summary(const RestrictedResult& result,
                                             const io::Places& places, std::size_t row,
                                             const io::Dataset& market);
[[nodiscard]] std::string ranking_summary(const Ranking& result, const io::Columns& columns,
                                          const io::Dataset& market);
[[nodiscard]] std::string protection_summary(const Protection& result, const io::Dataset& market);
[[nodiscard]] std::string curve_summary(const Curve& result, const io::Dataset& market);

/// How one group of `solve --by` came out.
struct GroupLine {
  std::string name;
  std::int64_t customers = 0;
  /// Empty where the group could not be solved.
  std::optional<Site> leader;
  const io::Plane* plane = nullptr;
};
[[nodiscard]] std::string groups_summary(std::span<const GroupLine> groups,
                                         std::string_view column);

/// A "region" for each, the widest first, and a "region_centre".
void add_regions(std::vector<Feature>& features, std::span<const Region> regions,
                 const io::Plane& plane);
/// A "free_leader", and a "zone", "road" or "candidate" for each place. `row` holds the leader.
void add_places(std::vector<Feature>& features, const RestrictedResult& result,
                const io::Places& places, std::size_t row, const io::Plane& plane);
/// A "candidate" for each site, best first, with its rank and its follower.
void add_ranking(std::vector<Feature>& features, const Ranking& result, const io::Columns& columns,
                 const io::Plane& plane);
/// A "curve_point" at the best site for each distance.
[[nodiscard]] std::vector<Feature> curve_features(const Curve& result, const io::Plane& plane);

}  // namespace standoff::report
