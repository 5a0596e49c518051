#include "market/allowed.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace standoff {
namespace {

void check_point(const Point& point, std::string_view kind, std::size_t index) {
  if (std::abs(point.x) <= kMaxCoordinate && std::abs(point.y) <= kMaxCoordinate) return;
  throw InputError(fmt::format("{} {} has the point ({}, {}); give finite numbers within ±{}", kind,
                               index + 1, point.x, point.y, kMaxCoordinate));
}

[[noreturn]] void refuse_none(std::string_view kind) {
  throw InputError(fmt::format("there are no {}s; give at least one", kind));
}

template <class Visit>
void each_segment(const Point& site, Visit visit) {
  visit(site, site);
}

template <class Visit>
void each_segment(const Polyline& line, Visit visit) {
  if (line.size() == 1) visit(line[0], line[0]);
  for (std::size_t i = 1; i < line.size(); ++i) visit(line[i - 1], line[i]);
}

template <class Visit>
void each_segment(const Polygon& polygon, Visit visit) {
  for (const std::vector<Point>& ring : polygon.rings) {
    each_segment(ring, visit);
    if (!ring.empty() && ring.back() != ring.front()) visit(ring.back(), ring.front());
  }
}

template <class Shape>
bool holds(const Market& market, const ApproxPlane& approx, const Shape& shape,
           const RealVec& point, const Vec2& at) {
  constexpr bool kHasInside = std::is_same_v<Shape, Polygon>;
  const auto is_below = [](double a, double b) {
    return b - a > roundings(32) * (std::abs(a) + std::abs(b)) + Ball::kSmall;
  };
  bool is_on = false;
  bool is_inside = false;
  each_segment(shape, [&](const Point& from, const Point& to) {
    const Vec2 p = approx(from);
    const Vec2 q = approx(to);
    if (is_below(std::max(p.y, q.y), at.y) || is_below(at.y, std::min(p.y, q.y)) ||
        is_below(std::max(p.x, q.x), at.x) || (!kHasInside && is_below(at.x, std::min(p.x, q.x)))) {
      return;
    }
    const RealVec a = market.to_plane(from) - point;
    const RealVec b = market.to_plane(to) - point;
    const int turn = cross(a, b).sign();
    is_on = is_on || (turn == 0 && dot(a, b).sign() <= 0);
    // Counts the sides that cross the ray towards positive x.
    const int rise = static_cast<int>(b.y.sign() > 0) - static_cast<int>(a.y.sign() > 0);
    if (rise * turn > 0) is_inside = !is_inside;
  });
  return is_on || (is_inside && kHasInside);
}

}  // namespace

std::vector<Segment> segments_of(const Allowed& allowed) {
  const std::string_view kind = std::array{"polygon", "line", "site"}[allowed.index()];
  std::vector<Segment> segments;
  const auto add_all = [&](const auto& shapes) {
    std::size_t count = 0;
    for (const auto& shape : shapes)
      each_segment(shape, [&](const Point&, const Point&) { ++count; });
    segments.reserve(count);
    for (std::size_t owner = 0; owner < shapes.size(); ++owner) {
      each_segment(shapes[owner], [&](const Point& from, const Point& to) {
        for (const Point& end : {from, to}) check_point(end, kind, owner);
        segments.push_back({from, to, owner});
      });
    }
  };
  std::visit(add_all, allowed);
  if (segments.empty()) refuse_none(kind);
  return segments;
}

void check_points(std::span<const Point> points, std::string_view kind) {
  if (points.empty()) refuse_none(kind);
  for (std::size_t i = 0; i < points.size(); ++i) check_point(points[i], kind, i);
}

void check_chain(const Chain& chain) {
  check_points(chain.outlets, "outlet");
  if (chain.among) check_points(*chain.among, "listed site");
  if (chain.within) static_cast<void>(segments_of(*chain.within));
}

std::optional<std::size_t> holder_of(const Market& market, const Allowed& allowed,
                                     const RealVec& point) {
  const ApproxPlane approx(market);
  const Vec2 at = to_double(point);
  const auto first = [&](const auto& shapes) -> std::optional<std::size_t> {
    for (std::size_t owner = 0; owner < shapes.size(); ++owner) {
      if (holds(market, approx, shapes[owner], point, at)) return owner;
    }
    return std::nullopt;
  };
  return std::visit(first, allowed);
}

}  // namespace standoff
