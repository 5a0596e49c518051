#include "market/weights.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <functional>
#include <limits>
#include <numeric>
#include <utility>

#include "exact/decimal.h"
#include "market/column.h"
#include "standoff/errors.h"

namespace standoff {
namespace {

constexpr double kMaxWeight = 1e100;
constexpr Mass kMaxMass = std::numeric_limits<Mass>::max();
/// Enough above 2^63 that a rounded sum over this surely overflows.
constexpr double kUnsafeTotal = 9.3e18;

[[noreturn]] void refuse_weight(std::size_t row, double weight) {
  throw InputError(fmt::format("customer {} has the weight {}; give a number from 0 to {}", row + 1,
                               weight, kMaxWeight));
}

[[noreturn]] void refuse_zero_total() {
  throw InputError("the total weight is 0; give at least one customer a positive weight");
}

Masses given_units(const Customers& customers, Work& work) {
  const std::span<const Mass> units = customers.weight_units;
  std::vector<__int128> sums(Work::chunks(units.size()));
  std::atomic<bool> has_negative = false;
  work.each_chunk(units.size(), [&](std::size_t chunk, std::size_t first, std::size_t count) {
    __int128 sum = 0;
    Mass bits = 0;
    for (const Mass one : units.subspan(first, count)) {
      sum += static_cast<std::uint64_t>(one);
      bits |= one;
    }
    sums[chunk] = sum;
    if (bits < 0) has_negative = true;
  });
  if (has_negative) {
    const auto bad = std::ranges::find_if(units, [](Mass one) { return one < 0; });
    refuse_weight(bad - units.begin(), Weight{*bad, customers.weight_exponent}.value());
  }
  const __int128 total = std::reduce(sums.begin(), sums.end());
  if (total > kMaxMass) {
    throw InputError("the weight units add up to more than 63 bits; give them as weights");
  }
  if (total == 0) refuse_zero_total();
  return {units.data(), {}, static_cast<Mass>(total), {1, customers.weight_exponent}};
}

mpq_class shortest_value(double weight) {
  const Decimal decimal = shortest_decimal(weight);
  return mpz_class(decimal.digits) * power_of_ten(decimal.exponent);
}

/// The weights, rounded to this many places. The few that then have over 15 digits mean what
/// `value_of` says. They must add up to less than 2^64, and the total is negative beyond 2^63.
Masses in_places(std::span<const double> weights, const ColumnFacts& facts, int places,
                 mpq_class (*value_of)(double), Work& work) {
  const mpq_class exact_scale = power_of_ten(places);
  const bool scale_is_a_double = places < 300;
  const double scale = scale_is_a_double ? nearest_double(exact_scale) : 0;
  const double long_weight = scale_is_a_double ? kLongestWhole / scale : 0;
  Masses masses = {nullptr, Buffer<Mass>(weights.size()), 0, {1, -places}};
  std::atomic<std::uint64_t> total = 0;
  work.each_chunk(weights.size(), [&](std::size_t, std::size_t first, std::size_t count) {
    Mass* const out = &masses.store[first];
    round_to_masses(weights.subspan(first, count), scale, out);
    for (std::size_t i = 0; facts.greatest > long_weight && i < count; ++i) {
      if (weights[first + i] <= long_weight) continue;
      out[i] =
          static_cast<Mass>(nearest_integer(value_of(weights[first + i]) * exact_scale).get_ui());
    }
    total += std::reduce(out, out + count, std::uint64_t{0}, std::plus<std::uint64_t>());
  });
  masses.total = static_cast<Mass>(total.load());
  masses.each = masses.store.data();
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

  const auto size = static_cast<Mass>(weights.size());
  const Decimal first = shortest_decimal(weights[0]);
  if (facts.least == facts.greatest && first.digits <= kMaxMass / size) {
    return {nullptr, {}, size, {first.digits, first.exponent}};
  }
  if (facts.places && facts.sum * decimal_scale(*facts.places) < kSafeMass) {
    return in_places(weights, facts, *facts.places, shortest_value, work);
  }
  const auto places_within = [&](double total) {
    return static_cast<int>(std::floor(std::log10(total) - std::log10(facts.sum)));
  };
  const int limit = places_within(kUnsafeTotal);
  if (const int places = most_places(weights, limit, work); places <= limit) {
    Masses exact = in_places(weights, facts, places, shortest_value, work);
    if (exact.total > 0) return exact;
  }
  Masses rounded = in_places(weights, facts, places_within(kSafeMass), typed_value, work);
  rounded.rounded = true;
  return rounded;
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
  if (!customers.weight_units.empty()) return given_units(customers, work);
  Masses masses;
  masses.total = static_cast<Mass>(customers.x.size());
  return masses;
}

}  // namespace standoff
