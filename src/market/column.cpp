#include "market/column.h"

#include <algorithm>
#include <limits>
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
  for (; i < count; ++i)
    out[i] = static_cast<Out>(std::nearbyint(std::min(values[i] * scale, 0x1p62)));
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
  if (*facts.places > kMaxPlaces ||
      !(facts.magnitude() * decimal_scale(*facts.places) < kLongestWhole)) {
    facts.places.reset();
  }
}

/// Tuned: one value with more places makes this many be looked at one by one.
constexpr std::size_t kBlock = 1024;

/// The greater of `places` and those of the block, or some number above `limit`.
int places_in(std::span<const double> block, int places, int limit) {
  const auto scale_for = [](int count) {
    return count >= 0 && count <= kMaxPlaces ? decimal_scale(count) : NAN;
  };
  double scale = scale_for(places);
  for (std::size_t i = 0; i < block.size() && places <= limit; ++i) {
    const double whole = std::nearbyint(block[i] * scale);
    if (block[i] == 0 || (std::abs(whole) < kLongestWhole && whole / scale == block[i])) continue;
    places = std::max(places, -shortest_decimal(block[i]).exponent);
    scale = scale_for(places);
  }
  return places;
}

ColumnFacts scan_chunk(std::span<const double> values) {
  ColumnFacts facts;
  for (std::size_t first = 0; first < values.size(); first += kBlock) {
    const auto block = values.subspan(first, std::min(values.size() - first, kBlock));
    const double scale = decimal_scale(facts.places.value_or(0));
    if (HWY_DYNAMIC_DISPATCH(scan_block)(block.data(), block.size(), scale, facts)) continue;
    if (!std::isfinite(facts.sum)) break;
    if (!facts.places) continue;
    const int limit = static_cast<int>(
        std::min<double>(kMaxPlaces, std::log10(kLongestWhole / facts.magnitude()) + 1));
    facts.places = places_in(block, *facts.places, limit);
    drop_places_that_do_not_fit(facts);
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

void scale_column(std::span<const double> values, int places, std::span<double> out, Work& work) {
  work.each_chunk(values.size(), [&](std::size_t, std::size_t first, std::size_t count) {
    HWY_DYNAMIC_DISPATCH(scale_to_doubles)
    (&values[first], count, decimal_scale(places), &out[first]);
  });
}

int most_places(std::span<const double> values, int limit, Work& work) {
  std::vector<int> most(Work::chunks(values.size()), std::numeric_limits<int>::min());
  work.each_chunk(values.size(), [&](std::size_t chunk, std::size_t first, std::size_t count) {
    int places = most[chunk];
    for (std::size_t row = first; row < first + count && places <= limit; row += kBlock) {
      const auto block = values.subspan(row, std::min(first + count - row, kBlock));
      ColumnFacts facts;
      const bool fits = places >= 0 && places <= kMaxPlaces &&
                        HWY_DYNAMIC_DISPATCH(scan_block)(block.data(), block.size(),
                                                         decimal_scale(places), facts) &&
                        facts.greatest * decimal_scale(places) < kLongestWhole;
      if (!fits) places = places_in(block, places, limit);
    }
    most[chunk] = places;
  });
  return std::ranges::max(most);
}

void round_to_masses(std::span<const double> values, double scale, Mass* out) {
  HWY_DYNAMIC_DISPATCH(scale_to_masses)(values.data(), values.size(), scale, out);
}

}  // namespace standoff
#endif
