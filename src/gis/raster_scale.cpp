#include "gis/raster_scale.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "io/table/floats.h"

namespace standoff::gis {
namespace {

/// Whole numbers below this have at most 15 digits, and doubles add and multiply them exactly.
constexpr double kWholeLimit = 1e15;

/// The powers of ten that a double holds.
constexpr auto kPowers = [] {
  std::array<double, 23> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
  return powers;
}();

/// netCDF keeps a scale as a 32-bit float, and 0.1 comes from there as 0.10000000149011612.
Decimal meant_decimal(double value) {
  const bool is_float = std::abs(value) < 1e38 && static_cast<float>(value) == value;
  if (is_float && shortest_decimal(value).length > kTypedDigits) io::shorten_floats({&value, 1});
  return shortest_decimal(value);
}

}  // namespace

DecimalScale::DecimalScale(double scale, double offset)
    : finite_(std::isfinite(scale) && std::isfinite(offset)),
      scale_(meant_decimal(finite_ ? scale : 0)),
      offset_(meant_decimal(finite_ ? offset : 0)) {}

std::optional<double> DecimalScale::exact(double value) const {
  if (!finite_ || !std::isfinite(value)) return std::nullopt;
  const bool whole = std::abs(value) < kWholeLimit && value == std::trunc(value);
  const Decimal cell = whole ? Decimal{static_cast<std::int64_t>(value)} : shortest_decimal(value);
  const int exponent = cell.exponent + scale_.exponent;
  const int places = -std::min({0, exponent, offset_.exponent});
  if (std::max({places, places + exponent, places + offset_.exponent}) >= std::ssize(kPowers)) {
    return std::nullopt;
  }
  const double product = static_cast<double>(cell.digits) * static_cast<double>(scale_.digits) *
                         kPowers[places + exponent];
  const double offset = static_cast<double>(offset_.digits) * kPowers[places + offset_.exponent];
  if (!(std::abs(product) + std::abs(offset) < kWholeLimit)) return std::nullopt;
  return (product + offset) / kPowers[places];
}

}  // namespace standoff::gis
