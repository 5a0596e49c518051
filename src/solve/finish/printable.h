#pragma once

// A site is printable if typing its printed coordinates back in gives exactly that site. These
// functions find printable sites near an exact one.

#include <functional>
#include <optional>

#include "market/market.h"

namespace standoff {

/// A point in the user's plane, and exactly what it means in the solver's.
struct Printed {
  Point point;
  RealVec site;
};

/// The printable point nearest to `site`.
[[nodiscard]] Printed printed(const Market& market, const RealVec& site);

/// Calls `visit(step)` with ever finer spacings of printable points near `site`, in the solver's
/// plane, from about `coarsest` down, until it returns true. The last is that of the doubles.
bool each_spacing(const Market& market, const RealVec& site, double coarsest,
                  const std::function<bool(const mpq_class&)>& visit);

/// The multiple of `step` nearest to `site`, printed.
[[nodiscard]] Printed printed_on(const Market& market, const RealVec& site, const mpq_class& step);

/// A point with few digits within `radius` of `centre`. It is close to the centre if any is, so
/// that the site keeps most of its room.
[[nodiscard]] std::optional<Printed> shortest_near_centre(const Market& market,
                                                          const RealVec& centre, double radius);

/// A printable point exactly on the line through `site` with this normal, that `accept` takes.
/// Those with few digits and near the site are tried first, and none beyond twice `size` from it.
[[nodiscard]] std::optional<Printed> printed_on_line(
    const Market& market, const RealVec& site, const RationalVec& normal, double size,
    const std::function<bool(const RealVec&)>& accept);

/// A site that wins `mass`, with its formulas unless printing keeps it exactly.
[[nodiscard]] Site site_at(const Market& market, const RealVec& site, Mass mass);

/// A distance in the solver's plane, as a short number in the user's that is no longer.
[[nodiscard]] double printed_slack(const Market& market, double distance);

}  // namespace standoff
