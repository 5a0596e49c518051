#include "reply/arc_pass.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>

#include "reply/framed_arcs.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "reply/arc_pass.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace standoff::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// Why the bins are safe. A customer at the offset p is taken in the unit directions u with u·p > g,
// where g is γ changed by the reach. The arc's ends are g·p ∓ t·p⊥, with t² = |p|² − g². Their
// angles are ill-conditioned where t is small, but u·p is not, so the bound is on u·p. With ε for
// one rounding (2^-53 or 2^-24), a computed end u misses u·p = g by at most:
//
//    2ε|p|   from the two subtractions that give p;
//    5ε|g|   from rounding γ and adding up g;
//    3ε|g|   from t, as t² + g² is within 6ε|p|² of |p|², which only rescales the end;
//    3ε|p|   from the end's two parts, which are out by 3ε of its length and so turn it by 3ε;
//   30ε|p|   from its pseudo-angle, in which a division, three sums and the bin's number add 15ε,
//            since the angle moves at most twice as far.
//
// That is under 35ε (|p| + |g|). kMargin is 128ε, so changing g by kMargin (|p| + |g|) puts every
// end on its safe side. kFloor is added to that margin to keep squares from underflowing, and
// offsets are scaled to kLongest or less to keep them from overflowing.
template <class T>
struct Precision;

template <>
struct Precision<double> {
  static constexpr double kMargin = roundings(128);
  static constexpr double kFloor = 0x1p-480;
  static constexpr double kLongest = 1;
};

template <>
struct Precision<float> {
  static constexpr double kMargin = 128 * 0x1p-24;
  static constexpr double kFloor = roundings(2);
  static constexpr double kLongest = 0x1p60;
};

template <class T>
using Tag = hn::CappedTag<T, 16>;

/// A block's offsets from the site, padded with zeros to whole vectors.
template <class T>
struct Offsets {
  alignas(64) std::array<T, kArcBlock> x;
  alignas(64) std::array<T, kArcBlock> y;

  Offsets(const WeightedPoints& block, const ApproxSite& approx) {
    const double scale = approx.scale * Precision<T>::kLongest;
    fill(block.x, block.size, approx.high.x, approx.low.x, scale, x.data());
    fill(block.y, block.size, approx.high.y, approx.low.y, scale, y.data());
  }

  /// From one end of the site's segment, along and across the frame's axis.
  Offsets(const WeightedPoints& block, const ApproxSite& approx, double end) {
    const std::size_t whole = block.size - block.size % hn::Lanes(Tag<double>());
    fill_turned(Tag<double>(), block, approx, end, 0, whole);
    fill_turned(hn::CappedTag<double, 1>(), block, approx, end, whole, block.size);
    for (std::size_t i = block.size; i % hn::Lanes(Tag<T>()) != 0; ++i) x[i] = y[i] = 0;
  }

  template <class D>
  void fill_turned(D d, const WeightedPoints block, const ApproxSite& approx, double end,
                   std::size_t first, std::size_t last) {
    const Vec2 high = approx.high;
    const Vec2 low = approx.low + end * approx.span;
    const auto scale = hn::Set(d, approx.scale * Precision<T>::kLongest);
    const auto c = hn::Set(d, approx.frame.axis.x);
    const auto s = hn::Set(d, approx.frame.axis.y);
    for (std::size_t i = first; i < last; i += hn::Lanes(d)) {
      const auto dx = (hn::LoadU(d, block.x + i) - hn::Set(d, high.x) - hn::Set(d, low.x)) * scale;
      const auto dy = (hn::LoadU(d, block.y + i) - hn::Set(d, high.y) - hn::Set(d, low.y)) * scale;
      store(d, hn::MulAdd(c, dx, s * dy), &x[i]);
      store(d, hn::NegMulAdd(s, dx, c * dy), &y[i]);
    }
  }

