// Floating point only proposes here, so every constant is tuned. Each site is then checked exactly.

#include "plan/plane/placing.h"

#include "chain/settle.h"

namespace standoff::plan::plane {
namespace {

/// Enough steps of the ellipsoid method to find a place a millionth as wide as the smallest disc.
constexpr int kEllipsoidSteps = 120;
/// Three walls fix the roomiest point, and are seldom among the last of this many to be found.
constexpr std::size_t kMostWalls = 16;
/// Rounding may use this part of a site's room, along each axis.
constexpr double kPartForRounding = 0.4;
/// A zone's inside is probed this part of the smallest disc away from an edge.
constexpr double kProbe = 0x1p-20;

double size_of(const Vec2& a) { return std::sqrt(dot(a, a)); }

/// A disc or a half-plane that the site must stay in.
struct Wall {
  /// The centre, or a point of the edge.
  Vec2 point;
  /// 0 for a half-plane.
  double radius = 0;
  Vec2 inwards{};

  [[nodiscard]] double room(const Vec2& at) const {
    return radius > 0 ? radius - size_of(at - point) : dot(at - point, inwards);
  }
  [[nodiscard]] Vec2 towards_room(const Vec2& at) const {
    return radius > 0 ? point - at : inwards;
  }
};

struct Room {
  Vec2 centre;
  double radius = -INFINITY;
};

const Wall& nearest_wall(std::span<const Wall> walls, const Vec2& at) {
  const Wall* nearest = walls.data();
  double least = INFINITY;
  for (const Wall& wall : walls) {
    const double room = wall.room(at);
    if (room < least) std::tie(least, nearest) = std::pair(room, &wall);
  }
  return *nearest;
}

/// The largest circle within the walls, by the ellipsoid method. The first wall is a disc.
Room largest_circle(std::span<const Wall> walls) {
  Room best;
  Vec2 at = walls[0].point;
  // The ellipse around `at`, as the rows of a symmetric matrix.
  Vec2 first = {walls[0].radius * walls[0].radius, 0};
  Vec2 second = {0, first.x};
  for (int step = 0; step < kEllipsoidSteps; ++step) {
    const Wall& wall = nearest_wall(walls, at);
    if (wall.room(at) > best.radius) best = {at, wall.room(at)};
    const Vec2 slope = wall.towards_room(at);
    const Vec2 image = {dot(first, slope), dot(second, slope)};
    if (!(dot(image, slope) > 0)) break;
    const Vec2 move = 1 / std::sqrt(dot(image, slope)) * image;
    at = at + 1.0 / 3 * move;
    first = 4.0 / 3 * (first - 2.0 / 3 * move.x * move);
    second = 4.0 / 3 * (second - 2.0 / 3 * move.y * move);
  }
  return best;
}

/// Stands in for each fence near `start` by its tangent, so that the room is convex.
void add_fences(const chain::Limits& limits, const Vec2& start, double reach,
                std::vector<Wall>& walls) {
  const auto fences = limits.narrow(limits.fences(), {start, {2 * reach, 2 * reach}});
  if (!fences) return;
  for (const chain::KeepOut* circle : fences->circles) {
    const Vec2 outwards = unit(start - circle->centre.approx);
    walls.push_back(
        {circle->centre.approx + std::sqrt(circle->squared_radius) * outwards, 0, outwards});
  }
  const double probe = kProbe * reach;
  for (const chain::Edge* edge : fences->edges) {
    const Vec2 from = edge->from.approx;
    const Vec2 along = edge->to.approx - from;
    if (along == Vec2{}) continue;
    const Vec2 foot =
        from + std::clamp(dot(start - from, along) / dot(along, along), 0.0, 1.0) * along;
    Vec2 inwards = start - foot;
    if (size_of(inwards) < probe) {
      inwards = unit(turned(along));
      if (!limits.zone_holds(vec_cast<Real>(foot + probe * inwards))) inwards = -inwards;
    }
    walls.push_back({foot, 0, unit(inwards)});
  }
}

/// Few of the walls bind, so they are added one at a time, each the nearest to the last centre.
Room room_in(const chain::Discs& discs, const chain::Limits& limits, const Vec2& start) {
  std::vector<Wall> walls;
  walls.reserve(discs.all().size() + limits.fences().size());
  for (std::size_t i = 0; i < discs.all().size(); ++i) {
    walls.push_back({discs.all()[i].centre, std::sqrt(discs.all()[i].squared_radius)});
  }
  std::vector<Wall> binding = {std::ranges::min(walls, {}, &Wall::radius)};
  if (binding[0].radius == 0) return {start};
  add_fences(limits, start, binding[0].radius, walls);
  for (;;) {
    const Room room = largest_circle(binding);
    const Wall& wall = nearest_wall(walls, room.centre);
    if (!(wall.room(room.centre) < room.radius) || binding.size() == kMostWalls) {
      return {room.centre, wall.room(room.centre)};
    }
    binding.push_back(wall);
  }
}

}  // namespace

std::optional<Chosen> place_site(const Territory& territory, const Digits& digits,
                                 const chain::Hunt& hunt) {
  const chain::Best& best = hunt.best;
  if (best.listed) return territory.chosen(*best.listed);
  const chain::Anchor start(best.site);
  const chain::Discs taken = hunt.discs.only(hunt.discs.rows_holding(start, best.inwards));
  const auto takings = [&](const Point& point) {
    const chain::Anchor site = territory.anchor({point});
    return hunt.limits.allows(site) ? taken.mass_at(taken.all(), site) : 0;
  };
  const Room room = room_in(taken, hunt.limits, start.approx);
  if (room.radius > 0) {
    const Point point = digits.roundest(room.centre, kPartForRounding * room.radius);
    if (takings(point) == best.mass) return Chosen{{point}};
  }
  const Site site = chain::settle(territory.market(),
                                  {taken, hunt.limits, hunt.work, hunt.may_touch_outlet, best});
  if (digits.allow(site)) return Chosen{{Point{site.x, site.y}, {}, site.exact}};

  std::vector<Point> points = digits.lattice_around(start.approx);
  if (room.radius > 0)
    std::ranges::copy(digits.lattice_around(room.centre), std::back_inserter(points));
  const Point point = std::ranges::max(points, {}, takings);
  return takings(point) > 0 ? std::optional(Chosen{{point}}) : std::nullopt;
}

}  // namespace standoff::plan::plane
