#include "reply/height_pass.h"

#include <algorithm>
#include <bit>
#include <cassert>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "reply/height_pass.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace standoff::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// An error bound, relative to a customer's taxicab offset. In units of 2^-53, the offset is off by
/// 1, the direction by 2, the dot product by 2, and applying the bound by 1. This is 16.
constexpr double kHeightError = 0x1p-49;

// Each pass takes whole vectors from `first` on, and returns where it stopped. A second call with
// one lane finishes the block.
using Wide = hn::CappedTag<double, 8>;
using Single = hn::CappedTag<double, 1>;

template <class D>
HWY_INLINE std::size_t bounds_from(D d, std::size_t first, const WeightedPoints block,
                                   const Heights heights, HeightBounds& bounds) {
  std::size_t i = first;
  for (; i + hn::Lanes(d) <= block.size; i += hn::Lanes(d)) {
    const auto x = hn::LoadU(d, block.x + i) - hn::Set(d, heights.origin.x);
    const auto y = hn::LoadU(d, block.y + i) - hn::Set(d, heights.origin.y);
    const auto a = hn::MulAdd(x, hn::Set(d, heights.first.x), y * hn::Set(d, heights.first.y));
    const auto b = hn::MulAdd(x, hn::Set(d, heights.last.x), y * hn::Set(d, heights.last.y));
    const auto error_bound =
        hn::MulAdd(hn::Abs(x) + hn::Abs(y), hn::Set(d, kHeightError), hn::Set(d, Ball::kUnderflow));
    hn::StoreU(hn::Min(a, b) - error_bound, d, &bounds.low[i]);
    hn::StoreU(hn::Max(a, b) + error_bound, d, &bounds.high[i]);
  }
  return i;
}

void height_bounds(const WeightedPoints& block, const Heights& heights, HeightBounds& bounds) {
  bounds_from(Single(), bounds_from(Wide(), 0, block, heights, bounds), block, heights, bounds);
}

/// A height of h spreads goes to ±(1 − 1 / (1 + |h|)). Each step is monotone even when rounded.
template <class D>
HWY_INLINE std::size_t buckets_from(D d, std::size_t first, const double* heights, std::size_t size,
                                    const Buckets buckets, std::int32_t* indices) {
  const hn::Rebind<std::int32_t, D> whole;
  const auto spread = hn::Set(d, buckets.spread);
  const auto half = hn::Set(d, buckets.count / 2.0);
  const auto top = hn::Set(d, buckets.count - 1);
  std::size_t i = first;
  for (; i + hn::Lanes(d) <= size; i += hn::Lanes(d)) {
    const auto height = hn::LoadU(d, heights + i);
    const auto part = hn::Set(d, 1) - spread / (spread + hn::Abs(height));
    const auto place = hn::MulAdd(hn::CopySignToAbs(part, height), half, half);
    hn::StoreU(hn::DemoteTo(whole, hn::Min(place, top)), whole, indices + i);
  }
  return i;
}

void bucket_indices(const double* heights, std::size_t size, const Buckets& buckets,
                    std::int32_t* indices) {
  const std::size_t done = buckets_from(Wide(), 0, heights, size, buckets, indices);
  buckets_from(Single(), done, heights, size, buckets, indices);
}

/// A bit for each customer of a block.
using Marks = std::array<std::uint64_t, kHeightBlock / 64>;

