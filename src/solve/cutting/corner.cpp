#include "solve/cutting/corner.h"

#include <algorithm>

namespace standoff {

Corner::Corner(const Instance& instance, int side)
    : gamma_(instance.gamma), side_(side), used_(bounding_cones(instance)) {
  for (const ConeCut& cone : used_) {
    if (cone.from.approx().x * cone.from.approx().y == 0) add_tangent(cone, cone.from);
  }
  const Real outwards = side * gamma_;
  point_ = vec_cast<Real>(side < 0 ? instance.box.least : instance.box.greatest) +
           RealVec{outwards, outwards};
}

void Corner::add_tangent(const ConeCut& cone, const Normal& normal) {
  const RealVec d = normal.exact<Real>();
  walls_.push_back(
      {cone, normal, Line{d, dot(d, vec_cast<Real>(cone.pivot)) - gamma_ * length(d)}});
}

void Corner::move_onto_walls_from(std::size_t first_new) {
  struct Candidate {
    RealVec point;
    /// It lies on these by construction, which spares an exact tie.
    std::size_t wall;
    std::size_t other_wall;
  };
  std::vector<Candidate> candidates;
  for (std::size_t i = first_new; i < walls_.size(); ++i) {
    if (const Circle* circle = std::get_if<Circle>(&walls_[i].curve)) {
      candidates.push_back({circle->centre + RealVec{side_ * gamma_, 0}, i, i});
    }
    for (std::size_t j = 0; j < i; ++j) {
      const auto meet = [](const auto& a, const auto& b) { return crossings(a, b); };
      for (RealVec& point : std::visit(meet, walls_[i].curve, walls_[j].curve)) {
        candidates.push_back({std::move(point), i, j});
      }
    }
  }
  point_.reset();
  for (const auto& [point, wall, other_wall] : candidates) {
    bool allowed = true;
    for (std::size_t k = walls_.size(); allowed && k-- > 0;) {
      if (k == wall || k == other_wall) continue;
      const Wall& test = walls_[k];
      allowed = test.normal ? !test.cone.tangent_excludes(*test.normal, point, gamma_)
                            : !test.cone.arc_excludes(point, gamma_);
    }
    if (allowed && (!point_ || (side_ < 0 ? lexicographically_less(point, *point_)
                                          : lexicographically_less(*point_, point)))) {
      point_ = point;
    }
  }
}

const std::optional<RealVec>& Corner::within(std::span<const ConeCut> cones, Work& work) {
  for (std::size_t k = 0; point_ && k < cones.size();) {
    const ConeCut& cone = cones[k++];
    const std::size_t first_new = walls_.size();
    if (cone.tangent_excludes(cone.from, *point_, gamma_)) {
      add_tangent(cone, cone.from);
    } else if (cone.tangent_excludes(cone.to, *point_, gamma_)) {
      add_tangent(cone, cone.to);
    } else if (cone.arc_excludes(*point_, gamma_)) {
      // An arc bounds a convex set only together with its tangents.
      add_tangent(cone, cone.from);
      add_tangent(cone, cone.to);
      walls_.push_back({cone, std::nullopt, Circle{vec_cast<Real>(cone.pivot), gamma_}});
    } else {
      continue;
    }
    work.check();
    used_.push_back(cone);
    move_onto_walls_from(first_new);
    k = 0;
  }
  return point_;
}

}  // namespace standoff
