#include "restricted/deep_cut.h"

#include <algorithm>
#include <bit>

#include "exact/predicates.h"

namespace standoff {
namespace {

/// A double's leading bits are a logarithmic scale, which needs no guess at the depths' range.
constexpr int kDroppedBits = 47;
constexpr std::int64_t kBuckets = std::int64_t{72} << (52 - kDroppedBits);
/// The first few buckets share those who are not taken, so that no sum waits for the one before.
constexpr std::int64_t kSpare = 4;

/// Error bound: a depth or a pivot takes under ten roundings of its terms.
constexpr double kRounding = roundings(32);

std::int64_t key_of(double depth) { return std::bit_cast<std::int64_t>(depth) >> kDroppedBits; }

/// A depth that customers of weight `need` reach, but for the site's own error. None exceeds
/// `most`.
double depth_reached(const WeightedPoints& points, const ApproxSite& site, const Vec2& towards,
                     double most, Mass need) {
  const std::int64_t first_key = key_of(most) - (kBuckets - 1);
  std::vector<Mass> masses(kBuckets);
  for (std::size_t i = 0; i < points.size; ++i) {
    const Vec2 offset = site.offset(points.at(i));
    const double depth = dot(towards, offset) - site.gamma - kRounding * taxicab(offset);
    const std::int64_t bucket = key_of(depth) - first_key;
    masses[std::clamp(bucket, static_cast<std::int64_t>(i) % kSpare, kBuckets - 1)] +=
        points.mass(i);
  }
  for (std::int64_t bucket = kBuckets - 1; bucket >= kSpare && first_key + bucket > 0; --bucket) {
    need -= masses[bucket];
    if (need <= 0) return std::bit_cast<double>((first_key + bucket) << kDroppedBits);
  }
  return 0;
}

}  // namespace

std::optional<ConeCut> deep_cut(const ReducedProblem& problem, const ApproxSite& site,
                                Ticks direction, Mass level) {
  const Sector* const sector = problem.sector_holding(direction);
  if (sector == nullptr) return std::nullopt;
  const Vec2 towards = unit(direction_at(direction));
  const double most = 2 / site.scale;
  // Those who became constants are taken as far as the reduction reaches.
  double depth = std::min(problem.room(site), most);
  if (level > sector->base) {
    depth =
        std::min(depth, depth_reached(sector->points, site, towards, most, level - sector->base));
  }
  // It also covers the roundings in the pivot below.
  const double error_bound =
      2 * site.error + Ball::kSmall + kRounding * (depth + site.gamma + taxicab(site.high));
  if (!(depth > 4 * error_bound)) return std::nullopt;
  const Normal normal = Normal::along(direction_at(direction));
  return ConeCut{site.high + (site.low + (site.gamma + depth - error_bound) * towards), normal,
                 normal, level};
}

}  // namespace standoff
