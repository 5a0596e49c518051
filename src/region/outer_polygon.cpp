#include "region/outer_polygon.h"

#include <algorithm>
#include <cassert>

namespace standoff {

void OuterPolygon::add_tangent(const Sector& sector, Ticks tick) {
  if (tangents_.contains(tick)) return;
  const Vec2 d = direction_at(tick);
  const Vec2 pivot =
      pivot_of({Normal::along(d), Normal::along(d), sector.points, level_ - sector.base});
  if (tangents_.empty()) origin_ = pivot;
  const double offset = dot(d, pivot - origin_) - problem_.instance->gamma.ball().high * length(d);
  const auto added = tangents_.emplace(tick, Tangent{pivot, offset}).first;
  if (drop_if_redundant(added)) return;
  while (added != tangents_.begin() && drop_if_redundant(std::prev(added))) {
  }
  while (std::next(added) != tangents_.end() && drop_if_redundant(std::next(added))) {
  }
}

// Within a quadrant, a direction's coordinates are linear in its tick.
bool OuterPolygon::drop_if_redundant(Tangents::iterator tangent) {
  if (tangent == tangents_.begin() || std::next(tangent) == tangents_.end()) return false;
  const auto& [from, before] = *std::prev(tangent);
  const auto& [to, after] = *std::next(tangent);
  const double part = static_cast<double>(tangent->first - from) / static_cast<double>(to - from);
  if (tangent->second.offset > before.offset + part * (after.offset - before.offset)) return false;
  tangents_.erase(tangent);
  return true;
}

std::vector<TickSpan> OuterPolygon::pieces_that_matter(const Sector& sector, int parts) {
  const Instance& instance = *problem_.instance;
  assert(tangents_.begin()->first <= sector.from &&
         tangents_.rbegin()->first >= sector.from + sector.width);
  const auto& [from, first] = *std::prev(tangents_.upper_bound(sector.from));
  const auto& [to, last] = *tangents_.lower_bound(sector.from + sector.width);

  // The corner c has d·c = d·pivot − γ|d| for both tangents.
  const Vec<Ball> a = vec_cast<Ball>(direction_at(from));
  const Vec<Ball> b = vec_cast<Ball>(direction_at(to));
  const Vec<Ball> pivot = vec_cast<Ball>(first.pivot);
  const Ball& gamma = instance.gamma.ball();
  const Ball along_a = -gamma * sqrt(dot(a, a));
  const Ball along_b = dot(b, vec_cast<Ball>(last.pivot) - pivot) - gamma * sqrt(dot(b, b));
  const Vec<Ball> corner =
      pivot + Ball(1) / cross(a, b) * (along_b * turned(a) - along_a * turned(b));
  // The histogram covers a disc with the true corner strictly inside, so that the cuts which are
  // left out are met with room to spare. Only that makes it safe to leave them all out at once.
  const double reach = 2 * (corner.x.spread() + corner.y.spread()) + Ball::kSmall;
  if (!(reach < instance.box.diagonal())) return pieces_of(sector, parts);

  problem_.sectors = {sector};
  const Histogram upper(problem_, ApproxSite(instance, {corner.x.high, corner.y.high}), reach,
                        Certainty::kPossibly, work_);
  return pieces_of(sector, parts, &upper, level_);
}

}  // namespace standoff
