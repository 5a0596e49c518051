#include "plan/plane/directions.h"

#include <algorithm>
#include <utility>

namespace standoff::plan::plane {
namespace {

/// Angles are measured along the square |x| + |y| = 1, which orders them with no trigonometry.
constexpr double kFullTurn = 4;

double angle_of(const Vec2& direction) {
  const double x = direction.x / (std::abs(direction.x) + std::abs(direction.y));
  return direction.y >= 0 ? 1 - x : 3 + x;
}

Vec2 direction_at(double angle) {
  const double x = angle <= 2 ? 1 - angle : angle - 3;
  return unit({x, angle <= 2 ? 1 - std::abs(x) : std::abs(x) - 1});
}

}  // namespace

double Directions::threshold(const Vec2& offset, double radius) const {
  if (radius <= 0) return INFINITY;
  const double excess = dot(offset, offset) + min_distance_ * min_distance_ - radius * radius;
  return min_distance_ > 0 ? excess / (2 * min_distance_) : std::copysign(INFINITY, excess);
}

void Directions::add_arc(const Vec2& offset, double threshold, Mass mass, int bars) {
  const double rest = dot(offset, offset) - threshold * threshold;
  bool holds_first = threshold < 0;
  if (rest > 0) {
    const Vec2 across = std::sqrt(rest) * turned(offset);
    const double from = angle_of(threshold * offset - across);
    const double to = angle_of(threshold * offset + across);
    if (std::isnan(from + to)) return;
    changes_.push_back({from, mass, bars});
    changes_.push_back({to, -mass, -bars});
    holds_first = from > to;
  }
  if (!holds_first) return;
  first_.mass += mass;
  first_.bars += bars;
}

Directions::Best Directions::take_best() {
  std::ranges::sort(changes_, {}, &Change::angle);
  changes_.push_back({changes_.empty() ? kFullTurn : changes_[0].angle + kFullTurn});
  Change now = std::exchange(first_, {});
  std::pair<Mass, double> best = {changes_.size() == 1 && now.bars == 0 ? now.mass : 0, 0};
  double middle = 0;
  for (std::size_t k = 0; k + 1 < changes_.size(); ++k) {
    now.mass += changes_[k].mass;
    now.bars += changes_[k].bars;
    const double width = changes_[k + 1].angle - changes_[k].angle;
    if (now.bars > 0 || width == 0 || std::pair(now.mass, width) <= best) continue;
    best = {now.mass, width};
    middle = changes_[k].angle + width / 2;
  }
  changes_.clear();
  return {direction_at(std::fmod(middle, kFullTurn)), best.first};
}

}  // namespace standoff::plan::plane
