// Clips a box by every tangent and then by every arc. The cone cuts' cones do not overlap, so the
// walls have one order round the boundary, and the corner that a new wall is likeliest to cut off
// is the one between its neighbours in that order. Sides of no length stay until the end, which
// makes a point or a segment no special case.

#include "region/boundary.h"

#include <algorithm>
#include <bit>
#include <map>

#include "exact/curves.h"
#include "standoff/errors.h"

namespace standoff {
namespace {

struct Wall {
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
      box.push_back(walls_.size());
      walls_.push_back({&box_[quadrant], Wall::kBox});
      for (; cone != cones.end() && quadrant_of(cone->from.approx()) == quadrant; ++cone) {
        const Wall& last = walls_.back();
        if (last.part == Wall::kBox || last.normal() != cone->from || is_on_tick(cone->from)) {
          walls_.push_back({&*cone, Wall::kFrom});
        }
        if (gamma_.sign() > 0) walls_.push_back({&*cone, Wall::kArc});
        walls_.push_back({&*cone, Wall::kTo});
      }
    }
    for (std::size_t k = 0; k < 4; ++k) {
      corners_[box[k]] = *meeting(walls_[box[(k + 3) % 4]], walls_[box[k]]);
    }
  }

  std::vector<Border> run(Work& work) {
    for (const bool arcs : {false, true}) {
      // Coarse to fine, so that few corners are made only to be cut off again.
      for (std::size_t stride = std::bit_floor(walls_.size()); stride > 0; stride /= 2) {
        for (std::size_t k = stride; k < walls_.size(); k += 2 * stride) {
          if (walls_[k].part != Wall::kBox && walls_[k].is_arc() == arcs) clip_by(k);
          if (k / (2 * stride) % 64 == 0) work.check();
        }
      }
    }
    std::vector<Border> sides;
    for (auto corner = corners_.begin(); corner != corners_.end(); ++corner) {
      if (corner->second.point == after(corner)->second.point) continue;
      const Wall& wall = walls_[corner->first];
      sides.push_back(
          {corner->second.point, wall.is_arc() ? std::optional(wall.cone->pivot) : std::nullopt});
    }
    if (sides.empty()) sides.push_back({corners_.begin()->second.point, std::nullopt});
    return sides;
  }

 private:
  struct Corner {
    RealVec point;
    /// From the origin.
    Vec2 offset;
    double error_bound = 0;
  };
  /// For each wall on the boundary, where its side starts.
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

  [[nodiscard]] bool excludes(const Wall& wall, const Corner& corner) const {
    const Vec2 pivot = wall.cone->pivot - origin_;
    const Vec2 to_pivot = pivot - corner.offset;
    const Normal normal = wall.is_arc() ? wall.cone->hardest_direction(to_pivot) : wall.normal();
    const Vec2 d = normal.approx();
    const double size = std::sqrt(dot(d, d));
    const double shortfall = dot(d, to_pivot) / size - approx_gamma_;
    const double error_bound =
        corner.error_bound + 0x1p-48 * (std::abs(pivot.x) + std::abs(pivot.y));
    if (size > 0x1p-400 && std::abs(shortfall) > error_bound + 0x1p-400) return shortfall > 0;
    return wall.is_arc() ? wall.cone->arc_excludes(corner.point, gamma_)
                         : wall.cone->tangent_excludes(normal, corner.point, gamma_);
  }

  [[nodiscard]] Line line_of(const Wall& wall) const {
    const RealVec d = wall.normal().exact<Real>();
    const Real offset = dot(d, vec_cast<Real>(wall.cone->pivot));
    if (wall.part == Wall::kBox) return {d, offset - 2 * gamma_ - 1};
    return {d, gamma_.sign() == 0 ? offset : offset - gamma_ * length(d)};
  }

  [[nodiscard]] Circle circle_of(const Wall& wall) const {
    return {vec_cast<Real>(wall.cone->pivot), gamma_};
  }

  /// Where the boundary, going counter-clockwise, would leave `from` for `to`.
  [[nodiscard]] std::optional<Corner> meeting(const Wall& from, const Wall& to) const {
    std::vector<RealVec> points;
    if (from.is_arc() == to.is_arc()) {
      points = from.is_arc() ? crossings(circle_of(from), circle_of(to))
                             : crossings(line_of(from), line_of(to));
    } else {
      const Wall& straight = from.is_arc() ? to : from;
      const Circle circle = circle_of(from.is_arc() ? from : to);
      const RealVec d = straight.normal().exact<Real>();
      if (straight.part != Wall::kBox &&
          dot(d, circle.centre - vec_cast<Real>(straight.cone->pivot)).sign() == 0) {
        return corner_at(circle.centre - gamma_ / length(d) * d);
      }
      // These come in the order of the normal's left, and a side runs to its right.
      points = crossings(line_of(straight), circle);
      if (straight.part == from.part) std::ranges::reverse(points);
    }
    if (points.empty()) return std::nullopt;
    return corner_at(std::move(points.back()));
  }

  void clip_by(std::size_t index) {
    const Wall& wall = walls_[index];
    auto first = corners_.upper_bound(index);
    if (first == corners_.end()) first = corners_.begin();
    if (!excludes(wall, first->second)) return;
    // The corners from `first` to `last` are cut off.
    auto last = first;
    while (before(first) != last && excludes(wall, before(first)->second)) first = before(first);
    if (before(first) == last) return keep_middle_of_a_side(index);
    while (excludes(wall, after(last)->second)) last = after(last);

    std::optional<Corner> start = meeting(walls_[before(first)->first], wall);
    std::optional<Corner> end = meeting(wall, walls_[last->first]);
    if (!start || !end) throw InternalError("a region's walls do not meet");
    while (first != last) corners_.erase(std::exchange(first, after(first)));
    last->second = std::move(*end);
    corners_[index] = std::move(*start);
  }

  /// For an arc that cuts off every corner.
  void keep_middle_of_a_side(std::size_t index) {
    for (auto corner = corners_.begin(); corner != corners_.end(); ++corner) {
      const std::size_t side = corner->first;
      const std::optional<Corner> leaving = meeting(walls_[side], walls_[index]);
      const RealVec& from = corner->second.point;
      const RealVec& to = after(corner)->second.point;
      // On the side's line or circle, just its own points see its ends at an obtuse angle.
      if (!leaving || dot(from - leaving->point, to - leaving->point).sign() >= 0) continue;
      corners_ = {{side, *meeting(walls_[index], walls_[side])}, {index, *leaving}};
      return;
    }
    throw InternalError("a region that holds a site came out empty");
  }

  const Real gamma_;
  const double approx_gamma_;
  const Vec2 origin_;
  std::array<ConeCut, 4> box_;
  std::vector<Wall> walls_;
  Corners corners_;
};

}  // namespace

std::vector<Border> boundary_of(const Instance& instance, std::span<const ConeCut> cones,
                                const Vec2& origin, Work& work) {
  return Clipper(instance, cones, origin).run(work);
}

}  // namespace standoff
