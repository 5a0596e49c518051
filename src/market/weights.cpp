#include "market/weights.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "exact/decimal.h"
#include "market/column.h"
#include "standoff/errors.h"

namespace standoff {
namespace {

constexpr double kMaxWeight = 1e100;
constexpr Mass kMaxMass = std::numeric_limits<Mass>::max();
/// Enough below 2^63 that a rounded sum under it cannot hide an overflow.
constexpr double kSafeTotal = 9.2e18;

[[noreturn]] void refuse_weight(std::size_t row, double weight) {
  throw InputError(fmt::format("customer {} has the weight {}; give a number from 0 to {}", row + 1,
                               weight, kMaxWeight));
}

[[noreturn]] void refuse_zero_total() {
  throw InputError("the total weight is 0; give at least one customer a positive weight");
}

Masses rounded_to_places(std::span<const double> weights, int places, double scale, Work& work) {
  WholeColumn column = rounded_column(weights, scale, work);
  Masses masses;
  masses.store = std::move(column.each);
  masses.total = column.sum;
  masses.unit.exponent = -places;
  return masses;
}

Masses given_units(const Customers& customers) {
  Masses masses;
  masses.each = customers.weight_units.data();
  masses.unit.exponent = customers.weight_exponent;
  for (std::size_t i = 0; i < customers.weight_units.size(); ++i) {
    const Mass units = customers.weight_units[i];
    if (units < 0) refuse_weight(i, Weight{units, customers.weight_exponent}.value());
    if (__builtin_add_overflow(masses.total, units, &masses.total)) {
      throw InputError("the weight units add up to more than 63 bits; give them as weights");
    }
  }
  if (masses.total == 0) refuse_zero_total();
  return masses;
}

/// For weights beyond 15 digits or 22 places. Empty if they do not fit 63 bits together.
std::optional<Masses> digit_by_digit(std::span<const double> weights, double sum) {
  const int finest = static_cast<int>(std::floor(std::log10(sum))) - 19;
  int exponent = std::numeric_limits<int>::max();
  for (const double weight : weights) {
    if (weight > 0) exponent = std::min(exponent, shortest_decimal(weight).exponent);
    if (exponent < finest) return std::nullopt;
  }
  Masses masses;
  masses.unit.exponent = exponent;
  for (const double weight : weights) {
    Decimal decimal = shortest_decimal(weight);
    for (; decimal.digits != 0 && decimal.exponent > exponent; --decimal.exponent) {
      if (decimal.digits > kMaxMass / 10) return std::nullopt;
      decimal.digits *= 10;
    }
    if (__builtin_add_overflow(masses.total, decimal.digits, &masses.total)) return std::nullopt;
    masses.store.push_back(decimal.digits);
  }
  return masses;
}

Masses rounded_to_fit(std::span<const double> weights, const ColumnFacts& facts, Work& work) {
  const int places = static_cast<int>(std::floor(std::log10(kSafeTotal) - std::log10(facts.sum)));
  const mpq_class scale = power_of_ten(places);
  // A product of doubles is good to the unit only below 10^15, which few weights can exceed.
  const bool scale_is_a_double = places < 300;
  const double long_weight = scale_is_a_double ? 1e15 / nearest_double(scale) : 0;
  Masses masses =
      rounded_to_places(weights, places, scale_is_a_double ? nearest_double(scale) : 0, work);
  masses.rounded = true;
  for (std::size_t i = 0; facts.greatest > long_weight && i < weights.size(); ++i) {
    if (weights[i] > long_weight) {
      const Mass exact = nearest_integer(typed_value(weights[i]) * scale).get_si();
      masses.total += exact - std::exchange(masses.store[i], exact);
    }
  }
  return masses;
}

Masses from_doubles(std::span<const double> weights, Work& work) {
  const ColumnFacts facts = scan_column(weights, work);
  if (!std::isfinite(facts.sum) || facts.least < 0 || facts.greatest > kMaxWeight) {
    const auto bad =
        std::ranges::find_if(weights, [](double w) { return !(w >= 0 && w <= kMaxWeight); });
    refuse_weight(bad - weights.begin(), *bad);
  }
  if (facts.greatest == 0) refuse_zero_total();

  Masses masses;
  const auto size = static_cast<Mass>(weights.size());
  const Decimal first = shortest_decimal(weights[0]);
  if (facts.least == facts.greatest && first.digits <= kMaxMass / size) {
    masses.total = size;
    masses.unit = {first.digits, first.exponent};
    return masses;
  }
  if (facts.places && facts.sum * decimal_scale(*facts.places) < kSafeTotal) {
    masses = rounded_to_places(weights, *facts.places, decimal_scale(*facts.places), work);
  } else if (std::optional<Masses> exact = digit_by_digit(weights, facts.sum)) {
    masses = std::move(*exact);
  } else {
    masses = rounded_to_fit(weights, facts, work);
  }
  masses.each = masses.store.data();
  return masses;
}

}  // namespace

Masses whole_weights(const Customers& customers, Work& work) {
  if (!customers.weights.empty() && !customers.weight_units.empty()) {
    throw InputError("both weights and weight_units are given; give one of them");
  }
  const std::size_t given = customers.weights.size() + customers.weight_units.size();
  if (given != 0 && given != customers.x.size()) {
    throw InputError(fmt::format("there are {} weights for {} customers; give one for each", given,
                                 customers.x.size()));
  }
  if (!customers.weights.empty()) return from_doubles(customers.weights, work);
  if (!customers.weight_units.empty()) return given_units(customers);
  Masses masses;
  masses.total = static_cast<Mass>(customers.x.size());
  return masses;
}

}  // namespace standoff
