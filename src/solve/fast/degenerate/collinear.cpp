#include "solve/fast/degenerate/collinear.h"

#include <algorithm>
#include <array>

#include "exact/predicates.h"

namespace standoff {
namespace {

bool is_on_one_line(const Crowd& crowd) {
  std::optional<Vec2> first;
  std::optional<Vec2> second;
  for (std::size_t i = 0; i < crowd.size; ++i) {
    if (crowd.mass(i) == 0) continue;
    if (!first) {
      first = crowd.at(i);
    } else if (!second) {
      if (crowd.at(i) != *first) second = crowd.at(i);
    } else if (orientation(*first, *second, crowd.at(i)) != 0) {
      return false;
    }
  }
  return true;
}

/// A follower takes a line's customers from one end. So the sites that lose less than a level
/// depend only on the two at which the weight from each end reaches it.
CrowdStore deciding_customers(const Game& game, Work& work) {
  struct Place {
    Vec2 position;
    /// With all who come before.
    Mass mass;
  };
  Buffer<Place> line;
  line.reserve(game.crowd.size);
  for (std::size_t i = 0; i < game.crowd.size; ++i) {
    if (game.crowd.mass(i) > 0) line.push_back({game.crowd.at(i), game.crowd.mass(i)});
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
  const auto from_end = [&](Mass level) { return from_start(game.total - level + 1); };

  const auto can_hold = [&](Mass loss) {
    const Vec2 a = from_start(loss + 1);
    const Vec2 b = from_end(loss + 1);
    const RealVec gap = vec_cast<Real>(b) - vec_cast<Real>(a);
    return !before(a, b) || dot(gap, gap) <= 4 * game.gamma * game.gamma;
  };
  Mass least = 0;
  for (Mass most = game.total / 2; least < most;) {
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
  CrowdStore few;
  Mass placed = 0;
  for (const Vec2& position : kept) {
    const auto beyond = std::ranges::upper_bound(line, position, before, &Place::position);
    const Mass through = position == kept.back() ? game.total : beyond[-1].mass;
    if (through > placed) few.add(position, through - placed);
    placed = through;
  }
  return few;
}

}  // namespace

std::optional<CrowdStore> few_for_line(const Game& game, Work& work) {
  if (is_on_one_line(game.crowd)) return deciding_customers(game, work);
  return std::nullopt;
}

}  // namespace standoff
