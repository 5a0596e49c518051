#include "solve/fast/degenerate/stretch.h"

#include <algorithm>
#include <atomic>

#include "market/column.h"

namespace standoff {
namespace {

// These are tuned, and only choose whether and how to stretch.

/// A market is a sliver if it is this many times as long as it is wide.
constexpr double kLeastAspect = 128;
/// Below this area, the map's factors could overflow.
constexpr double kLeastArea = 0x1p-600;
/// A slope is simple if its run is this short, and chance alone would so seldom come as near to it.
constexpr double kLongestRun = 0x1p26;
constexpr double kChance = 0x1p-10;
/// Outliers have spoilt a stretched market that is rounded by more than this, or is larger.
constexpr double kMostError = 0x1p-20;
constexpr double kMostSize = 0x1p60;

Vec<Ball> step_between(const Vec2& from, const Vec2& to) {
  return {exact_sum(to.x, -from.x), exact_sum(to.y, -from.y)};
}

double inverse_power(double size) { return std::ldexp(1.0, -std::ilogb(size)); }

/// A vector of small integers along the axis, if one is far nearer to it than chance would have it.
/// `forward` is the nearer of the x and y axes.
std::optional<Vec2> simple_direction(const Axis& axis, const Vec2& forward) {
  const RealVec step = vec_cast<Real>(axis.end) - vec_cast<Real>(axis.origin);
  const Real slope = cross(vec_cast<Real>(forward), step) / dot(vec_cast<Real>(forward), step);
  // Tuned: how far the axis's ends may be from the true line.
  constexpr double kWidths = 16;
  const double error_bound = kWidths * axis.width / axis.length();
  const mpq_class simplest = simplest_between(slope - error_bound, slope + error_bound);
  const double run = simplest.get_den().get_d();
  if (!(run < kLongestRun && run * run * error_bound < kChance)) return std::nullopt;
  return run * forward + simplest.get_num().get_d() * turned(forward);
}

}  // namespace

Stretched::Stretched(const Instance& instance)
    : source_(instance), x_(instance.points.size), y_(instance.points.size) {}

std::optional<Stretched> Stretched::of(const Instance& instance, Work& work) {
  const Axis axis = axis_of(instance.points);
  if (!(axis.width * axis.length() > kLeastArea && axis.width < axis.length() / kLeastAspect)) {
    return std::nullopt;
  }
  Stretched stretched(instance);
  if (!stretched.shear_exactly(axis, work)) stretched.turn_onto(axis, work);
  const ColumnFacts x = scan_column(stretched.x_, work);
  const ColumnFacts y = scan_column(stretched.y_, work);
  stretched.box_ = {{x.least, y.least}, {x.greatest, y.greatest}};
  if (!(stretched.error_ < kMostError && stretched.box_.diagonal() < kMostSize))
    return std::nullopt;
  return stretched;
}

// Rounding y = 0.7x leaves one customer in seven exactly on 10y = 7x. The optimum may need that
// tie.
bool Stretched::shear_exactly(const Axis& axis, Work& work) {
  const Vec2 step = axis.end - axis.origin;
  const Vec2 forward = std::abs(step.x) >= std::abs(step.y) ? Vec2{1, 0} : Vec2{0, 1};
  const std::optional<Vec2> direction = simple_direction(axis, forward);
  if (!direction) return false;
  const double along = inverse_power(axis.length());
  const Vec2 across = inverse_power(axis.width * length(*direction)) * turned(*direction);
  const auto side_of = [&](const Vec2& point) {
    return dot(vec_cast<Ball>(across), vec_cast<Ball>(point));
  };
  const Ball middle = side_of(axis.origin);

  const WeightedPoints& points = source_.points;
  std::atomic<bool> is_exact = true;
  work.each_chunk(points.size, [&](std::size_t, std::size_t first, std::size_t count) {
    for (std::size_t i = first; i < first + count && is_exact; ++i) {
      const double place = dot(forward, points.at(i));
      const Ball side = side_of(points.at(i)) - middle;
      x_[i] = along * place;
      y_[i] = side.high;
      if (!side.is_exact() || side.low != 0 || x_[i] / along != place) is_exact = false;
    }
  });
  if (!is_exact) return false;
  map_ = {vec_cast<Real>(along * forward),
          vec_cast<Real>(across),
          {0, dot(vec_cast<Real>(across), vec_cast<Real>(axis.origin))}};
  return true;
}

void Stretched::turn_onto(const Axis& axis, Work& work) {
  const double along = inverse_power(axis.length() * axis.length());
  const double across = inverse_power(axis.width * axis.length());
  const WeightedPoints& points = source_.points;
  const Vec<Ball> forward = step_between(axis.origin, axis.end);
  std::vector<double> errors(Work::chunks(points.size));
  work.each_chunk(points.size, [&](std::size_t chunk, std::size_t first, std::size_t count) {
    double worst = 0;
    for (std::size_t i = first; i < first + count; ++i) {
      const Vec<Ball> step = step_between(axis.origin, points.at(i));
      const Vec2 terms = {forward.x.high * step.x.high, forward.y.high * step.y.high};
      const Ball side = cross(forward, step);
      x_[i] = along * (terms.x + terms.y);
      y_[i] = across * side.high;
      // Four roundings touch each term.
      worst = std::max(worst, along * roundings(8) * (std::abs(terms.x) + std::abs(terms.y)) +
                                  across * side.spread());
    }
    errors[chunk] = worst;
  });
  error_ = 2 * std::ranges::max(errors) + roundings(1) / 128;
  const RealVec origin = vec_cast<Real>(axis.origin);
  const RealVec step = vec_cast<Real>(axis.end) - origin;
  map_ = {Real(along) * step, Real(across) * turned(step), {}};
  map_.shift = map_.image_of(origin);
}

Instance Stretched::instance() const {
  return {{x_.data(), y_.data(), source_.points.w, x_.size()}, source_.total, box_, false, error_};
}

double Stretched::gain() const {
  return std::hypot(length(to_double(map_.first)), length(to_double(map_.second))) *
         (1 + kAmpleError);
}

}  // namespace standoff
