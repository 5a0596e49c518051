#include "exact/decimal.h"

#include <array>
#include <bit>
#include <charconv>
#include <cmath>

#include "exact/real.h"

namespace standoff {
namespace {

mpq_class value_of(const Decimal& decimal) {
  return mpz_class(decimal.digits) * power_of_ten(decimal.exponent);
}

}  // namespace

Decimal shortest_decimal(double value) {
  if (value == 0) return {};
  std::array<char, 32> text{};
  const char* const end =
      std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::scientific)
          .ptr;
  Decimal decimal;
  const char* at = text.data();
  for (; *at != 'e'; ++at) {
    if (*at == '-' || *at == '.') continue;
    decimal.digits = decimal.digits * 10 + (*at - '0');
    ++decimal.length;
  }
  std::from_chars(at + (at[1] == '+' ? 2 : 1), end, decimal.exponent);
  decimal.exponent -= decimal.length - 1;
  if (value < 0) decimal.digits = -decimal.digits;
  return decimal;
}

mpq_class power_of_ten(int exponent) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, std::abs(exponent));
  return exponent >= 0 ? mpq_class(power) : mpq_class(1, power);
}

mpq_class typed_value(double value) {
  const Decimal decimal = shortest_decimal(value);
  return decimal.length <= kTypedDigits ? value_of(decimal) : mpq_class(value);
}

double nearest_double(const mpq_class& value) {
  const double inner = value.get_d();
  const double outer = std::nextafter(inner, sgn(value) < 0 ? -INFINITY : INFINITY);
  if (!std::isfinite(outer)) return inner;
  const int nearer = cmp(abs(value - inner), abs(outer - value));
  const bool inner_is_even = (std::bit_cast<std::uint64_t>(inner) & 1) == 0;
  // Adding zero turns -0 into 0.
  return (nearer < 0 || (nearer == 0 && inner_is_even) ? inner : outer) + 0.0;
}

mpz_class nearest_integer(const mpq_class& value) { return floor_of(value + mpq_class(1, 2)); }

double truncated(double value, int digits) {
  Decimal decimal = shortest_decimal(value);
  for (; decimal.length > digits; --decimal.length, ++decimal.exponent) decimal.digits /= 10;
  return nearest_double(value_of(decimal));
}

}  // namespace standoff