  template <class D>
  static HWY_INLINE void store(D /*tag*/, hn::Vec<D> values, T* out) {
    const hn::Rebind<T, D> d;
    if constexpr (std::is_same_v<T, double>) {
      hn::Store(values, d, out);
    } else {
      hn::Store(hn::DemoteTo(d, values), d, out);
    }
  }

  static void fill(const double* from, std::size_t count, double high, double low, double scale,
                   T* HWY_RESTRICT out) {
    const Tag<double> d;
    const std::size_t whole = count - count % hn::Lanes(d);
    std::size_t i = 0;
    for (; i < whole; i += hn::Lanes(d)) {
      const auto offset =
          (hn::LoadU(d, from + i) - hn::Set(d, high) - hn::Set(d, low)) * hn::Set(d, scale);
      store(d, offset, out + i);
    }
    for (; i < count; ++i) out[i] = static_cast<T>((from[i] - high - low) * scale);
    for (; i % hn::Lanes(Tag<T>()) != 0; ++i) out[i] = 0;
  }
};

/// The vector formulas, in one precision.
template <class T>
struct Arcs {
  using V = hn::Vec<Tag<T>>;

  static HWY_INLINE V splat(double value) { return hn::Set(Tag<T>(), static_cast<T>(value)); }

  /// The pseudo-angle of (x, y) less `origin`, in [0, 4]. The origin is in [-1, 3].
  static HWY_INLINE V angle(V x, V y, V origin) {
    const V height = y / (hn::Abs(x) + hn::Abs(y));
    const V turn = hn::IfThenElse(x < splat(0), splat(2) - height, height) - origin;
    return hn::IfThenElse(turn < splat(0), turn + splat(4), turn);
  }

  /// The arc's ends are g·p ∓ tangent·p⊥.
  static HWY_INLINE void ends(V x, V y, V g, V tangent, V origin, V& start, V& end) {
    const V gx = g * x;
    const V gy = g * y;
    start = angle(hn::MulAdd(tangent, y, gx), hn::NegMulAdd(tangent, x, gy), origin);
    end = angle(hn::NegMulAdd(tangent, y, gx), hn::MulAdd(tangent, x, gy), origin);
  }

  static HWY_INLINE void store_index(V index, std::int32_t* out) {
    const hn::Rebind<std::int32_t, Tag<T>> d;
    if constexpr (std::is_same_v<T, double>) {
      hn::StoreU(hn::DemoteTo(d, index), d, out);
    } else {
      hn::StoreU(hn::ConvertTo(d, index), d, out);
    }
  }

  /// Which way g is moved to be on the safe side.
  static double side_of(Certainty certainty) {
    return certainty == Certainty::kPossibly ? -1 : certainty == Certainty::kSurely ? 1 : 0;
  }

  /// γ, changed by the reach and by the part of the margin that is the same for everyone.
  static V fixed_g(const ApproxSite& approx, double reach, double side, double error,
                   double least) {
    using P = Precision<T>;
    const double scale = approx.scale * P::kLongest;
    const double margin =
        (reach + error + P::kMargin * (approx.gamma + std::abs(reach))) * scale + least;
    return splat(approx.gamma * scale + (side == 0 ? reach * scale : side * margin));
  }

  /// Otherwise |g| is within 20ε of |p| or beyond it, and the ends could trade places. The margin
  /// in g covers calling such an arc empty or full.
  static HWY_INLINE auto has_ends(V squared, V tangent_squared, double least) {
    return tangent_squared >
           hn::MulAdd(splat(Precision<T>::kMargin / 4), squared, splat(least * least / 1024));
  }

  /// Leaves an arc in the place of its offset. Beyond the last bin, an arc is full if it wraps and
  /// empty if not.
  template <class Mask>
  static HWY_INLINE void keep(Mask is_range, Mask is_full, V start, V end, Offsets<T>& arcs,
                              std::size_t i) {
    const V mark = hn::IfThenElse(is_full, splat(32), splat(16));
    hn::Store(hn::IfThenElse(is_range, start, mark), Tag<T>(), &arcs.x[i]);
    hn::Store(hn::IfThenElse(is_range, end, splat(16)), Tag<T>(), &arcs.y[i]);
  }

