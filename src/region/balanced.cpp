#include "region/balanced.h"

#include <algorithm>

#include "market/sample.h"

namespace standoff {
namespace {

/// Tuned: the size of the sample that gives the spreads, and the least ratio worth a copy.
constexpr std::size_t kSampleSize = 128;
constexpr double kWorthStretching = 3;
/// Needed for exactness: a greater factor could make a site's coordinate overflow.
constexpr double kGreatestFactor = 0x1p100;

/// The interquartile range, or the whole range if that is 0.
double spread_of(Buffer<double>& values) {
  std::ranges::sort(values);
  const double inner = values[values.size() * 3 / 4] - values[values.size() / 4];
  return inner > 0 ? inner : values.back() - values.front();
}

}  // namespace

Balanced::Balanced(const Instance& original) : instance_(original) {
  const WeightedPoints& points = original.points;
  if (original.gamma.sign() != 0 || points.size < kSampleSize) return;
  PointStore sample = thinned(points, points.size / kSampleSize);
  const double wide = spread_of(sample.x);
  const double tall = spread_of(sample.y);
  const bool is_flat = tall < wide;
  const double Vec2::*const axis = is_flat ? &Vec2::y : &Vec2::x;
  const double size = std::max(-(original.box.least.*axis), original.box.greatest.*axis);
  const double ratio =
      std::min({is_flat ? wide / tall : tall / wide, kGreatestFactor, kMaxCoordinate / size});
  if (wide == 0 || tall == 0 || ratio < kWorthStretching) return;

  const double factor = std::ldexp(1.0, std::ilogb(ratio));
  (is_flat ? factors_.y : factors_.x) = factor;
  const double*& column = is_flat ? instance_.points.y : instance_.points.x;
  column_.resize(points.size);
  for (std::size_t i = 0; i < points.size; ++i) column_[i] = factor * column[i];
  column = column_.data();
  instance_.box = {stretched(original.box.least), stretched(original.box.greatest)};
  // Whole numbers stay whole, but the shortcuts for a lattice also expect them to be short.
  constexpr double kLongestTyped = 1e15;
  instance_.on_lattice = original.on_lattice && factor * size < kLongestTyped;
}

}  // namespace standoff
