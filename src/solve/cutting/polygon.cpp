#include "solve/cutting/polygon.h"

#include <algorithm>
#include <vector>

namespace standoff {
namespace {

void clip(std::vector<Vec2>& polygon, const Row<double>& row, double z,
          std::vector<Vec2>& scratch) {
  const auto inside = [&](const Vec2& p) { return dot(row.normal, p) + row.rate * z - row.bound; };
  if (std::ranges::all_of(polygon, [&](const Vec2& p) { return inside(p) >= 0; })) return;
  scratch.clear();
  Vec2 a = polygon.back();
  for (const Vec2& b : polygon) {
    const double from = inside(a);
    const double to = inside(b);
    if ((from < 0) != (to < 0)) {
      // Measured from the nearer end, which loses fewer digits.
      scratch.push_back(std::abs(from) < std::abs(to) ? a + from / (from - to) * (b - a)
                                                      : b + to / (to - from) * (a - b));
    }
    if (to >= 0) scratch.push_back(b);
    a = b;
  }
  polygon.swap(scratch);
}

Vec2 centre_of_gravity(const std::vector<Vec2>& polygon) {
  Vec2 moment;
  double area = 0;
  for (std::size_t i = 2; i < polygon.size(); ++i) {
    const Vec2 a = polygon[i - 1] - polygon[0];
    const Vec2 b = polygon[i] - polygon[0];
    const double part = std::abs(cross(a, b));
    moment = moment + part * (a + b);
    area += part;
  }
  return area > 0 ? polygon[0] + 1 / (3 * area) * moment : polygon[0];
}

}  // namespace

std::optional<Extent> extent_of(const Box& box, std::span<const Row<double>> rows, double z) {
  if (!(box.least.x < box.greatest.x && box.least.y < box.greatest.y)) return std::nullopt;
  std::vector<Vec2> polygon = {
      box.least, {box.greatest.x, box.least.y}, box.greatest, {box.least.x, box.greatest.y}};
  std::vector<Vec2> scratch;
  // The latest rows tend to cut the most.
  for (auto row = rows.rbegin(); row != rows.rend(); ++row) {
    clip(polygon, *row, z, scratch);
    if (polygon.empty()) return std::nullopt;
  }
  Extent extent = {centre_of_gravity(polygon), 0};
  for (const Vec2& corner : polygon) {
    extent.radius = std::max(extent.radius, length(corner - extent.centre));
  }
  return extent;
}

Vec2 leap(std::span<const Row<double>> rows, const Vec2& from, const Vec2& centre, double limit) {
  if (from == centre) return centre;
  const Vec2 onwards = unit(centre - from);
  for (const Row<double>& row : rows) {
    const double closing = -dot(row.normal, onwards);
    if (closing > 0) limit = std::min(limit, (dot(row.normal, centre) - row.bound) / closing);
  }
  return centre + 0.75 * std::max(limit, 0.0) * onwards;
}

}  // namespace standoff