  static void to_bins(const WeightedPoints block, const ApproxSite& approx, double reach,
                      Certainty certainty, const Bins& bins, std::int32_t* first,
                      std::int32_t* last) {
    using P = Precision<T>;
    Offsets<T> offsets(block, approx);
    const double side = side_of(certainty);
    const V least_g = fixed_g(approx, reach, side, approx.error, P::kFloor);
    const V per_size = splat(side * P::kMargin);
    const double from = to_angle(wrapped(bins.from));
    const V origin = splat(from > 3 ? from - 4 : from);

    // Two short loops overlap their rounds far better than one long one.
    const Tag<T> d;
    for (std::size_t i = 0; i < block.size; i += hn::Lanes(d)) {
      fetch_ahead(block.x, i);
      fetch_ahead(block.y, i);
      const V x = hn::Load(d, &offsets.x[i]);
      const V y = hn::Load(d, &offsets.y[i]);
      const V squared = hn::MulAdd(x, x, y * y);
      const V g = hn::MulAdd(per_size, hn::Abs(x) + hn::Abs(y), least_g);
      const V tangent_squared = hn::NegMulAdd(g, g, squared);
      V start;
      V end;
      ends(x, y, g, hn::Sqrt(hn::Abs(tangent_squared)), origin, start, end);
      keep(has_ends(squared, tangent_squared, P::kFloor), g < splat(0), start, end, offsets, i);
    }
    to_indices(block, offsets, side, bins, first, last);
  }

  /// Covers the roundings of a pseudo-angle in a frame, which no change in g need cover.
  static constexpr double kBias = Precision<T>::kMargin / 2;

  /// Turns offsets along and across the frame's axis into each arc's middle and half its width,
  /// which is 8 for a full arc and -8 for an empty one. An end's errors are relative to g and the
  /// offset across, so only the rounding of the offsets needs a margin along the axis.
  static void to_middles(const WeightedPoints block, const ApproxSite& approx, double reach,
                         double side, Offsets<T>& offsets) {
    using P = Precision<T>;
    constexpr double kOffsetMargin = Precision<double>::kMargin;
    // Raised, so that a shrunk square does not underflow either.
    constexpr double kFloor = 0x1p12 * P::kFloor;
    const double error =
        approx.error + kOffsetMargin * (std::abs(approx.span.x) + std::abs(approx.span.y));
    const V least_g = fixed_g(approx, reach, side, error, kFloor);
    const V per_along = splat(side * kOffsetMargin);
    const V per_across = splat(side * P::kMargin);
    const V shrink = splat(approx.frame.shrink);
    const V zero = splat(0);
    const Tag<T> d;
    for (std::size_t i = 0; i < block.size; i += hn::Lanes(d)) {
      fetch_ahead(block.x, i);
      fetch_ahead(block.y, i);
      const V x = hn::Load(d, &offsets.x[i]);
      const V y = hn::Load(d, &offsets.y[i]);
      const V squared = hn::MulAdd(x, x, y * y);
      const V g = hn::MulAdd(per_along, hn::Abs(x), hn::MulAdd(per_across, hn::Abs(y), least_g));
      const V tangent_squared = hn::NegMulAdd(g, g, squared);
      const V tangent = hn::Sqrt(hn::Abs(tangent_squared));
      const V start =
          angle(hn::MulAdd(tangent, y, g * x), shrink * hn::NegMulAdd(tangent, x, g * y), zero);
      const V end =
          angle(hn::NegMulAdd(tangent, y, g * x), shrink * hn::MulAdd(tangent, x, g * y), zero);
      // The sign of g says on which side of a half turn the width is, even if the ends are swapped.
      const auto is_wide = g < zero;
      const V usual = hn::IfThenElse(is_wide, splat(3), splat(1));
      const V half = splat(0.5) * (usual + centred(end - start - usual));
      const auto is_range = has_ends(squared, tangent_squared, kFloor);
      hn::Store(hn::IfThenElseZero(is_range, start + half), d, &offsets.x[i]);
      hn::Store(hn::IfThenElse(is_range, half - splat(side * kBias),
                               hn::IfThenElse(is_wide, splat(8), splat(-8))),
                d, &offsets.y[i]);
    }
  }

