#pragma once

#include <gmpxx.h>

#include <cstdint>

namespace standoff {

/// Every decimal of this many digits survives the trip through a double.
inline constexpr int kTypedDigits = 15;

/// `digits` × 10^`exponent`, with no trailing zero in `digits`.
struct Decimal {
  std::int64_t digits = 0;
  int exponent = 0;
  /// How many digits there are.
  int length = 0;
};

/// The shortest decimal that reads back as this finite double.
[[nodiscard]] Decimal shortest_decimal(double value);
[[nodiscard]] mpq_class power_of_ten(int exponent);
/// What a typed number means: its decimal up to 15 digits, and beyond them the double itself.
[[nodiscard]] mpq_class typed_value(double value);
/// The double nearest to `value`.
[[nodiscard]] double nearest_double(const mpq_class& value);
/// The integer nearest to `value`.
[[nodiscard]] mpz_class nearest_integer(const mpq_class& value);
/// `value` cut to `digits` significant decimal digits, towards zero.
[[nodiscard]] double truncated(double value, int digits);

}  // namespace standoff
