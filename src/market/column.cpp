#include "market/column.h"

#include <algorithm>
#include <numeric>

#include "exact/decimal.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "market/column.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace standoff::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

template <class Tag>
bool scan_lanes(Tag d, const double* values, std::size_t count, double scale, ColumnFacts& facts) {
  auto least = hn::Set(d, facts.least);
  auto greatest = hn::Set(d, facts.greatest);
  auto sum = hn::Zero(d);
  auto misfit = hn::Zero(d);
  const auto factor = hn::Set(d, scale);
  for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
    const auto v = hn::LoadU(d, values + i);
    least = hn::Min(least, v);
    greatest = hn::Max(greatest, v);
    sum += v;
    // A correctly rounded division gives the double nearest to the decimal.
    const auto back = scale == 1 ? hn::Round(v) : hn::Round(v * factor) / factor;
    misfit += hn::Abs(back - v);
  }
  facts.least = hn::GetLane(hn::MinOfLanes(d, least));
  facts.greatest = hn::GetLane(hn::MaxOfLanes(d, greatest));
  facts.sum += hn::GetLane(hn::SumOfLanes(d, sum));
  return hn::GetLane(hn::SumOfLanes(d, misfit)) == 0;
}

/// Widens `facts`, and says whether each value is a whole number of 1 / scale.
bool scan_block(const double* values, std::size_t count, double scale, ColumnFacts& facts) {
  const hn::ScalableTag<double> d;
  const std::size_t whole = count - count % hn::Lanes(d);
  const bool body = scan_lanes(d, values, whole, scale, facts);
  const bool tail =
      scan_lanes(hn::CappedTag<double, 1>(), values + whole, count - whole, scale, facts);
  return body && tail;
}

template <class Out>
void scale_block(const double* values, std::size_t count, double scale, Out* out) {
  const hn::ScalableTag<double> d;
  const hn::Rebind<Out, decltype(d)> d_out;
  std::size_t i = 0;
  for (; i + hn::Lanes(d) <= count; i += hn::Lanes(d)) {
    const auto whole = hn::Round(hn::LoadU(d, values + i) * hn::Set(d, scale));
    if constexpr (std::is_same_v<Out, double>) {
      hn::StoreU(whole, d, out + i);
    } else {
      hn::StoreU(hn::ConvertTo(d_out, whole), d_out, out + i);
    }
  }
  for (; i < count; ++i) out[i] = static_cast<Out>(std::nearbyint(values[i] * scale));
}

void scale_to_doubles(const double* values, std::size_t count, double scale, double* out) {
  scale_block(values, count, scale, out);
}

void scale_to_masses(const double* values, std::size_t count, double scale, Mass* out) {
  scale_block(values, count, scale, out);
}

}  // namespace standoff::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace standoff {

HWY_EXPORT(scan_block);
HWY_EXPORT(scale_to_doubles);
HWY_EXPORT(scale_to_masses);

namespace {

void drop_places_that_do_not_fit(ColumnFacts& facts) {
  if (!facts.places) return;
  if (*facts.places > kMaxPlaces || !(facts.magnitude() * decimal_scale(*facts.places) < 1e15)) {
    facts.places.reset();
  }
}

ColumnFacts scan_chunk(std::span<const double> values) {
  constexpr std::size_t kBlock = 256;
  ColumnFacts facts;
  for (std::size_t first = 0; first < values.size();) {
    // Short blocks while the places settle, so that little is looked at digit by digit.
    const auto block = values.subspan(first, std::min(values.size() - first, first / 4 + kBlock));
    first += block.size();
    const double scale = decimal_scale(facts.places.value_or(0));
    if (HWY_DYNAMIC_DISPATCH(scan_block)(block.data(), block.size(), scale, facts)) continue;
    if (!std::isfinite(facts.sum)) break;
    for (std::size_t i = 0; i < block.size() && facts.places; ++i) {
      facts.places = std::max(*facts.places, -shortest_decimal(block[i]).exponent);
      drop_places_that_do_not_fit(facts);
    }
  }
  return facts;
}

}  // namespace

void ColumnFacts::merge(const ColumnFacts& other) {
  least = std::min(least, other.least);
  greatest = std::max(greatest, other.greatest);
  sum += other.sum;
  places = places && other.places ? std::max(places, other.places) : std::nullopt;
  drop_places_that_do_not_fit(*this);
}

double decimal_scale(int places) {
  double scale = 1;
  for (int i = 0; i < places; ++i) scale *= 10;
  return scale;
}

ColumnFacts scan_column(std::span<const double> values, Work& work) {
  std::vector<ColumnFacts> parts(Work::chunks(values.size()));
  work.each_chunk(values.size(), [&](std::size_t chunk, std::size_t first, std::size_t count) {
    parts[chunk] = scan_chunk(values.subspan(first, count));
  });
  ColumnFacts facts;
  for (const ColumnFacts& part : parts) facts.merge(part);
  return facts;
}

Buffer<double> scaled_column(std::span<const double> values, int places, Work& work) {
  Buffer<double> out(values.size());
  work.each_chunk(values.size(), [&](std::size_t, std::size_t first, std::size_t count) {
    HWY_DYNAMIC_DISPATCH(scale_to_doubles)
    (&values[first], count, decimal_scale(places), &out[first]);
  });
  return out;
}

WholeColumn rounded_column(std::span<const double> values, double scale, Work& work) {
  WholeColumn column = {Buffer<Mass>(values.size())};
  std::vector<Mass> sums(Work::chunks(values.size()));
  work.each_chunk(values.size(), [&](std::size_t chunk, std::size_t first, std::size_t count) {
    Mass* const out = &column.each[first];
    HWY_DYNAMIC_DISPATCH(scale_to_masses)(&values[first], count, scale, out);
    sums[chunk] = std::reduce(out, out + count);
  });
  column.sum = std::reduce(sums.begin(), sums.end());
  return column;
}

}  // namespace standoff
#endif
