#include "solve/cutting/polygon.h"

#include <algorithm>
#include <vector>

namespace standoff {

template <class Number>
void clip(std::vector<Vec<Number>>& polygon, const Row<Number>& row, const Number& z) {
  using std::abs;
  const auto inside = [&](const Vec<Number>& p) -> Number {
    return dot(row.normal, p) + row.rate * z - row.bound;
  };
  if (std::ranges::all_of(polygon, [&](const Vec<Number>& p) { return inside(p) >= 0; })) return;
  std::vector<Vec<Number>> kept;
  kept.reserve(polygon.size() + 1);
  Vec<Number> a = polygon.back();
  for (const Vec<Number>& b : polygon) {
    const Number from = inside(a);
    const Number to = inside(b);
    if ((from < 0) != (to < 0)) {
      // Measured from the nearer end, which loses fewer digits.
      kept.push_back(abs(from) < abs(to) ? a + Number(from / (from - to)) * (b - a)
                                         : b + Number(to / (to - from)) * (a - b));
    }
    if (to >= 0) kept.push_back(b);
    a = b;
  }
  polygon = std::move(kept);
}

template <class Number>
std::optional<Vec<Number>> centre_of_gravity(std::span<const Vec<Number>> polygon) {
  using std::abs;
  Vec<Number> moment;
  Number area = 0;
  for (std::size_t i = 2; i < polygon.size(); ++i) {
    const Vec<Number> a = polygon[i - 1] - polygon[0];
    const Vec<Number> b = polygon[i] - polygon[0];
    const Number part = abs(cross(a, b));
    moment = moment + part * (a + b);
    area += part;
  }
  if (!(area > 0)) return std::nullopt;
  return polygon[0] + Number(1 / (3 * area)) * moment;
}

template void clip(std::vector<Vec2>&, const Row<double>&, const double&);
template void clip(std::vector<RationalVec>&, const Row<mpq_class>&, const mpq_class&);
template std::optional<RationalVec> centre_of_gravity(std::span<const RationalVec>);

SearchWindow SearchWindow::round(const Vec2& centre, const TrustRegion& trust) {
  const Vec2 along = trust.radius * trust.axis();
  return {centre, trust.span + along, turned(along)};
}

std::vector<Vec2> SearchWindow::corners() const {
  return {centre - along - across, centre + along - across, centre + along + across,
          centre - along + across};
}

std::array<Row<double>, 4> SearchWindow::sides() const {
  const auto side = [this](const Vec2& inwards) {
    return Row<double>{unit(inwards), 1, dot(unit(inwards), centre - inwards)};
  };
  return {side(along), side(-along), side(across), side(-across)};
}

std::optional<Extent> extent_of(std::vector<Vec2> polygon, std::span<const Row<double>> rows,
                                double z) {
  // The latest rows tend to cut the most.
  for (auto row = rows.rbegin(); row != rows.rend(); ++row) clip(polygon, *row, z);
  if (polygon.empty()) return std::nullopt;
  Extent extent = {centre_of_gravity<double>(polygon).value_or(polygon[0]), 0, {}, 0};
  for (const Vec2& corner : polygon) {
    const double distance = length(corner - extent.centre);
    if (distance > extent.radius) extent = {extent.centre, distance, corner - extent.centre, 0};
  }
  if (extent.radius == 0) return extent;
  const Vec2 along = unit(extent.longest);
  for (const Vec2& corner : polygon) {
    extent.half_width = std::max(extent.half_width, std::abs(cross(along, corner - extent.centre)));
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
  // Tuned: stopping short leaves room for a cut from the far side.
  constexpr double kMostOfTheWay = 0.75;
  return centre + kMostOfTheWay * std::max(limit, 0.0) * onwards;
}

}  // namespace standoff
