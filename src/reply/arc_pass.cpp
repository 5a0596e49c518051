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

// With the offset p, an arc end u solves u·p = g. Some 32 roundings move the computed u·p by less
// than a quarter of kMargin (|p| + |g|), so changing g by the whole of that puts an end on its safe
// side, however ill-conditioned its angle is. kFloor keeps squares from underflowing, and offsets
// are scaled to kLongest or less, which keeps them from overflowing.
template <class T>
struct Precision;

template <>
struct Precision<double> {
  static constexpr double kMargin = 0x1p-46;
  static constexpr double kFloor = 0x1p-480;
  static constexpr double kLongest = 1;
};

template <>
struct Precision<float> {
  static constexpr double kMargin = 0x1p-17;
  static constexpr double kFloor = 0x1p-52;
  static constexpr double kLongest = 0x1p60;
};

template <class T>
using Tag = hn::CappedTag<T, 16>;

/// A block's offsets from the site, padded with zeros to whole vectors.
template <class T>
struct Offsets {
  alignas(64) std::array<T, kArcBlock> x;
  alignas(64) std::array<T, kArcBlock> y;

  Offsets(const Crowd& block, const Aim& aim) {
    const double scale = aim.scale * Precision<T>::kLongest;
    fill(block.x, block.size, aim.high.x, aim.low.x, scale, x.data());
    fill(block.y, block.size, aim.high.y, aim.low.y, scale, y.data());
  }

  static void fill(const double* from, std::size_t count, double high, double low, double scale,
                   T* HWY_RESTRICT out) {
    const Tag<double> d;
    const hn::Rebind<T, Tag<double>> d_out;
    std::size_t i = 0;
    for (; i + hn::Lanes(d) <= count; i += hn::Lanes(d)) {
      const auto offset =
          (hn::LoadU(d, from + i) - hn::Set(d, high) - hn::Set(d, low)) * hn::Set(d, scale);
      if constexpr (std::is_same_v<T, double>) {
        hn::Store(offset, d_out, out + i);
      } else {
        hn::Store(hn::DemoteTo(d_out, offset), d_out, out + i);
      }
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

  static void to_bins(const Crowd block, const Aim& aim, double reach, Cover cover,
                      const Bins& bins, std::int32_t* HWY_RESTRICT first,
                      std::int32_t* HWY_RESTRICT last) {
    using P = Precision<T>;
    Offsets<T> offsets(block, aim);
    const double scale = aim.scale * P::kLongest;
    const double side = cover == Cover::kPossibly ? -1 : cover == Cover::kSurely ? 1 : 0;
    const double margin =
        (reach + aim.error + P::kMargin * (aim.gamma + std::abs(reach))) * scale + P::kFloor;
    const V fixed_g = splat(aim.gamma * scale + (side == 0 ? reach * scale : side * margin));
    const V per_size = splat(side * P::kMargin);
    const double from = to_angle(wrapped(bins.from));
    const V origin = splat(from > 3 ? from - 4 : from);
    const V per_unit = splat(1 / to_angle(bins.width));
    const V count = splat(bins.count);
    const V start_bias = splat((1 + side) / 2);
    const V end_bias = splat((1 - side) / 2);

    // Two short loops overlap their rounds far better than one long one. The first leaves each
    // arc's ends in the place of its offset.
    const Tag<T> d;
    for (std::size_t i = 0; i < block.size; i += hn::Lanes(d)) {
      fetch_ahead(block.x, i);
      fetch_ahead(block.y, i);
      const V x = hn::Load(d, &offsets.x[i]);
      const V y = hn::Load(d, &offsets.y[i]);
      const V squared = hn::MulAdd(x, x, y * y);
      const V g = hn::MulAdd(per_size, hn::Abs(x) + hn::Abs(y), fixed_g);
      const V tangent_squared = hn::NegMulAdd(g, g, squared);
      // Otherwise the arc is empty or full to within the margin, and its ends could trade places.
      const auto has_ends = tangent_squared > hn::MulAdd(splat(P::kMargin / 4), squared,
                                                         splat(P::kFloor * P::kFloor / 1024));
      V start;
      V end;
      ends(x, y, g, hn::Sqrt(hn::Abs(tangent_squared)), origin, start, end);
      // Beyond the last bin, an arc is full if it wraps and empty if not.
      hn::Store(hn::IfThenElse(has_ends, start, hn::IfThenElse(g < splat(0), splat(32), splat(16))),
                d, &offsets.x[i]);
      hn::Store(hn::IfThenElse(has_ends, end, splat(16)), d, &offsets.y[i]);
    }
    for (std::size_t i = 0; i < block.size; i += hn::Lanes(d)) {
      fetch_ahead(block.w != nullptr ? static_cast<const void*>(block.w) : block.x, i);
      const V start = hn::Load(d, &offsets.x[i]);
      const V end = hn::Load(d, &offsets.y[i]);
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

void arc_bins(const Crowd block, const Aim& aim, double reach, Cover cover, const Bins& bins,
              std::int32_t* first, std::int32_t* last) {
  // Floats are twice as quick, and do where their margin is small beside a bin.
  const bool floats_do = to_angle(bins.width) >= 4 * Precision<float>::kMargin;
  (floats_do ? Arcs<float>::to_bins : Arcs<double>::to_bins)(block, aim, reach, cover, bins, first,
                                                             last);
}

void arc_angles(const Crowd block, const Aim& aim, double* HWY_RESTRICT start,
                double* HWY_RESTRICT end) {
  using P = Precision<double>;
  using V = Arcs<double>::V;
  const Tag<double> d;
  const Offsets<double> offsets(block, aim);
  const V g = hn::Set(d, aim.gamma * aim.scale);
  const double error = aim.error * aim.scale + P::kFloor;
  const double inner = std::max(0.0, aim.gamma * aim.scale * (1 - P::kMargin) - error);
  for (std::size_t i = 0; i < block.size; i += hn::Lanes(d)) {
    Arcs<double>::fetch_ahead(block.x, i);
    Arcs<double>::fetch_ahead(block.y, i);
    const V x = hn::Load(d, &offsets.x[i]);
    const V y = hn::Load(d, &offsets.y[i]);
    const V squared = hn::MulAdd(x, x, y * y);
    const V tangent = hn::Sqrt(hn::Max(hn::NegMulAdd(g, g, squared), hn::Zero(d)));
    // An end turns by about (2^-50 |p| + error) / tangent, which this holds to kAngleError / 4.
    const auto is_clear = tangent > hn::MulAdd(hn::Set(d, 0x1p-11), hn::Abs(x) + hn::Abs(y),
                                               hn::Set(d, 0x1p39 * error));
    const V mark = hn::IfThenElse(squared < hn::Set(d, inner * inner), hn::Set(d, kNoArc),
                                  hn::Set(d, kDoubtfulArc));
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

void arc_bins(const Crowd& block, const Aim& aim, double reach, Cover cover, const Bins& bins,
              std::int32_t* first, std::int32_t* last) {
  HWY_DYNAMIC_DISPATCH(arc_bins)(block, aim, reach, cover, bins, first, last);
}

void arc_angles(const Crowd& block, const Aim& aim, double* start, double* end) {
  HWY_DYNAMIC_DISPATCH(arc_angles)(block, aim, start, end);
}

}  // namespace standoff
#endif
