#pragma once

// Floating-point tests of a rectangle against discs and segments. A test may fail to settle a
// question, but never settles it wrongly, so a search can use it to drop what cannot matter.

#include <algorithm>
#include <cassert>
#include <limits>

#include "exact/vec.h"

namespace standoff::chain {

/// An exact point, and doubles that are within `error` of it.
struct Anchor {
  /// Tuned: a ball that is wider than this part of its value is computed again. Any value is safe.
  static constexpr double kTightEnough = 0x1p-60;

  RealVec exact;
  Vec2 approx;
  double error = 0;

  Anchor() = default;
  explicit Anchor(const RealVec& point) : exact(point) {
    const auto ball = [](const Real& value) {
      const Ball& quick = value.ball();
      return quick.radius <= kTightEnough * std::abs(quick.high) ? quick : value.tight_ball();
    };
    const Ball x = ball(point.x);
    const Ball y = ball(point.y);
    approx = {x.high, y.high};
    error = x.spread() + y.spread();
  }
};

/// The least box around some points.
struct Bounds {
  Vec2 least = {INFINITY, INFINITY};
  Vec2 greatest = {-INFINITY, -INFINITY};
  /// The most that any point is out of place.
  double margin = 0;

  void add(const Vec2& point, double error) {
    least = {std::min(least.x, point.x), std::min(least.y, point.y)};
    greatest = {std::max(greatest.x, point.x), std::max(greatest.y, point.y)};
    margin = std::max(margin, error);
  }
};

/// A closed rectangle.
class Window {
 public:
  /// Needed for correctness: 1 + 64u, where u = 2^-53 bounds one relative rounding. A difference of
  /// coordinates is out by u, which the pad on the half sides absorbs even where subtracting them
  /// cancels. The next sum, the squares, their sum and the product with the pad then add 7u, and a
  /// squared radius is out by 6u at most. A segment's cross product is out by 4u of its terms.
  static constexpr double kPad = 1 + 0x1p-47;

  Window(const Vec2& centre, const Vec2& half) : centre_(centre), half_(half) { widen(0); }
  /// A square that holds all points within `distance` of the exact one.
  explicit Window(const Anchor& point, double distance = 0)
      : Window(point.approx, (distance + point.error) * Vec2{kPad, kPad}) {}
  /// One that holds the box between two corners, and all within `distance` of it.
  [[nodiscard]] static Window between(const Vec2& a, const Vec2& b, double distance) {
    const Vec2 centre = 0.5 * (a + b);
    const auto half = [distance](double middle, double from, double to) {
      return (std::max(std::abs(from - middle), std::abs(to - middle)) + distance) * kPad;
    };
    return {centre, {half(centre.x, a.x, b.x), half(centre.y, a.y, b.y)}};
  }

  [[nodiscard]] static Window around(const Bounds& bounds) {
    return between(bounds.least, bounds.greatest, bounds.margin);
  }

  [[nodiscard]] const Vec2& centre() const { return centre_; }
  [[nodiscard]] const Vec2& half() const { return half_; }
  /// The half sides that the tests use.
  [[nodiscard]] const Vec2& padded_half() const { return padded_half_; }

  /// The same window, with tests that allow for shapes that are `error` out of place.
  [[nodiscard]] Window blurred(double error) const {
    Window result = *this;
    result.widen(error);
    return result;
  }

  /// Exact.
  [[nodiscard]] bool holds(const RealVec& point) const {
    const RealVec offset = point - vec_cast<Real>(centre_);
    return -half_.x <= offset.x && offset.x <= half_.x && -half_.y <= offset.y &&
           offset.y <= half_.y;
  }
  /// False only if the closed disc misses the window.
  [[nodiscard]] bool may_meet(const Vec2& centre, double squared_radius) const {
    const double x = std::max(std::abs(centre.x - centre_.x) - padded_half_.x, 0.0);
    const double y = std::max(std::abs(centre.y - centre_.y) - padded_half_.y, 0.0);
    return x * x + y * y <= squared_radius * kPad;
  }
  /// True only if the open disc holds the window.
  [[nodiscard]] bool is_within(const Vec2& centre, double squared_radius) const {
    const double x = std::abs(centre.x - centre_.x) + padded_half_.x;
    const double y = std::abs(centre.y - centre_.y) + padded_half_.y;
    return (x * x + y * y) * kPad < squared_radius;
  }
  /// False only if the box between the corners misses the window. Their margin is not added.
  [[nodiscard]] bool may_meet(const Bounds& box) const {
    const Vec2 a = box.least - centre_;
    const Vec2 b = box.greatest - centre_;
    return a.x <= padded_half_.x && b.x >= -padded_half_.x && a.y <= padded_half_.y &&
           b.y >= -padded_half_.y;
  }
  /// False only if the segment misses the window.
  [[nodiscard]] bool may_meet(const Vec2& from, const Vec2& to) const {
    Bounds box;
    box.add(from, 0);
    box.add(to, 0);
    if (!may_meet(box)) return false;
    const Vec2 a = from - centre_;
    const Vec2 step = to - from;
    const double rounding = (kPad - 1) * (std::abs(step.x * a.y) + std::abs(step.y * a.x)) +
                            std::numeric_limits<double>::min();
    return std::abs(cross(step, a)) <=
           std::abs(step.x) * padded_half_.y + std::abs(step.y) * padded_half_.x + rounding;
  }

 private:
  /// Needed for correctness: its square is a normal double, so underflow hides nothing larger.
  static constexpr double kLeastHalf = 0x1p-490;

  void widen(double error) {
    assert(half_.x >= 0 && half_.y >= 0 && error >= 0);
    padded_half_ = {(half_.x + error) * kPad + kLeastHalf, (half_.y + error) * kPad + kLeastHalf};
  }

  Vec2 centre_;
  Vec2 half_;
  Vec2 padded_half_;
};

}  // namespace standoff::chain
