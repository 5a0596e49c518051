#include "solve/cutting/rational_polygon.h"

#include <algorithm>

#include "solve/cutting/polygon.h"

namespace standoff {
namespace {

/// Tuned: the bits to which γ|d| is rounded. A thinner polygon is left to exact corners.
constexpr int kBits = 192;

RationalVec rounded_down(const RationalVec& point, const mpq_class& step) {
  return {floor_of(point.x / step) * step, floor_of(point.y / step) * step};
}

}  // namespace

RationalPolygon::RationalPolygon(const Instance& instance) : gamma_(instance.gamma) {
  const mpq_class gamma = gamma_.exact().rational();
  const RationalVec low = vec_cast<mpq_class>(instance.box.least) - RationalVec{gamma, gamma};
  const RationalVec high = vec_cast<mpq_class>(instance.box.greatest) + RationalVec{gamma, gamma};
  corners_ = {low, {high.x, low.y}, high, {low.x, high.y}};
}

void RationalPolygon::cut(const Vec2& pivot, const RationalVec& normal) {
  const Real back = gamma_.sign() == 0 ? Real() : gamma_ * length(vec_cast<Real>(normal));
  const mpq_class bound = dot(normal, vec_cast<mpq_class>(pivot)) - back.exact().approximate(kBits);
  clip<mpq_class>(corners_, {normal, 0, bound}, 0);
}

bool RationalPolygon::holds(const RationalVec& point) const {
  for (std::size_t i = 0; i < corners_.size(); ++i) {
    const RationalVec edge = corners_[(i + 1) % corners_.size()] - corners_[i];
    if (sgn(cross(edge, point - corners_[i])) < 0) return false;
  }
  return true;
}

std::optional<RealVec> RationalPolygon::middle(std::span<const ConeCut> cones) {
  // The latest cone cuts tend to cut the most.
  for (std::size_t k = cones.size(); k-- > cones_seen_;) {
    cut(cones[k].pivot, cones[k].from.exact<mpq_class>());
    cut(cones[k].pivot, cones[k].to.exact<mpq_class>());
  }
  cones_seen_ = cones.size();

  constexpr int kMostRounds = 8;
  for (int round = 0; round < kMostRounds; ++round) {
    const std::optional<RationalVec> centre = centre_of_gravity<mpq_class>(corners_);
    if (!centre) break;
    // A point with few digits, at most an eighth of the way from the centre to the edge.
    mpq_class step = mpq_class(1) << 400;
    while (step > abs(corners_[0].x - centre->x) + abs(corners_[0].y - centre->y)) step >>= 4;
    const mpq_class finest = step >> (kBits / 2);
    while (step > finest &&
           !holds(*centre + mpq_class(8) * (rounded_down(*centre, step) - *centre))) {
      step >>= 4;
    }
    if (step <= finest) break;
    const RationalVec point = rounded_down(*centre, step);
    const RealVec site = vec_cast<Real>(point);
    const auto against = std::ranges::find_if(
        cones, [&](const ConeCut& cone) { return cone.excludes(site, gamma_); });
    if (against == cones.end()) return site;
    if (!against->arc_excludes(site, gamma_)) break;
    cut(against->pivot, vec_cast<mpq_class>(against->pivot) - point);
  }
  corners_.clear();
  return std::nullopt;
}

}  // namespace standoff
