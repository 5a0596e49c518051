#include "region/outer_customers.h"

#include <array>

namespace standoff {

/// Needed for exactness: a squared distance near the radius must neither underflow nor overflow.
constexpr double kLeastRadius = 0x1p-400;
/// An error bound, relative to |site| + |centre| + radius. The site and γ are rounded once, and the
/// two distances by under four roundings of 2^-53 each. This is over thirty times their sum.
constexpr double kDistanceError = 0x1p-44;

std::optional<OuterCustomers> OuterCustomers::outside(const Instance& whole, const Vec2& centre,
                                                      double radius, Work& work) {
  if (!(radius > kLeastRadius && radius < 1 / kLeastRadius)) return std::nullopt;
  const WeightedPoints points = whole.points;
  const auto is_outside = [=, squared = radius * radius](std::size_t row) {
    const Vec2 offset = points.at(row) - centre;
    return static_cast<std::size_t>(dot(offset, offset) > squared);
  };
  constexpr std::size_t kProbes = 251;  // Tuned: enough to tell about half. Prime, against grids.
  std::size_t hits = 0;
  for (std::size_t k = 0; k < kProbes; ++k) hits += is_outside(k * points.size / kProbes);
  if (hits > kProbes / 2) return std::nullopt;

  OuterCustomers outer = {whole, {}, centre, radius};
  Mass& total = outer.instance.total = 0;
  outer.store.reserve((hits + hits / 4 + 2) * points.size / kProbes);
  // Listing the rows of a block first spares the processor a branch that it cannot predict.
  std::array<std::size_t, 1024> rows;
  for (std::size_t first = 0; first < points.size; first += rows.size()) {
    std::size_t count = 0;
    for (std::size_t row = first; row < std::min(points.size, first + rows.size()); ++row) {
      rows[count] = row;
      count += is_outside(row);
    }
    for (std::size_t k = 0; k < count; ++k) {
      outer.store.add(points.at(rows[k]), points.mass(rows[k]));
      total += points.mass(rows[k]);
    }
  }
  work.count("customers_read", static_cast<std::int64_t>(points.size));
  work.check();
  if (total == 0) return std::nullopt;
  outer.instance.points = outer.store.points();
  return outer;
}

bool OuterCustomers::is_valid_for(const Vec2& site, double gamma) const {
  const double error_bound = kDistanceError * (length(site) + length(centre) + radius);
  return length(site - centre) + radius + error_bound < gamma;
}

}  // namespace standoff
