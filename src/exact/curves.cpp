#include "exact/curves.h"

namespace standoff {

std::vector<RealVec> crossings(const Line& a, const Line& b) {
  const Real determinant = cross(a.normal, b.normal);
  if (determinant.sign() == 0) return {};
  const RealVec scaled = turned(b.offset * a.normal - a.offset * b.normal);
  return {{scaled.x / determinant, scaled.y / determinant}};
}

std::vector<RealVec> crossings(const Line& line, const Circle& circle) {
  const Real squared = dot(line.normal, line.normal);
  const Real gap = line.offset - dot(line.normal, circle.centre);
  const Real discriminant = circle.radius * circle.radius * squared - gap * gap;
  const int sign = discriminant.sign();
  if (sign < 0) return {};
  const RealVec foot = circle.centre + gap / squared * line.normal;
  if (sign == 0) return {foot};
  const RealVec half_chord = sqrt(discriminant) / squared * turned(line.normal);
  return {foot - half_chord, foot + half_chord};
}

std::vector<RealVec> crossings(const Circle& circle, const Line& line) {
  return crossings(line, circle);
}

std::vector<RealVec> crossings(const Circle& a, const Circle& b) {
  if (a.centre == b.centre) return {};
  const RealVec step = b.centre - a.centre;
  const Real along = (dot(step, step) + a.radius * a.radius - b.radius * b.radius) * 0.5;
  return crossings(Line{step, dot(step, a.centre) + along}, a);
}

}  // namespace standoff