  /// The same direction in [-2, 2].
  static HWY_INLINE V centred(V angle) {
    return hn::NegMulAdd(splat(4), hn::Round(angle * splat(0.25)), angle);
  }

  /// `to_bins` for a site with a frame or a segment. A direction takes a customer from some site on
  /// a segment if it does from either end, and from all if it does from both.
  static void to_framed_bins(const WeightedPoints block, const ApproxSite& approx, double reach,
                             Certainty certainty, const Bins& bins, std::int32_t* first,
                             std::int32_t* last) {
    const double side = side_of(certainty);
    Offsets<T> arcs(block, approx, 1);
    to_middles(block, approx, reach, side, arcs);
    const bool has_segment = approx.span != Vec2{};
    Offsets<T> from_other_end(block.slice(0, has_segment ? block.size : 0), approx, -1);
    if (has_segment) to_middles(block, approx, reach, side, from_other_end);
    const Offsets<T>& others = has_segment ? from_other_end : arcs;

    const V outwards = splat(side < 0 || (side == 0 && reach < 0) ? 1 : -1);
    const V origin = splat(to_angle(wrapped(bins.from)) + 2);
    const Tag<T> d;
    for (std::size_t i = 0; i < block.size; i += hn::Lanes(d)) {
      const V middle = hn::Load(d, &arcs.x[i]);
      const V half = outwards * hn::Load(d, &arcs.y[i]);
      const V apart = outwards * centred(hn::Load(d, &others.x[i]) - middle);
      const V other_half = outwards * hn::Load(d, &others.y[i]);
      const V before = outwards * hn::Max(half, other_half - apart);
      const V after = outwards * hn::Max(half, other_half + apart);
      const auto is_full = before + after > splat(4 - kBias);
      keep(hn::AndNot(is_full, before + after > splat(kBias)), is_full,
           centred(middle - origin - before) + splat(2),
           centred(middle - origin + after) + splat(2), arcs, i);
    }
    to_indices(block, arcs, side, bins, first, last);
  }

  static HWY_INLINE void to_indices(const WeightedPoints block, const Offsets<T>& arcs, double side,
                                    const Bins& bins, std::int32_t* HWY_RESTRICT first,
                                    std::int32_t* HWY_RESTRICT last) {
    const V per_unit = splat(1 / to_angle(bins.width));
    const V count = splat(bins.count);
    const V start_bias = splat((1 + side) / 2);
    const V end_bias = splat((1 - side) / 2);
    const Tag<T> d;
    for (std::size_t i = 0; i < block.size; i += hn::Lanes(d)) {
      fetch_ahead(block.w != nullptr ? static_cast<const void*>(block.w) : block.x, i);
      const V start = hn::Load(d, &arcs.x[i]);
      const V end = hn::Load(d, &arcs.y[i]);
      const V a = hn::Min(hn::Floor(hn::MulAdd(start, per_unit, start_bias)), count);
      const V b = hn::Min(hn::Floor(hn::MulAdd(end, per_unit, end_bias)), count);
      const auto wraps = start > end;
      const auto is_range = hn::Or(hn::And(wraps, a > b), hn::AndNot(wraps, a < b));
      store_index(hn::IfThenElseZero(is_range, a), first + i);
      store_index(hn::IfThenElse(is_range, b, hn::IfThenElseZero(wraps, count)), last + i);
    }
  }

