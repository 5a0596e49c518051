#include "plan/plane/overlap_guess.h"

#include <algorithm>
#include <array>
#include <numbers>

#include "chain/window.h"

namespace standoff::plan::plane {
namespace {

/// Tuned on bench/plane_bench.cpp: the squares that it splits, and the halvings of any one.
constexpr int kMostSplits = 100;
constexpr int kMostDepth = 11;

class Guess {
 public:
  explicit Guess(Mass floor) : best_(floor) {}

  /// `base` is the mass of the discs that hold the square, and `discs` are those that cross it.
  void split(const Vec2& centre, double half, Mass base, std::span<WeightedDisc> discs, int depth) {
    if (depth == kMostDepth || ++splits_ > kMostSplits) return;
    const double reach = half / std::numbers::sqrt2;
    std::array<Quarter, 4> quarters;
    Vec2 corner = {half / 2, half / 2};
    for (Quarter& quarter : quarters) {
      quarter = weigh(centre + corner, reach, base, discs);
      corner = turned(corner);
    }
    std::ranges::sort(quarters, std::greater(), [](const Quarter& part) {
      return part.possible - (part.possible - part.sure) / 2;
    });
    for (const Quarter& quarter : quarters) {
      if (quarter.possible <= best_) continue;
      const auto others = std::partition(discs.begin(), discs.end(), [&](const WeightedDisc& disc) {
        const double squared = dot(disc.centre - quarter.centre, disc.centre - quarter.centre);
        return is_under(squared, disc.radius + reach) && !is_under(squared, disc.radius - reach);
      });
      split(quarter.centre, half / 2, quarter.sure, {discs.begin(), others}, depth + 1);
    }
  }

  [[nodiscard]] const std::optional<Vec2>& found() const { return found_; }

 private:
  struct Quarter {
    Vec2 centre;
    Mass sure = 0;
    Mass possible = 0;
  };

  static bool is_under(double squared, double length) {
    return squared < length * std::abs(length);
  }

  /// Tries the centre of a square too, which is within `reach` of all of it.
  Quarter weigh(const Vec2& centre, double reach, Mass base, std::span<const WeightedDisc> discs) {
    Quarter quarter = {centre, base, base};
    Mass at_centre = base;
    bool is_allowed = true;
    for (const WeightedDisc& disc : discs) {
      const double squared = dot(disc.centre - centre, disc.centre - centre);
      const bool holds_all = is_under(squared, disc.radius - reach);
      const bool holds_centre = is_under(squared, disc.radius);
      if (disc.mass == 0 && holds_all) return {centre};
      is_allowed = is_allowed && !(disc.mass == 0 && holds_centre);
      quarter.sure += disc.mass & -Mass{holds_all};
      at_centre += disc.mass & -Mass{holds_centre};
      quarter.possible += disc.mass & -Mass{is_under(squared, disc.radius + reach)};
    }
    if (is_allowed && at_centre > best_) std::tie(best_, found_) = std::pair(at_centre, centre);
    return quarter;
  }

  Mass best_;
  std::optional<Vec2> found_;
  int splits_ = 0;
};

}  // namespace

std::optional<Vec2> guess_overlap(std::span<WeightedDisc> discs, Mass floor) {
  chain::Bounds bounds;
  Mass total = 0;
  for (const auto& [centre, radius, mass] : discs) {
    if (mass == 0) continue;
    bounds.add(centre - Vec2{radius, radius}, 0);
    bounds.add(centre + Vec2{radius, radius}, 0);
    total += mass;
  }
  if (total <= std::max<Mass>(floor, 0)) return std::nullopt;
  const chain::Window all = chain::Window::around(bounds);
  Guess guess(floor);
  guess.split(all.centre(), std::max(all.half().x, all.half().y), 0, discs, 0);
  return guess.found();
}

}  // namespace standoff::plan::plane
