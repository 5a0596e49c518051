#include "reply/arc_pass.h"

#include <algorithm>
#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "reply/arc_pass.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace standoff::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<double, 8>;
using V = hn::Vec<Tag>;

// With the offset p, an arc end u solves u·p = g. Rounding moves the computed u·p by less than
// 2^-49 (|p| + |g|), so changing g by eight times that puts an end on its safe side, however
// ill-conditioned its angle is. The floor keeps fourth powers from underflowing.
constexpr double kRelativeMargin = 0x1p-46;
constexpr double kMarginFloor = 0x1p-200;

HWY_INLINE V splat(double value) { return hn::Set(Tag(), value); }

struct Offsets {
  V x;
  V y;
  V squared;
  /// |x| + |y|.
  V size;
};

HWY_INLINE V load(const double* values, std::size_t i, std::size_t count) {
  if (HWY_LIKELY(i + hn::Lanes(Tag()) <= count)) return hn::LoadU(Tag(), values + i);
  std::array<double, 8> tail{};
  std::copy(values + i, values + count, tail.begin());
  return hn::LoadU(Tag(), tail.data());
}

HWY_INLINE Offsets offsets(const Crowd& block, std::size_t i, const Aim& aim) {
  const V x =
      (load(block.x, i, block.size) - splat(aim.high.x) - splat(aim.low.x)) * splat(aim.scale);
  const V y =
      (load(block.y, i, block.size) - splat(aim.high.y) - splat(aim.low.y)) * splat(aim.scale);
  return {x, y, hn::MulAdd(x, x, y * y), hn::Abs(x) + hn::Abs(y)};
}

/// Turns y / (|x| + |y|) into the pseudo-angle, in [-1, 3].
HWY_INLINE V unfolded(V x, V height) {
  return hn::IfThenElse(x < splat(0), splat(2) - height, height);
}

/// The arc's ends are g·p ∓ tangent·p⊥. One division serves both.
HWY_INLINE void ends(const Offsets& p, V g, V tangent, V& start, V& end) {
  const V gx = g * p.x;
  const V gy = g * p.y;
  const V start_x = hn::MulAdd(tangent, p.y, gx);
  const V start_y = hn::NegMulAdd(tangent, p.x, gy);
  const V end_x = hn::NegMulAdd(tangent, p.y, gx);
  const V end_y = hn::MulAdd(tangent, p.x, gy);
  const V start_size = hn::Abs(start_x) + hn::Abs(start_y);
  const V end_size = hn::Abs(end_x) + hn::Abs(end_y);
  const V inverse = splat(1) / (start_size * end_size);
  start = unfolded(start_x, start_y * end_size * inverse);
  end = unfolded(end_x, end_y * start_size * inverse);
}

/// From [-4, 4) into [0, 4].
HWY_INLINE V wrap(V angle) { return hn::IfThenElse(angle < splat(0), angle + splat(4), angle); }

void arc_bins(const Crowd block, const Aim aim, double reach, Cover cover, const Bins bins,
              std::int32_t* HWY_RESTRICT first, std::int32_t* HWY_RESTRICT last) {
  const hn::Rebind<std::int32_t, Tag> index_tag;
  const double side = cover == Cover::kPossibly ? -1 : cover == Cover::kSurely ? 1 : 0;
  const double fixed_margin =
      (reach + aim.error + kRelativeMargin * (aim.gamma + reach)) * aim.scale + kMarginFloor;
  const V fixed_g = splat(aim.gamma * aim.scale + side * fixed_margin);
  const double from = to_angle(wrapped(bins.from));
  const V origin = splat(from > 3 ? from - 4 : from);
  const V per_unit = splat(1 / to_angle(bins.width));
  const V count = splat(bins.count);
  const V start_bias = splat((1 + side) / 2);
  const V end_bias = splat((1 - side) / 2);

  for (std::size_t i = 0; i < block.size; i += hn::Lanes(Tag())) {
    const Offsets p = offsets(block, i, aim);
    const V g = hn::MulAdd(splat(side * kRelativeMargin), p.size, fixed_g);
    const V tangent_squared = hn::NegMulAdd(g, g, p.squared);
    // Otherwise the arc is empty or full to within the margin, and its ends could trade places.
    const auto has_ends =
        tangent_squared > hn::MulAdd(splat(kRelativeMargin / 4), p.squared, splat(0x1p-460));
    V start;
    V end;
    ends(p, g, hn::Sqrt(hn::IfThenElse(has_ends, tangent_squared, splat(1))), start, end);
    start = wrap(start - origin);
    end = wrap(end - origin);

    const V a = hn::Min(hn::Floor(hn::MulAdd(start, per_unit, start_bias)), count);
    const V b = hn::Min(hn::Floor(hn::MulAdd(end, per_unit, end_bias)), count);
    const auto wraps = start > end;
    const auto is_range =
        hn::And(has_ends, hn::Or(hn::And(wraps, a > b), hn::AndNot(wraps, a < b)));
    const auto is_full = hn::Or(hn::And(has_ends, wraps), hn::AndNot(has_ends, g < splat(0)));
    const V all_or_none = hn::IfThenElseZero(is_full, count);
    hn::StoreU(hn::DemoteTo(index_tag, hn::IfThenElseZero(is_range, a)), index_tag, first + i);
    hn::StoreU(hn::DemoteTo(index_tag, hn::IfThenElse(is_range, b, all_or_none)), index_tag,
               last + i);
  }
}

void arc_angles(const Crowd block, const Aim aim, double* HWY_RESTRICT start,
                double* HWY_RESTRICT end) {
  const V g = splat(aim.gamma * aim.scale);
  const V error = splat(aim.error * aim.scale + kMarginFloor);
  for (std::size_t i = 0; i < block.size; i += hn::Lanes(Tag())) {
    const Offsets p = offsets(block, i, aim);
    const V tangent_squared = hn::NegMulAdd(g, g, p.squared);
    const V tangent = hn::Sqrt(hn::Max(tangent_squared, splat(0)));
    // An end turns by about (2^-50 |p| + error) / tangent, which this holds to kAngleError / 4.
    const auto is_clear = tangent > hn::MulAdd(splat(0x1p-11), p.size, splat(0x1p39) * error);
    const V inner = g * splat(1 - kRelativeMargin) - error;
    const auto is_inside = hn::And(inner > splat(0), p.squared < inner * inner);
    V first;
    V last;
    ends(p, g, tangent, first, last);
    const V mark = hn::IfThenElse(is_inside, splat(kNoArc), splat(kDoubtfulArc));
    hn::StoreU(hn::IfThenElse(is_clear, wrap(first), mark), Tag(), start + i);
    hn::StoreU(wrap(last), Tag(), end + i);
  }
}

}  // namespace standoff::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace standoff {

HWY_EXPORT(arc_bins);
HWY_EXPORT(arc_angles);

void arc_bins(const Crowd& block, const Aim& aim, double reach, Cover cover, const Bins& bins,
              std::int32_t* first, std::int32_t* last) {
  HWY_DYNAMIC_DISPATCH(arc_bins)(block, aim, reach, cover, bins, first, last);
}

void arc_angles(const Crowd& block, const Aim& aim, double* start, double* end) {
  HWY_DYNAMIC_DISPATCH(arc_angles)(block, aim, start, end);
}

}  // namespace standoff
#endif
