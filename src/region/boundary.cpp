// Clips a box by every tangent and then by every arc. The cone cuts' cones do not overlap, so the
// constraints have one order round the boundary, and the corner that a new constraint is likeliest
// to cut off is the one between its neighbours in that order. Edges of no length stay until the
// end, which makes a point or a segment no special case.

#include "region/boundary.h"

#include <algorithm>
#include <bit>
#include <map>

#include "exact/curves.h"
#include "standoff/errors.h"

namespace standoff {
namespace {

struct Constraint {
  enum Part : std::uint8_t { kBox, kFrom, kArc, kTo };
  const ConeCut* cone;
  Part part;

  [[nodiscard]] bool is_arc() const { return part == kArc; }
  [[nodiscard]] const Normal& normal() const { return part == kTo ? cone->to : cone->from; }
};

int quadrant_of(const Vec2& d) {
  if (d.x > 0 && d.y >= 0) return 0;
  if (d.y > 0) return 1;
  return d.x < 0 ? 2 : 3;
}

class Clipper {
 public:
  Clipper(const Instance& instance, std::span<const ConeCut> cones, const Vec2& origin)
      : gamma_(instance.gamma), approx_gamma_(gamma_.to_double()), origin_(origin) {
    std::vector<std::size_t> box;
    auto cone = cones.begin();
    Vec2 axis = {1, 0};
    for (int quadrant = 0; quadrant < 4; ++quadrant, axis = turned(axis)) {
      box_[quadrant] = {quadrant < 2 ? instance.box.least : instance.box.greatest,
                        Normal::along(axis), Normal::along(axis)};
      box.push_back(constraints_.size());
      constraints_.push_back({&box_[quadrant], Constraint::kBox});
      for (; cone != cones.end() && quadrant_of(cone->from.approx()) == quadrant; ++cone) {
        const Constraint& last = constraints_.back();
        if (last.part == Constraint::kBox || last.normal() != cone->from ||
            is_on_tick(cone->from)) {
          constraints_.push_back({&*cone, Constraint::kFrom});
        }
        if (gamma_.sign() > 0) constraints_.push_back({&*cone, Constraint::kArc});
        constraints_.push_back({&*cone, Constraint::kTo});
      }
    }
    for (std::size_t k = 0; k < 4; ++k) {
      corners_[box[k]] = *meeting(constraints_[box[(k + 3) % 4]], constraints_[box[k]]);
    }
  }

  std::vector<ExactEdge> run(Work& work) {
    for (const bool arcs : {false, true}) {
      // Coarse to fine, so that few corners are made only to be cut off again.
      for (std::size_t stride = std::bit_floor(constraints_.size()); stride > 0; stride /= 2) {
        for (std::size_t k = stride; k < constraints_.size(); k += 2 * stride) {
          if (constraints_[k].part != Constraint::kBox && constraints_[k].is_arc() == arcs)
            clip_by(k);
          if (k / (2 * stride) % 64 == 0) work.check();
        }
      }
    }
    std::vector<ExactEdge> edges;
    for (auto corner = corners_.begin(); corner != corners_.end(); ++corner) {
      if (corner->second.point == after(corner)->second.point) continue;
      const Constraint& constraint = constraints_[corner->first];
      edges.push_back({corner->second.point,
                       constraint.is_arc() ? std::optional(constraint.cone->pivot) : std::nullopt});
    }
    if (edges.empty()) edges.push_back({corners_.begin()->second.point, std::nullopt});
    return edges;
  }

 private:
  struct Corner {
    RealVec point;
    /// From the origin.
    Vec2 offset;
    double error_bound = 0;
  };
  /// For each constraint on the boundary, where its edge starts.
  using Corners = std::map<std::size_t, Corner>;

  /// Where two of a reduction's sectors meet, their pivots need not share a tangent.
  static bool is_on_tick(const Normal& normal) { return normal.a == Vec2{}; }

  Corners::iterator after(Corners::iterator at) {
    return ++at == corners_.end() ? corners_.begin() : at;
  }
  Corners::iterator before(Corners::iterator at) {
    return std::prev(at == corners_.begin() ? corners_.end() : at);
  }

  [[nodiscard]] Corner corner_at(RealVec point) const {
    const Ball x = point.x.ball() - origin_.x;
    const Ball y = point.y.ball() - origin_.y;
    return {std::move(point),
            {x.high, y.high},
            x.radius + y.radius + 0x1p-48 * (std::abs(x.high) + std::abs(y.high) + approx_gamma_)};
  }

