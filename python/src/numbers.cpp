#include "numbers.h"

#include <array>
#include <bit>
#include <charconv>
#include <cstdint>

#include "io/number.h"

namespace standoff::python {
namespace {

/// For each exponent of a float, the greatest power of ten whose reciprocal exceeds the floats'
/// spacing. It is 0 where ten times that power would not multiply a float exactly.
constexpr std::array<double, 256> kCoarseScales = [] {
  constexpr int kUnitSpacing = 150;
  std::array<double, 256> scales{};
  double per_unit = 2;
  for (int exponent = kUnitSpacing - 1; per_unit < 1e12; --exponent, per_unit *= 2) {
    double scale = 1;
    while (scale * 10 < per_unit) scale *= 10;
    scales[exponent] = scale;
  }
  return scales;
}();

double nearest_multiple(double value, double scale) {
  constexpr double kRounder = 0x1.8p52;
  return (value * scale + kRounder - kRounder) / scale;
}

double typed_decimal(float value) {
  const double scale = kCoarseScales[(std::bit_cast<std::uint32_t>(value) >> 23) & 0xFF];
  if (scale != 0) {
    // At most one decimal of the coarse scale names this float, and it is then the shortest.
    const std::array<double, 2> near = {nearest_multiple(value, scale),
                                        nearest_multiple(value, 10 * scale)};
    const double decimal = near[static_cast<float>(near[0]) != value ? 1 : 0];
    if (static_cast<float>(decimal) == value) return decimal;
  }
  if (value == 0) return 0;
  std::array<char, 32> text{};
  const char* end =
      std::to_chars(text.begin(), text.end(), value, std::chars_format::scientific).ptr;
  return io::parse_double({text.data(), end}).value_or(value);
}

template <class Item>
void copy_items(const Numbers& numbers, std::size_t first, std::span<double> out) {
  const auto* items = static_cast<const Item*>(numbers.data);
  std::ptrdiff_t at = static_cast<std::ptrdiff_t>(first) * numbers.stride;
  for (double& value : out) {
    if constexpr (std::is_same_v<Item, float>) {
      value = typed_decimal(items[at]);
    } else {
      value = static_cast<double>(items[at]);
    }
    at += numbers.stride;
  }
}

}  // namespace

void Numbers::copy(std::size_t first, std::span<double> out) const {
  switch (type) {
    case Type::kDouble:
      return copy_items<double>(*this, first, out);
    case Type::kFloat:
      return copy_items<float>(*this, first, out);
    case Type::kInt64:
      return copy_items<std::int64_t>(*this, first, out);
    case Type::kInt32:
      return copy_items<std::int32_t>(*this, first, out);
  }
}

}  // namespace standoff::python
