#include "solve/fast/stretch.h"

#include <algorithm>

#include "market/column.h"
#include "solve/fast/axis.h"

namespace standoff {
namespace {

Vec<Ball> step_between(const Vec2& from, const Vec2& to) {
  return {exact_sum(to.x, -from.x), exact_sum(to.y, -from.y)};
}

double inverse_power(double size) { return std::ldexp(1.0, -std::ilogb(size)); }

}  // namespace

Stretched::Stretched(const Game& game, const Vec2& origin, const Vec2& end, double along,
                     double across)
    : source_(game), origin_(origin), end_(end), along_(along), across_(across) {}

std::optional<Stretched> Stretched::of(const Game& game, Work& work) {
  const Axis axis = axis_of(game.crowd);
  const Vec2 origin = axis.origin;
  const Vec2 end = axis.end;
  const double width = axis.width * axis.length();
  const double span = dot(end - origin, end - origin);
  if (!(width > 0x1p-600 && width < span / 128)) return std::nullopt;
  Stretched stretched(game, origin, end, inverse_power(span), inverse_power(width));
  stretched.map_customers(work);
  if (!(stretched.error_ < 0x1p-20)) return std::nullopt;
  return stretched;
}

void Stretched::map_customers(Work& work) {
  const Crowd& crowd = source_.crowd;
  const Vec<Ball> axis = step_between(origin_, end_);
  x_.resize(crowd.size);
  y_.resize(crowd.size);
  std::vector<double> errors(Work::chunks(crowd.size));
  work.each_chunk(crowd.size, [&](std::size_t chunk, std::size_t first, std::size_t count) {
    double worst = 0;
    for (std::size_t i = first; i < first + count; ++i) {
      const Vec<Ball> step = step_between(origin_, crowd.at(i));
      const Vec2 terms = {axis.x.high * step.x.high, axis.y.high * step.y.high};
      const Ball side = cross(axis, step);
      x_[i] = along_ * (terms.x + terms.y);
      y_[i] = across_ * side.high;
      // Four roundings touch each term.
      worst = std::max(worst, along_ * 0x1p-50 * (std::abs(terms.x) + std::abs(terms.y)) +
                                  across_ * side.spread());
    }
    errors[chunk] = worst;
  });
  error_ = 2 * std::ranges::max(errors) + 0x1p-60;
  const ColumnFacts x = scan_column(x_, work);
  const ColumnFacts y = scan_column(y_, work);
  box_ = {{x.least, y.least}, {x.greatest, y.greatest}};
  if (!(box_.diagonal() < 0x1p60)) error_ = INFINITY;
}

Game Stretched::game() const {
  return {{x_.data(), y_.data(), source_.crowd.w, x_.size()}, source_.total, box_, false, error_};
}

double Stretched::gain() const { return across_ * length(end_ - origin_) * (1 + 0x1p-40); }

RealVec Stretched::image_of(const RealVec& point) const {
  const RealVec axis = vec_cast<Real>(end_) - vec_cast<Real>(origin_);
  const RealVec step = point - vec_cast<Real>(origin_);
  return {along_ * dot(axis, step), across_ * cross(axis, step)};
}

RealVec Stretched::original_of(const RealVec& image) const {
  const RealVec axis = vec_cast<Real>(end_) - vec_cast<Real>(origin_);
  const RealVec step = image.x / along_ * axis + image.y / across_ * turned(axis);
  return vec_cast<Real>(origin_) + 1 / dot(axis, axis) * step;
}

RationalVec Stretched::original_direction(const RationalVec& direction) const {
  const RationalVec axis = vec_cast<mpq_class>(end_) - vec_cast<mpq_class>(origin_);
  return mpq_class(direction.x * along_) * axis + mpq_class(direction.y * across_) * turned(axis);
}

}  // namespace standoff