  [[nodiscard]] bool excludes(const Constraint& constraint, const Corner& corner) const {
    const Vec2 pivot = constraint.cone->pivot - origin_;
    const Vec2 to_pivot = pivot - corner.offset;
    const Normal normal =
        constraint.is_arc() ? constraint.cone->hardest_direction(to_pivot) : constraint.normal();
    const Vec2 d = normal.approx();
    const double size = std::sqrt(dot(d, d));
    const double shortfall = dot(d, to_pivot) / size - approx_gamma_;
    const double error_bound =
        corner.error_bound + 0x1p-48 * (std::abs(pivot.x) + std::abs(pivot.y));
    if (size > 0x1p-400 && std::abs(shortfall) > error_bound + 0x1p-400) return shortfall > 0;
    return constraint.is_arc() ? constraint.cone->arc_excludes(corner.point, gamma_)
                               : constraint.cone->tangent_excludes(normal, corner.point, gamma_);
  }

  [[nodiscard]] Line line_of(const Constraint& constraint) const {
    const RealVec d = constraint.normal().exact<Real>();
    const Real offset = dot(d, vec_cast<Real>(constraint.cone->pivot));
    if (constraint.part == Constraint::kBox) return {d, offset - 2 * gamma_ - 1};
    return {d, gamma_.sign() == 0 ? offset : offset - gamma_ * length(d)};
  }

  [[nodiscard]] Circle circle_of(const Constraint& constraint) const {
    return {vec_cast<Real>(constraint.cone->pivot), gamma_};
  }

  /// Where the boundary, going counter-clockwise, would leave `from` for `to`.
  [[nodiscard]] std::optional<Corner> meeting(const Constraint& from, const Constraint& to) const {
    std::vector<RealVec> points;
    if (from.is_arc() == to.is_arc()) {
      points = from.is_arc() ? crossings(circle_of(from), circle_of(to))
                             : crossings(line_of(from), line_of(to));
    } else {
      const Constraint& straight = from.is_arc() ? to : from;
      const Circle circle = circle_of(from.is_arc() ? from : to);
      const RealVec d = straight.normal().exact<Real>();
      if (straight.part != Constraint::kBox &&
          dot(d, circle.centre - vec_cast<Real>(straight.cone->pivot)).sign() == 0) {
        return corner_at(circle.centre - gamma_ / length(d) * d);
      }
      // These come in the order of the normal's left, and an edge runs to its right.
      points = crossings(line_of(straight), circle);
      if (straight.part == from.part) std::ranges::reverse(points);
    }
    if (points.empty()) return std::nullopt;
    return corner_at(std::move(points.back()));
  }

  void clip_by(std::size_t index) {
    const Constraint& constraint = constraints_[index];
    auto first = corners_.upper_bound(index);
    if (first == corners_.end()) first = corners_.begin();
    if (!excludes(constraint, first->second)) return;
    // The corners from `first` to `last` are cut off.
    auto last = first;
    while (before(first) != last && excludes(constraint, before(first)->second))
      first = before(first);
    if (before(first) == last) return keep_middle_of_an_edge(index);
    while (excludes(constraint, after(last)->second)) last = after(last);

    std::optional<Corner> start = meeting(constraints_[before(first)->first], constraint);
    std::optional<Corner> end = meeting(constraint, constraints_[last->first]);
    if (!start || !end) throw InternalError("a region's constraints do not meet");
    while (first != last) corners_.erase(std::exchange(first, after(first)));
    last->second = std::move(*end);
    corners_[index] = std::move(*start);
  }

  /// For an arc that cuts off every corner.
  void keep_middle_of_an_edge(std::size_t index) {
    for (auto corner = corners_.begin(); corner != corners_.end(); ++corner) {
      const std::size_t edge = corner->first;
      const std::optional<Corner> leaving = meeting(constraints_[edge], constraints_[index]);
      const RealVec& from = corner->second.point;
      const RealVec& to = after(corner)->second.point;
      // On the edge's line or circle, just its own points see its ends at an obtuse angle.
      if (!leaving || dot(from - leaving->point, to - leaving->point).sign() >= 0) continue;
      corners_ = {{edge, *meeting(constraints_[index], constraints_[edge])}, {index, *leaving}};
      return;
    }
    throw InternalError("a region that holds a site came out empty");
  }

  const Real gamma_;
  const double approx_gamma_;
  const Vec2 origin_;
  std::array<ConeCut, 4> box_;
  std::vector<Constraint> constraints_;
  Corners corners_;
};

}  // namespace

std::vector<ExactEdge> boundary_of(const Instance& instance, std::span<const ConeCut> cones,
                                   const Vec2& origin, Work& work) {
  return Clipper(instance, cones, origin).run(work);
}

}  // namespace standoff
