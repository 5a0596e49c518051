#include "restricted/cover.h"

#include <algorithm>

#include "exact/predicates.h"
#include "restricted/clipped_segment.h"
#include "restricted/segment_filter.h"
#include "standoff/errors.h"

namespace standoff {
namespace {

/// A direction in the cone cut's cone whose tangent excludes the site, as the cone cut does.
RationalVec excluding_direction(const ConeCut& cone, const RealVec& site, const Real& gamma) {
  if (!cone.arc_excludes(site, gamma)) {
    const RealVec to_pivot = vec_cast<Real>(cone.pivot) - site;
    const Normal hardest = cone.hardest_direction(to_double(to_pivot));
    for (const Normal& normal : {hardest == cone.to ? cone.to : cone.from, cone.to, cone.from}) {
      if (cone.tangent_excludes(normal, site, gamma)) return normal.exact<mpq_class>();
    }
  }
  const RealVec to_pivot = vec_cast<Real>(cone.pivot) - site;
  const Real spare = 1 - gamma / length(to_pivot);
  // Narrower and narrower cones round the way to the pivot, until one keeps half the depth.
  constexpr double kFirstSpread = 0x1p-8;
  for (Real spread = kFirstSpread;; spread = mpq_class((spread * spread).exact().rational())) {
    const RealVec aside = spread * turned(to_pivot);
    RationalVec found = integer_direction_between(to_pivot - aside, to_pivot + aside);
    if (spread * spread < spare && cone.cone_holds(vec_cast<Real>(found))) return found;
  }
}

/// The cone cuts that exclude the site, the most decisive first: just that one unless `all`.
std::vector<const ConeCut*> excluding_cones(std::span<const ConeCut> cones, const RealVec& site,
                                            const Real& gamma, bool all) {
  const Vec2 at = to_double(site);
  std::vector<std::pair<double, const ConeCut*>> ranked;
  for (const ConeCut& cone : cones) {
    const Vec2 to_pivot = cone.pivot - at;
    ranked.emplace_back(-dot(unit(cone.hardest_direction(to_pivot).approx()), to_pivot), &cone);
  }
  std::ranges::sort(ranked);
  std::vector<const ConeCut*> found;
  for (std::size_t k = 0; k < ranked.size() && (all || found.empty()); ++k) {
    if (ranked[k].second->excludes(site, gamma)) found.push_back(ranked[k].second);
  }
  if (found.empty()) throw InternalError("an allowed site was neither tried nor ruled out");
  return found;
}

}  // namespace

Directions covering_directions(const Market& market, const Instance& instance,
                               std::span<const Segment> segments, std::span<const ConeCut> cones,
                               const Vec2& origin, Work& work) {
  Directions directions;
  std::vector<Vec2> pivots;
  SegmentFilter filter(market, segments, instance, origin);
  while (!filter.empty()) {
    const std::size_t segment = filter.nearest();
    ClippedSegment piece(market, segments[segment], instance.gamma);
    bool is_left = true;
    for (std::size_t k = directions.size(); is_left && k-- > 0;) {
      is_left = piece.clip(pivots[k], vec_cast<Real>(directions[k]));
    }
    // Tangents of an arc that touches the segment would close in on that point for ever.
    constexpr int kPatience = 24;
    for (int step = 0; is_left; ++step) {
      work.report("building the proof");
      const RealVec site = piece.middle();
      for (const ConeCut* cone : excluding_cones(cones, site, instance.gamma, step >= kPatience)) {
        const RationalVec& d =
            directions.emplace_back(primitive(excluding_direction(*cone, site, instance.gamma)));
        pivots.push_back(cone->pivot);
        is_left = piece.clip(cone->pivot, vec_cast<Real>(d));
        filter.clip(cone->pivot, d);
      }
    }
    filter.drop(segment);
  }
  const auto less = [](const RationalVec& a, const RationalVec& b) {
    return lexicographically_less(a, b);
  };
  std::ranges::sort(directions, less);
  directions.erase(std::unique(directions.begin(), directions.end()), directions.end());
  return directions;
}

}  // namespace standoff
