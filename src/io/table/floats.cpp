#include "io/table/floats.h"

#include <array>
#include <charconv>
#include <cstdint>

#include "io/number.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "io/table/floats.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace standoff::io::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// By a float's exponent as a double: the greatest power of ten whose reciprocal exceeds the
/// floats' spacing. It is 0 where ten times that would not multiply a float exactly.
constexpr auto kPowers = [] {
  constexpr int kUnitSpacing = 1023 + 23;
  std::array<double, 2048> powers{};
  double per_unit = 2;
  for (int exponent = kUnitSpacing - 1; per_unit < 1e12; --exponent, per_unit *= 2) {
    powers[exponent] = 1;
    while (powers[exponent] * 10 < per_unit) powers[exponent] *= 10;
  }
  return powers;
}();

[[gnu::noinline]] double printed_decimal(double value) {
  std::array<char, 32> text{};
  const auto single = static_cast<float>(value);
  const char* end =
      std::to_chars(text.begin(), text.end(), single, std::chars_format::scientific).ptr;
  return parse_double({text.data(), end}).value_or(value);
}

template <class Tag>
void shorten_lanes(Tag d, double* values, std::size_t count) {
  const hn::RebindToSigned<Tag> wholes;
  const hn::Rebind<float, Tag> floats;
  for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
    const auto value = hn::LoadU(d, values + i);
    const auto binade = hn::And(value, hn::BitCast(d, hn::Set(wholes, std::int64_t{0x7FF} << 52)));
    const auto first =
        hn::GatherIndex(d, kPowers.data(), hn::ShiftRight<52>(hn::BitCast(wholes, binade)));
    // At most one decimal of the first power lies within half a spacing of the float, and it is
    // then the shortest. Otherwise the nearest of the next power is.
    const auto coarse = hn::Mul(value, first);
    const auto reach = hn::Mul(hn::Mul(binade, first), hn::Set(d, 0x1p-24));
    const auto misses = hn::Gt(hn::Abs(hn::Sub(hn::Round(coarse), coarse)), reach);
    const auto power = hn::IfThenElse(misses, hn::Mul(first, hn::Set(d, 10)), first);
    // Census grids and counts are whole, and printing them would be slow.
    const auto whole =
        hn::And(hn::Eq(hn::Round(value), value), hn::Le(hn::Abs(value), hn::Set(d, 0x1p24)));
    const auto decimal =
        hn::IfThenElse(whole, value, hn::Div(hn::Round(hn::Mul(value, power)), power));
    if (hn::AllTrue(d, hn::Eq(hn::PromoteTo(d, hn::DemoteTo(floats, decimal)), value))) {
      hn::StoreU(decimal, d, values + i);
    } else if (hn::Lanes(d) == 1) {
      values[i] = printed_decimal(values[i]);
    } else if constexpr (!std::is_same_v<Tag, hn::CappedTag<double, 1>>) {
      shorten_lanes(hn::CappedTag<double, 1>(), values + i, hn::Lanes(d));
    }
  }
}

void shorten_all(double* values, std::size_t count) {
  const hn::ScalableTag<double> d;
  const std::size_t body = count - count % hn::Lanes(d);
  shorten_lanes(d, values, body);
  shorten_lanes(hn::CappedTag<double, 1>(), values + body, count - body);
}

}  // namespace standoff::io::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace standoff::io {

HWY_EXPORT(shorten_all);

void shorten_floats(std::span<double> values) {
  HWY_DYNAMIC_DISPATCH(shorten_all)(values.data(), values.size());
}

}  // namespace standoff::io
#endif
