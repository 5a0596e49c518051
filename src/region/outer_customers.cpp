#include "region/outer_customers.h"

#include <array>

namespace standoff {

std::optional<OuterCustomers> OuterCustomers::outside(const Instance& whole, const Vec2& centre,
                                                      double radius, Work& work) {
  if (!(radius > 0x1p-400 && radius < 0x1p400)) return std::nullopt;
  const WeightedPoints points = whole.points;
  const auto is_outside = [=, squared = radius * radius](std::size_t row) {
    const Vec2 offset = points.at(row) - centre;
    return static_cast<std::size_t>(dot(offset, offset) > squared);
  };
  constexpr std::size_t kProbes = 251;
  std::size_t hits = 0;
  for (std::size_t k = 0; k < kProbes; ++k) hits += is_outside(k * points.size / kProbes);
  if (hits > kProbes / 2) return std::nullopt;

  OuterCustomers outer(whole, centre, radius);
  outer.store_.reserve((hits + hits / 4 + 2) * points.size / kProbes);
  // Listing the rows of a block first spares the processor a branch that it cannot predict.
  std::array<std::size_t, 1024> rows;
  for (std::size_t first = 0; first < points.size; first += rows.size()) {
    std::size_t count = 0;
    for (std::size_t row = first; row < std::min(points.size, first + rows.size()); ++row) {
      rows[count] = row;
      count += is_outside(row);
    }
    for (std::size_t k = 0; k < count; ++k) {
      outer.store_.add(points.at(rows[k]), points.mass(rows[k]));
      outer.total_ += points.mass(rows[k]);
    }
  }
  work.count("customers_read", static_cast<std::int64_t>(points.size));
  work.check();
  if (outer.total_ == 0) return std::nullopt;
  return outer;
}

Instance OuterCustomers::instance() const {
  Instance instance = whole_;
  instance.points = store_.points();
  instance.total = total_;
  return instance;
}

bool OuterCustomers::is_valid_for(const Vec2& site, double gamma) const {
  // The margin is many times the rounding in the site, in γ and in every distance.
  const double error_bound = 0x1p-44 * (length(site) + length(centre_) + radius_);
  return length(site - centre_) + radius_ + error_bound < gamma;
}

}  // namespace standoff
