#include "solve/fast/degenerate/collinear.h"

#include <algorithm>
#include <array>

#include "exact/predicates.h"

namespace standoff {
namespace {

bool is_on_one_line(const WeightedPoints& points) {
  std::optional<Vec2> first;
  std::optional<Vec2> second;
  for (std::size_t i = 0; i < points.size; ++i) {
    if (points.mass(i) == 0) continue;
    if (!first) {
      first = points.at(i);
    } else if (!second) {
      if (points.at(i) != *first) second = points.at(i);
    } else if (orientation(*first, *second, points.at(i)) != 0) {
      return false;
    }
  }
  return true;
}

/// A follower takes a line's customers from one end. So the sites that lose less than a level
/// depend only on the two at which the weight from each end reaches it.
PointStore deciding_customers(const Instance& instance, Work& work) {
  struct Place {
    Vec2 position;
    /// With all who come before.
    Mass mass;
  };
  Buffer<Place> line;
  line.reserve(instance.points.size);
  for (std::size_t i = 0; i < instance.points.size; ++i) {
    if (instance.points.mass(i) > 0)
      line.push_back({instance.points.at(i), instance.points.mass(i)});
  }
  const bool is_upright = std::ranges::all_of(
      line, [&](const Place& place) { return place.position.x == line[0].position.x; });
  const auto before = [](const Vec2& a, const Vec2& b) { return lexicographically_less(a, b); };
  std::ranges::sort(line, {}, [&](const Place& place) {
    return is_upright ? place.position.y : place.position.x;
  });
  work.check();
  for (std::size_t i = 1; i < line.size(); ++i) line[i].mass += line[i - 1].mass;
  const auto from_start = [&](Mass level) {
    return std::ranges::lower_bound(line, level, {}, &Place::mass)->position;
  };
  const auto from_end = [&](Mass level) { return from_start(instance.total - level + 1); };

  const auto can_hold = [&](Mass loss) {
    const Vec2 a = from_start(loss + 1);
    const Vec2 b = from_end(loss + 1);
    const RealVec gap = vec_cast<Real>(b) - vec_cast<Real>(a);
    return !before(a, b) || dot(gap, gap) <= 4 * instance.gamma * instance.gamma;
  };
  Mass least = 0;
  for (Mass most = instance.total / 2; least < most;) {
    const Mass middle = least + (most - least) / 2;
    if (can_hold(middle)) {
      most = middle;
    } else {
      least = middle + 1;
    }
  }

  const Mass lower = std::max<Mass>(least, 1);
  std::array kept = {from_start(lower), from_start(least + 1), from_end(least + 1),
                     from_end(lower)};
  std::ranges::sort(kept, before);
  // Everyone else joins the next of these along the line, or the last.
  PointStore few;
  Mass placed = 0;
  for (const Vec2& position : kept) {
    const auto beyond = std::ranges::upper_bound(line, position, before, &Place::position);
    const Mass through = position == kept.back() ? instance.total : beyond[-1].mass;
    if (through > placed) few.add(position, through - placed);
    placed = through;
  }
  return few;
}

}  // namespace

std::optional<PointStore> few_for_line(const Instance& instance, Work& work) {
  if (is_on_one_line(instance.points)) return deciding_customers(instance, work);
  return std::nullopt;
}

}  // namespace standoff
