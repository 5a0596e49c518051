// Clips a box by every tangent and then by every arc. The cones do not overlap, so the
// limits have one order round the boundary, and the corner that a new limit is likeliest
// to cut off is the one between its neighbours in that order. Edges of no length stay until the
// end, which makes a point or a segment no special case.

#include "region/boundary.h"

#include <algorithm>
#include <bit>
#include <map>

#include "exact/curves.h"
#include "exact/predicates.h"
#include "standoff/errors.h"

namespace standoff {
namespace {

/// An error bound on how far a corner falls short of a limit, relative to γ plus the taxicab
/// offsets of the corner and the pivot. In units of 2^-53, the offsets and their difference are off
/// by 2, the direction and its length by 4, the product and quotient by 3 and γ by 3. Choosing the
/// wrong end of an arc's cone adds at most 10. This is 32.
constexpr double kShortfallError = 0x1p-48;
/// Needed for exactness: a shorter direction or shortfall than this may have underflowed.
constexpr double kLeastLength = 0x1p-400;

/// An edge of the first box, or one of a cone cut's two tangents, or its arc.
struct Limit {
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
      box.push_back(limits_.size());
      limits_.push_back({&box_[quadrant], Limit::kBox});
      for (; cone != cones.end() && quadrant_of(cone->from.approx()) == quadrant; ++cone) {
        const Limit& last = limits_.back();
        if (last.part == Limit::kBox || last.normal() != cone->from || is_on_tick(cone->from)) {
          limits_.push_back({&*cone, Limit::kFrom});
        }
        if (gamma_.sign() > 0) limits_.push_back({&*cone, Limit::kArc});
        limits_.push_back({&*cone, Limit::kTo});
      }
    }
    for (std::size_t k = 0; k < 4; ++k) {
      corners_[box[k]] = *meeting(limits_[box[(k + 3) % 4]], limits_[box[k]]);
    }
  }

  std::vector<ExactEdge> run(Work& work) {
    constexpr std::size_t kClipsPerCheck = 64;  // Tuned: the caller's hook may be slow.
    for (const bool arcs : {false, true}) {
      // Coarse to fine, so that few corners are made only to be cut off again.
      for (std::size_t stride = std::bit_floor(limits_.size()); stride > 0; stride /= 2) {
        for (std::size_t k = stride; k < limits_.size(); k += 2 * stride) {
          if (limits_[k].part != Limit::kBox && limits_[k].is_arc() == arcs) clip_by(k);
          if (k / (2 * stride) % kClipsPerCheck == 0) work.check();
        }
      }
    }
    std::vector<ExactEdge> edges;
    for (auto corner = corners_.begin(); corner != corners_.end(); ++corner) {
      if (corner->second.point == after(corner)->second.point) continue;
      const Limit& limit = limits_[corner->first];
      edges.push_back({corner->second.point, std::nullopt});
      if (limit.is_arc()) edges.back().pivot = limit.cone->pivot;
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
  /// For each limit on the boundary, where its edge starts.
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
    const double rounding = kShortfallError * (taxicab({x.high, y.high}) + approx_gamma_);
    return {std::move(point), {x.high, y.high}, x.radius + y.radius + rounding};
  }

  [[nodiscard]] bool excludes(const Limit& limit, const Corner& corner) const {
    const Vec2 pivot = limit.cone->pivot - origin_;
    const Vec2 to_pivot = pivot - corner.offset;
    const Normal normal = limit.is_arc() ? limit.cone->hardest_direction(to_pivot) : limit.normal();
    const Vec2 d = normal.approx();
    const double size = std::sqrt(dot(d, d));
    const double shortfall = dot(d, to_pivot) / size - approx_gamma_;
    const double error_bound = corner.error_bound + kShortfallError * taxicab(pivot) + kLeastLength;
    if (size > kLeastLength && std::abs(shortfall) > error_bound) return shortfall > 0;
    return limit.is_arc() ? limit.cone->arc_excludes(corner.point, gamma_)
                          : limit.cone->tangent_excludes(normal, corner.point, gamma_);
  }

  [[nodiscard]] Line line_of(const Limit& limit) const {
    const RealVec d = limit.normal().exact<Real>();
    const Real offset = dot(d, vec_cast<Real>(limit.cone->pivot));
    if (limit.part == Limit::kBox) return {d, offset - 2 * gamma_ - 1};
    return {d, gamma_.sign() == 0 ? offset : offset - gamma_ * length(d)};
  }

  [[nodiscard]] Circle circle_of(const Limit& limit) const {
    return {vec_cast<Real>(limit.cone->pivot), gamma_};
  }

  /// Where the boundary, going counter-clockwise, would leave `from` for `to`.
  [[nodiscard]] std::optional<Corner> meeting(const Limit& from, const Limit& to) const {
    std::vector<RealVec> points;
    if (from.is_arc() == to.is_arc()) {
      points = from.is_arc() ? crossings(circle_of(from), circle_of(to))
                             : crossings(line_of(from), line_of(to));
    } else {
      const Limit& straight = from.is_arc() ? to : from;
      const Circle circle = circle_of(from.is_arc() ? from : to);
      const RealVec d = straight.normal().exact<Real>();
      if (straight.part != Limit::kBox &&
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
    const Limit& limit = limits_[index];
    auto first = corners_.upper_bound(index);
    if (first == corners_.end()) first = corners_.begin();
    if (!excludes(limit, first->second)) return;
    // The corners from `first` to `last` are cut off.
    auto last = first;
    while (before(first) != last && excludes(limit, before(first)->second)) first = before(first);
    if (before(first) == last) return keep_middle_of_an_edge(index);
    while (excludes(limit, after(last)->second)) last = after(last);

    std::optional<Corner> start = meeting(limits_[before(first)->first], limit);
    std::optional<Corner> end = meeting(limit, limits_[last->first]);
    if (!start || !end) throw InternalError("a region's limits do not meet");
    while (first != last) corners_.erase(std::exchange(first, after(first)));
    last->second = std::move(*end);
    corners_[index] = std::move(*start);
  }

  /// For an arc that cuts off every corner.
  void keep_middle_of_an_edge(std::size_t index) {
    for (auto corner = corners_.begin(); corner != corners_.end(); ++corner) {
      const std::size_t edge = corner->first;
      const std::optional<Corner> leaving = meeting(limits_[edge], limits_[index]);
      const RealVec& from = corner->second.point;
      const RealVec& to = after(corner)->second.point;
      // On the edge's line or circle, just its own points see its ends at an obtuse angle.
      if (!leaving || dot(from - leaving->point, to - leaving->point).sign() >= 0) continue;
      corners_ = {{edge, *meeting(limits_[index], limits_[edge])}, {index, *leaving}};
      return;
    }
    throw InternalError("a region that holds a site came out empty");
  }

  const Real gamma_;
  const double approx_gamma_;
  const Vec2 origin_;
  std::array<ConeCut, 4> box_;
  std::vector<Limit> limits_;
  Corners corners_;
};

}  // namespace

std::vector<ExactEdge> boundary_of(const Instance& instance, std::span<const ConeCut> cones,
                                   const Vec2& origin, Work& work) {
  return Clipper(instance, cones, origin).run(work);
}

}  // namespace standoff
