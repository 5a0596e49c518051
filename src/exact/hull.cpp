#include "exact/hull.h"

#include <algorithm>
#include <span>

#include "exact/predicates.h"

namespace standoff {
namespace {

/// Appends to `kept` those of `points` that may be hull corners to the right of a → b, in the
/// manner of quickhull. Rounding only picks the apex; a point is dropped by an exact test.
void keep_outer(const Vec2& a, const Vec2& b, std::span<Vec2> points, int depth,
                std::vector<Vec2>& kept) {
  constexpr std::size_t kFewEnoughToSort = 16;
  if (points.size() <= kFewEnoughToSort || depth == 0) {
    kept.insert(kept.end(), points.begin(), points.end());
    return;
  }
  Vec2 apex = points[0];
  double furthest = 0;
  for (const Vec2& p : points) {
    const double distance = cross(p - a, b - a);
    if (distance > furthest) furthest = distance, apex = p;
  }
  kept.push_back(apex);
  const auto right_of = [](const Vec2& from, const Vec2& to) {
    return [from, to](const Vec2& p) { return orientation(from, to, p) < 0; };
  };
  const auto first = std::partition(points.begin(), points.end(), right_of(a, apex));
  const auto second = std::partition(first, points.end(), right_of(apex, b));
  keep_outer(a, apex, {points.begin(), first}, depth - 1, kept);
  keep_outer(apex, b, {first, second}, depth - 1, kept);
}

}  // namespace

std::vector<Vec2> convex_hull(std::vector<Vec2> points) {
  if (points.empty()) return points;
  const auto less = [](const Vec2& a, const Vec2& b) { return lexicographically_less(a, b); };
  const auto [least, greatest] = std::ranges::minmax(points, less);
  if (least == greatest) return {least};

  const auto on_side = [a = least, b = greatest](int side) {
    return [=](const Vec2& p) { return orientation(a, b, p) == side; };
  };
  const auto below = std::partition(points.begin(), points.end(), on_side(-1));
  const auto above = std::partition(below, points.end(), on_side(1));
  constexpr int kMaxDepth = 8;
  std::vector<Vec2> outer = {least, greatest};
  keep_outer(least, greatest, {points.begin(), below}, kMaxDepth, outer);
  keep_outer(greatest, least, {below, above}, kMaxDepth, outer);

  std::ranges::sort(outer, less);
  std::vector<Vec2> hull;
  for (int pass = 0; pass < 2; ++pass) {
    const std::size_t start = hull.size();
    for (const Vec2& p : outer) {
      while (hull.size() >= start + 2 && orientation(hull[hull.size() - 2], hull.back(), p) <= 0) {
        hull.pop_back();
      }
      hull.push_back(p);
    }
    hull.pop_back();
    std::ranges::reverse(outer);
  }
  return hull;
}

}  // namespace standoff