/// Marks the customers whose bounds meet the band, and adds to the masses.
template <bool kWeighted, class D>
HWY_INLINE std::size_t mark_from(D d, std::size_t first, const WeightedPoints block,
                                 const HeightBounds& bounds, std::pair<double, double> band,
                                 Marks& marks, Band::Masses& masses) {
  const hn::Rebind<Mass, D> whole;
  const auto floor = hn::Set(d, band.first);
  const auto ceiling = hn::Set(d, band.second);
  auto always_over = hn::Zero(whole);
  auto ever_over = hn::Zero(whole);
  auto never_under = hn::Zero(whole);
  std::size_t i = first;
  while (i + hn::Lanes(d) <= block.size) {
    const std::size_t word = i / 64;
    std::uint64_t bits = 0;
    for (const std::size_t end = std::min(block.size, 64 * word + 64); i + hn::Lanes(d) <= end;
         i += hn::Lanes(d)) {
      const auto low = hn::LoadU(d, &bounds.low[i]);
      const auto high = hn::LoadU(d, &bounds.high[i]);
      const auto mass = kWeighted ? hn::LoadU(whole, block.w + i) : hn::Set(whole, 1);
      always_over += hn::IfThenElseZero(hn::RebindMask(whole, low > ceiling), mass);
      ever_over += hn::IfThenElseZero(hn::RebindMask(whole, high > ceiling), mass);
      never_under += hn::IfThenElseZero(hn::RebindMask(whole, low >= floor), mass);
      std::array<std::uint8_t, 8> bytes;
      hn::StoreMaskBits(d, hn::And(low <= ceiling, high >= floor), bytes.data());
      bits |= std::uint64_t{bytes[0]} << (i % 64);
    }
    marks[word] |= bits;
  }
  masses.always_over_ceiling += hn::GetLane(hn::SumOfLanes(whole, always_over));
  masses.ever_over_ceiling += hn::GetLane(hn::SumOfLanes(whole, ever_over));
  masses.never_under_floor += hn::GetLane(hn::SumOfLanes(whole, never_under));
  return i;
}

/// Highway's CompressStore would serve, but in some releases it copies a table at each call.
template <bool kWeighted>
HWY_INLINE std::size_t keep_all(const WeightedPoints block, const HeightBounds& bounds,
                                std::pair<double, double> band, PointStore& kept, std::size_t count,
                                Band::Masses& masses) {
  Marks marks{};
  const std::size_t done = mark_from<kWeighted>(Wide(), 0, block, bounds, band, marks, masses);
  mark_from<kWeighted>(Single(), done, block, bounds, band, marks, masses);
  double* const x = kept.x.data();
  double* const y = kept.y.data();
  Mass* const w = kept.w.data();
  for (std::size_t word = 0; 64 * word < block.size; ++word) {
    for (std::uint64_t bits = marks[word]; bits != 0; bits &= bits - 1) {
      const std::size_t i = 64 * word + std::countr_zero(bits);
      x[count] = block.x[i];
      y[count] = block.y[i];
      if constexpr (kWeighted) w[count] = block.w[i];
      count += !kWeighted || block.w[i] != 0 ? 1 : 0;
    }
  }
  return count;
}

std::size_t keep_in_band(const WeightedPoints& block, const HeightBounds& bounds,
                         std::pair<double, double> band, PointStore& kept, std::size_t count,
                         Band::Masses& masses) {
  return block.w != nullptr ? keep_all<true>(block, bounds, band, kept, count, masses)
                            : keep_all<false>(block, bounds, band, kept, count, masses);
}

}  // namespace standoff::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace standoff {

HWY_EXPORT(height_bounds);
HWY_EXPORT(bucket_indices);
HWY_EXPORT(keep_in_band);

HeightBounds Heights::of(const WeightedPoints& block) const {
  assert(block.size <= kHeightBlock);
  HeightBounds bounds;
  HWY_DYNAMIC_DISPATCH(height_bounds)(block, *this, bounds);
  return bounds;
}

Buckets::Indices Buckets::of(const std::array<double, kHeightBlock>& heights,
                             std::size_t size) const {
  assert(spread > 0 && std::isfinite(spread) && size <= kHeightBlock);
  Indices indices;
  HWY_DYNAMIC_DISPATCH(bucket_indices)(heights.data(), size, *this, indices.data());
  return indices;
}

double Buckets::height_at(double place) const {
  const double part = 2 * place / count - 1;
  return std::abs(part) < 1 ? spread * part / (1 - std::abs(part)) : part * INFINITY;
}

// Where everyone weighs 1, the store gets no weights either.
void Band::resize(std::size_t size, bool is_weighted) {
  assert(is_weighted || kept_.w.capacity() == 0);
  kept_.x.resize(size);
  kept_.y.resize(size);
  if (is_weighted) kept_.w.resize(size);
}

std::size_t Band::add(const WeightedPoints& block, const HeightBounds& bounds, std::size_t count) {
  return HWY_DYNAMIC_DISPATCH(keep_in_band)(block, bounds, {floor_, ceiling_}, kept_, count,
                                            masses_);
}

}  // namespace standoff
#endif
