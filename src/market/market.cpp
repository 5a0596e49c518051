#include "market/market.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "exact/decimal.h"
#include "exact/formula.h"
#include "market/column.h"
#include "standoff/errors.h"

namespace standoff {
namespace {

/// Tuned: a market nearer to the origin than this is scaled up.
constexpr double kTiny = 0x1p-60;

bool in_range(double value) { return std::abs(value) <= kMaxCoordinate; }

ColumnFacts checked_column(std::span<const double> values, char name, Work& work) {
  const ColumnFacts facts = scan_column(values, work);
  if (std::isfinite(facts.sum) && in_range(facts.magnitude())) return facts;
  const auto bad = std::ranges::find_if_not(values, in_range);
  throw InputError(fmt::format("customer {} has {} = {}; give a finite number within ±{}",
                               bad - values.begin() + 1, name, *bad, kMaxCoordinate));
}

}  // namespace

Point Customers::position(std::size_t row) const {
  const double scale = decimal_scale(decimals);
  return {x[row] / scale, y[row] / scale};
}

Market::Market(const Customers& customers, Work& work) {
  const std::size_t size = customers.x.size();
  if (customers.y.size() != size) {
    throw InputError(fmt::format("there are {} x and {} y values; give both for each customer",
                                 size, customers.y.size()));
  }
  if (size == 0) throw InputError("there are no customers; give at least one");
  if (size > kMaxCustomers) {
    throw InputError(fmt::format("there are {} customers and the limit is {}; merge nearby ones",
                                 size, kMaxCustomers));
  }
  if (customers.decimals < 0 || customers.decimals > kMaxPlaces) {
    throw InputError(fmt::format("the coordinates are said to have {} decimals; give 0 to {}",
                                 customers.decimals, kMaxPlaces));
  }
  work.report("checking the customers");
  place(customers, work);
  masses_ = whole_weights(customers, work);
  points_ = {x_.empty() ? customers.x.data() : x_.data(),
             y_.empty() ? customers.y.data() : y_.data(), masses_.each, size};
}

void Market::place(const Customers& customers, Work& work) {
  const ColumnFacts x = checked_column(customers.x, 'x', work);
  const ColumnFacts y = checked_column(customers.y, 'y', work);
  ColumnFacts both = x;
  both.merge(y);

  is_decimal_ = both.places || place_digit_by_digit(customers, both.magnitude());
  if (both.places.value_or(0) > 0) {
    scale_ = power_of_ten(*both.places);
    x_.resize(customers.x.size());
    y_.resize(customers.y.size());
    scale_column(customers.x, *both.places, x_, work);
    scale_column(customers.y, *both.places, y_, work);
  } else if (!is_decimal_ && both.magnitude() < kTiny) {
    // Squares of such numbers would underflow, and leave every sign to the slow exact stage.
    const int shift = -std::ilogb(both.magnitude());
    scale_ <<= shift;
    for (const double value : customers.x) x_.push_back(std::ldexp(value, shift));
    for (const double value : customers.y) y_.push_back(std::ldexp(value, shift));
  }
  box_ = {{x.least, y.least}, {x.greatest, y.greatest}};
  if (scale_ != 1) {
    box_ = {to_double(to_plane(Point{x.least, y.least})),
            to_double(to_plane(Point{x.greatest, y.greatest}))};
  }
  scale_ *= power_of_ten(customers.decimals);
}

// For decimals whose common scale a double does not hold, such as 1e-30 and 3e-30.
bool Market::place_digit_by_digit(const Customers& customers, double magnitude) {
  const Decimal largest = shortest_decimal(magnitude);
  const int finest = largest.exponent + largest.length - kTypedDigits;
  // `scan_column` has tried every scale that such numbers could have.
  if (finest <= 0 && finest >= -kMaxPlaces) return false;
  int exponent = std::numeric_limits<int>::max();
  for (const std::span<const double> column : {customers.x, customers.y}) {
    for (const double value : column) {
      if (value != 0) exponent = std::min(exponent, shortest_decimal(value).exponent);
      if (exponent < finest) return false;
    }
  }
  const auto whole = [exponent](double value) {
    const Decimal decimal = shortest_decimal(value);
    return static_cast<double>(decimal.digits) * decimal_scale(decimal.exponent - exponent);
  };
  for (const double value : customers.x) x_.push_back(value == 0 ? 0 : whole(value));
  for (const double value : customers.y) y_.push_back(value == 0 ? 0 : whole(value));
  scale_ = power_of_ten(-exponent);
  return true;
}

Instance Market::instance(double min_distance) const {
  if (!(min_distance >= 0 && in_range(min_distance))) {
    throw InputError(fmt::format("the minimal distance is {}; give a number from 0 to {}",
                                 min_distance, kMaxCoordinate));
  }
  return {points_, masses_.total, box_, is_decimal_,
          mpq_class(typed_value(min_distance) * scale_ / 2)};
}

RealVec Market::to_plane(Point point) const {
  // Looser than for customers: a follower stands up to R beyond them.
  if (!in_range(point.x / 8) || !in_range(point.y / 8)) {
    throw InputError(fmt::format("the site ({}, {}) is unusable; give finite numbers within ±{}",
                                 point.x, point.y, kMaxCoordinate));
  }
  const auto scaled = [this](double value) -> mpq_class {
    return (is_decimal_ ? typed_value(value) : mpq_class(value)) * scale_;
  };
  return {scaled(point.x), scaled(point.y)};
}

RealVec Market::to_plane(const Site& site) const {
  if (!site.exact) return to_plane(Point{site.x, site.y});
  return {parse_formula(site.exact->x) * scale_, parse_formula(site.exact->y) * scale_};
}

Point Market::to_user(const RealVec& point) const {
  const auto unscaled = [this](const Real& value) {
    return nearest_double(value.exact().approximate(80) / scale_);
  };
  return {unscaled(point.x), unscaled(point.y)};
}

ExactPoint Market::to_formulas(const RealVec& point) const {
  return {(point.x.exact() / scale_).text(), (point.y.exact() / scale_).text()};
}

Weight Market::weight(Mass mass) const {
  return {mass * masses_.unit.units, masses_.unit.exponent};
}

double Market::share(Mass mass) const {
  return nearest_double(mpq_class(mass) / mpq_class(masses_.total));
}

Totals Market::totals() const {
  return {static_cast<std::int64_t>(points_.size), weight(masses_.total), masses_.rounded};
}

Site Market::site(Point point, Mass mass) const {
  return {point.x, point.y, weight(mass), share(mass), std::nullopt};
}

}  // namespace standoff
