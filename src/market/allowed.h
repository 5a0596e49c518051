#pragma once

#include <optional>
#include <vector>

#include "market/market.h"
#include "standoff/chain.h"
#include "standoff/planning.h"

namespace standoff {

/// A closed segment in the user's plane: a side of a zone, a piece of a line, or a single site.
struct Segment {
  Point from;
  Point to;
  /// The position of its polygon, line or site in the list.
  std::size_t owner = 0;
};

/// Throws InputError if there are none, or a coordinate is unusable.
[[nodiscard]] std::vector<Segment> segments_of(const Allowed& allowed);

/// The same check for a list of points. `kind` names one of them in messages.
void check_points(std::span<const Point> points, std::string_view kind);

/// Throws InputError unless the outlets, the zone and the listed sites are usable.
void check_chain(const Chain& chain);

/// Brings points into the solver's plane to within 2^-50 of their size, with no exact arithmetic.
class ApproxPlane {
 public:
  explicit ApproxPlane(const Market& market) : scale_(market.scale().get_d()) {}
  [[nodiscard]] Vec2 operator()(const Point& point) const {
    return {point.x * scale_, point.y * scale_};
  }

 private:
  double scale_;
};

/// The position of the first polygon, line or site that holds `point`, exactly.
[[nodiscard]] std::optional<std::size_t> holder_of(const Market& market, const Allowed& allowed,
                                                   const RealVec& point);

}  // namespace standoff
