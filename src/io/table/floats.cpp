#include "io/table/floats.h"

#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>

#include "io/number.h"

namespace standoff::io {
namespace {

/// How to round the floats of one exponent.
struct Scale {
  /// The greatest power of ten whose reciprocal exceeds their spacing, and the next. Both are 0
  /// where they would not multiply a float exactly.
  std::array<double, 2> powers;
  /// Half their spacing, times the first power.
  double reach;
};

constexpr std::array<Scale, 256> kScales = [] {
  constexpr int kUnitSpacing = 150;
  std::array<Scale, 256> scales{};
  double per_unit = 2;
  for (int exponent = kUnitSpacing - 1; per_unit < 1e12; --exponent, per_unit *= 2) {
    double power = 1;
    while (power * 10 < per_unit) power *= 10;
    scales[exponent] = {{power, 10 * power}, power / per_unit / 2};
  }
  return scales;
}();

double nearest_whole(double value) {
  constexpr double kRounder = 0x1.8p52;
  return value + kRounder - kRounder;
}

[[gnu::noinline]] double printed_decimal(float value) {
  // Census grids and counts are whole, and printing them would be slow.
  if (std::abs(value) <= 0x1p24 && nearest_whole(value) == value) return value;
  std::array<char, 32> text{};
  const char* end =
      std::to_chars(text.begin(), text.end(), value, std::chars_format::scientific).ptr;
  return parse_double({text.data(), end}).value_or(value);
}

double typed_decimal(float value) {
  const Scale& scale = kScales[(std::bit_cast<std::uint32_t>(value) >> 23) & 0xFF];
  // At most one decimal of the first power names this float, and it is then the shortest.
  const double coarse = value * scale.powers[0];
  const double power = scale.powers[std::abs(nearest_whole(coarse) - coarse) > scale.reach ? 1 : 0];
  const double decimal = nearest_whole(value * power) / power;
  return static_cast<float>(decimal) == value ? decimal : printed_decimal(value);
}

}  // namespace

void shorten_floats(std::span<double> values) {
#pragma GCC unroll 4
  for (double& value : values) value = typed_decimal(static_cast<float>(value));
}

}  // namespace standoff::io
