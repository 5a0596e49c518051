#include "restricted/cover.h"

#include <algorithm>

#include "exact/predicates.h"
#include "restricted/piece.h"
#include "restricted/sieve.h"
#include "standoff/errors.h"

namespace standoff {
namespace {

/// A direction in the cap's cone whose tangent excludes the site, as the cap does.
RationalVec excluding_direction(const Cap& cap, const RealVec& site, const Real& gamma) {
  if (!cap.arc_excludes(site, gamma)) {
    const RealVec to_pivot = vec_cast<Real>(cap.pivot) - site;
    const Normal hardest = cap.hardest_direction(to_double(to_pivot));
    for (const Normal& normal : {hardest == cap.to ? cap.to : cap.from, cap.to, cap.from}) {
      if (cap.tangent_excludes(normal, site, gamma)) return normal.exact<mpq_class>();
    }
  }
  const RealVec to_pivot = vec_cast<Real>(cap.pivot) - site;
  const Real spare = 1 - gamma / length(to_pivot);
  // Narrower and narrower cones round the way to the pivot, until one keeps half the depth.
  for (Real spread = 0x1p-8;; spread = mpq_class((spread * spread).exact().rational())) {
    const RealVec aside = spread * turned(to_pivot);
    RationalVec found = integer_direction_between(to_pivot - aside, to_pivot + aside);
    if (spread * spread < spare && cap.cone_holds(vec_cast<Real>(found))) return found;
  }
}

/// The caps that exclude the site, the most decisive first: just that one unless `all`.
std::vector<const Cap*> excluding_caps(std::span<const Cap> caps, const RealVec& site,
                                       const Real& gamma, bool all) {
  const Vec2 at = to_double(site);
  std::vector<std::pair<double, const Cap*>> ranked;
  for (const Cap& cap : caps) {
    const Vec2 to_pivot = cap.pivot - at;
    ranked.emplace_back(-dot(unit(cap.hardest_direction(to_pivot).rough()), to_pivot), &cap);
  }
  std::ranges::sort(ranked);
  std::vector<const Cap*> found;
  for (std::size_t k = 0; k < ranked.size() && (all || found.empty()); ++k) {
    if (ranked[k].second->excludes(site, gamma)) found.push_back(ranked[k].second);
  }
  if (found.empty()) throw InternalError("an allowed site was neither tried nor ruled out");
  return found;
}

}  // namespace

Directions covering_directions(const Market& market, const Game& game,
                               std::span<const Stretch> stretches, std::span<const Cap> caps,
                               const Vec2& origin, Work& work) {
  Directions directions;
  std::vector<Vec2> pivots;
  Sieve sieve(market, stretches, game, origin);
  while (!sieve.empty()) {
    const std::size_t stretch = sieve.nearest();
    Piece piece(market, stretches[stretch], game.gamma);
    bool is_left = true;
    for (std::size_t k = directions.size(); is_left && k-- > 0;) {
      is_left = piece.clip(pivots[k], vec_cast<Real>(directions[k]));
    }
    // Tangents of an arc that touches the stretch would close in on that point for ever.
    constexpr int kPatience = 24;
    for (int step = 0; is_left; ++step) {
      work.report("building the proof");
      const RealVec site = piece.middle();
      for (const Cap* cap : excluding_caps(caps, site, game.gamma, step >= kPatience)) {
        const RationalVec& d =
            directions.emplace_back(primitive(excluding_direction(*cap, site, game.gamma)));
        pivots.push_back(cap->pivot);
        is_left = piece.clip(cap->pivot, vec_cast<Real>(d));
        sieve.clip(cap->pivot, d);
      }
    }
    sieve.drop(stretch);
  }
  const auto less = [](const RationalVec& a, const RationalVec& b) {
    return lexicographically_less(a, b);
  };
  std::ranges::sort(directions, less);
  directions.erase(std::unique(directions.begin(), directions.end()), directions.end());
  return directions;
}

}  // namespace standoff