  /// Fetches a vector's worth of the next block, as memory would otherwise stand idle. An address
  /// past the end of an array is harmless to a prefetch, so it is formed as a number.
  static HWY_INLINE void fetch_ahead(const void* column, std::size_t i) {
    for (std::size_t lane = 0; lane < hn::Lanes(Tag<T>()); lane += 8) {
      const auto address = reinterpret_cast<std::uintptr_t>(column) + 8 * (kArcBlock + i + lane);
      __builtin_prefetch(
          reinterpret_cast<const char*>(address));  // NOLINT(performance-no-int-to-ptr)
    }
  }
};

void arc_bins(const WeightedPoints block, const ApproxSite& approx, double reach,
              Certainty certainty, const Bins& bins, std::int32_t* first, std::int32_t* last) {
  // Floats are twice as quick, and do where their margin is small beside a bin.
  const bool floats_do = to_angle(bins.width) >= 4 * Precision<float>::kMargin;
  const auto pass = approx.frame.is_plain() && approx.span == Vec2{}
                        ? (floats_do ? Arcs<float>::to_bins : Arcs<double>::to_bins)
                        : (floats_do ? Arcs<float>::to_framed_bins : Arcs<double>::to_framed_bins);
  pass(block, approx, reach, certainty, bins, first, last);
}

void arc_angles(const WeightedPoints block, const ApproxSite& approx, double* HWY_RESTRICT start,
                double* HWY_RESTRICT end) {
  using P = Precision<double>;
  using V = Arcs<double>::V;
  const Tag<double> d;
  const Offsets<double> offsets(block, approx);
  const V g = hn::Set(d, approx.gamma * approx.scale);
  const double error = approx.error * approx.scale + P::kFloor;
  const double inner = std::max(0.0, approx.gamma * approx.scale * (1 - P::kMargin) - error);
  for (std::size_t i = 0; i < block.size; i += hn::Lanes(d)) {
    Arcs<double>::fetch_ahead(block.x, i);
    Arcs<double>::fetch_ahead(block.y, i);
    const V x = hn::Load(d, &offsets.x[i]);
    const V y = hn::Load(d, &offsets.y[i]);
    const V squared = hn::MulAdd(x, x, y * y);
    const V tangent = hn::Sqrt(hn::Max(hn::NegMulAdd(g, g, squared), hn::Zero(d)));
    // The offset, γ and the tangent together are as if p were out by eight roundings.
    const auto is_clear =
        tangent > hn::MulAdd(hn::Set(d, kClearance * roundings(8)), hn::Abs(x) + hn::Abs(y),
                             hn::Set(d, kClearance * error));
    const V mark = hn::IfThenElse(squared < hn::Set(d, inner * inner), hn::Set(d, kNoArc),
                                  hn::Set(d, kUndecidedArc));
    V first;
    V last;
    Arcs<double>::ends(x, y, g, tangent, hn::Zero(d), first, last);
    hn::StoreU(hn::IfThenElse(is_clear, first, mark), d, start + i);
    hn::StoreU(last, d, end + i);
  }
}

}  // namespace standoff::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace standoff {

HWY_EXPORT(arc_bins);
HWY_EXPORT(arc_angles);

void arc_bins(const WeightedPoints& block, const ApproxSite& approx, double reach,
              Certainty certainty, const Bins& bins, std::int32_t* first, std::int32_t* last) {
  assert(block.size <= kArcBlock && std::has_single_bit(static_cast<std::uint64_t>(bins.width)));
  HWY_DYNAMIC_DISPATCH(arc_bins)(block, approx, reach, certainty, bins, first, last);
}

void arc_angles(const WeightedPoints& block, const ApproxSite& approx, double* start, double* end) {
  assert(block.size <= kArcBlock);
  if (!approx.frame.is_plain()) return framed_arc_angles(block, approx, start, end);
  HWY_DYNAMIC_DISPATCH(arc_angles)(block, approx, start, end);
}

}  // namespace standoff
#endif
