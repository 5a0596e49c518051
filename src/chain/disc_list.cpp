#include "chain/disc_list.h"

#include <array>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "chain/disc_list.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace standoff::chain::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<double, DiscList::kLanes>;
using WholeTag = hn::RebindToSigned<Tag>;

struct Relation {
  hn::Mask<Tag> possible;
  hn::Mask<Tag> sure;

  [[nodiscard]] HWY_INLINE hn::Mask<Tag> crossing() const { return hn::AndNot(sure, possible); }
};

/// Window::may_meet and Window::is_within, for one vector of discs.
HWY_INLINE Relation relation(const double* x, const double* y, const double* squared_radius,
                             const Vec2 centre, const Vec2 padded_half) {
  const Tag d;
  const auto dx = hn::Abs(hn::LoadU(d, x) - hn::Set(d, centre.x));
  const auto dy = hn::Abs(hn::LoadU(d, y) - hn::Set(d, centre.y));
  const auto near_x = hn::Max(dx - hn::Set(d, padded_half.x), hn::Zero(d));
  const auto near_y = hn::Max(dy - hn::Set(d, padded_half.y), hn::Zero(d));
  const auto far_x = dx + hn::Set(d, padded_half.x);
  const auto far_y = dy + hn::Set(d, padded_half.y);
  const auto squared = hn::LoadU(d, squared_radius);
  const auto pad = hn::Set(d, Window::kPad);
  return {near_x * near_x + near_y * near_y <= squared * pad,
          (far_x * far_x + far_y * far_y) * pad < squared};
}

void add_cover(const DiscList& discs, std::size_t first, std::size_t last, const Window& window,
               Cover& cover) {
  const WholeTag whole;
  const Vec2 centre = window.centre();
  const Vec2 padded_half = window.padded_half();
  auto sure = hn::Zero(whole);
  auto possible = hn::Zero(whole);
  std::size_t crossing = 0;
  for (std::size_t i = first; i < last; i += hn::Lanes(whole)) {
    const Relation is =
        relation(&discs.x[i], &discs.y[i], &discs.squared_radius[i], centre, padded_half);
    const auto mass = hn::LoadU(whole, &discs.mass[i]);
    sure += hn::IfThenElseZero(hn::RebindMask(whole, is.sure), mass);
    possible += hn::IfThenElseZero(hn::RebindMask(whole, is.possible), mass);
    crossing += hn::CountTrue(Tag(), is.crossing());
  }
  cover.sure += hn::GetLane(hn::SumOfLanes(whole, sure));
  cover.possible += hn::GetLane(hn::SumOfLanes(whole, possible));
  cover.crossing += crossing;
}

/// A bit for each of the 64 discs from `first` on, set if it crosses the window.
HWY_INLINE std::uint64_t crossing_bits(const DiscList& discs, std::size_t first, const Vec2 centre,
                                       const Vec2 padded_half) {
  const Tag d;
  std::uint64_t bits = 0;
  for (std::size_t i = first; i < std::min(first + 64, discs.size()); i += hn::Lanes(d)) {
    const Relation is =
        relation(&discs.x[i], &discs.y[i], &discs.squared_radius[i], centre, padded_half);
    std::array<std::uint8_t, 8> bytes{};
    hn::StoreMaskBits(d, is.crossing(), bytes.data());
    bits |= std::uint64_t{bytes[0]} << (i - first);
  }
  return bits;
}

// Highway's Compress is ten times slower than this on AVX2, where it copies a table for each call.
void copy_crossing(const DiscList& discs, const Window& window, DiscList& out) {
  const Vec2 centre = window.centre();
  const Vec2 padded_half = window.padded_half();
  for (std::size_t first = 0, kept = 0, count = out.size(); kept < count; first += 64) {
    for (auto bits = crossing_bits(discs, first, centre, padded_half); bits != 0;
         bits &= bits - 1) {
      out.set(kept++, discs[first + std::countr_zero(bits)]);
    }
  }
}

std::size_t next_crossing(const DiscList& discs, const Window& window, std::size_t first,
                          std::int64_t owner) {
  const WholeTag whole;
  for (std::size_t i = first; i < discs.size(); i += hn::Lanes(whole)) {
    const Relation is = relation(&discs.x[i], &discs.y[i], &discs.squared_radius[i],
                                 window.centre(), window.padded_half());
    const auto is_own =
        hn::ShiftRight<32>(hn::LoadU(whole, &discs.key[i])) == hn::Set(whole, owner);
    const auto lane =
        hn::FindFirstTrue(whole, hn::AndNot(is_own, hn::RebindMask(whole, is.crossing())));
    if (lane >= 0) return i + lane;
  }
  return discs.size();
}

}  // namespace standoff::chain::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace standoff::chain {

HWY_EXPORT(add_cover);
HWY_EXPORT(copy_crossing);
HWY_EXPORT(next_crossing);

void DiscList::resize(std::size_t size) {
  size_ = size;
  const auto grow = [&](auto&... column) {
    ((column.size() < size + kLanes ? (column = {}).resize(size + kLanes) : void()), ...);
  };
  grow(x, y, squared_radius, mass, key);
  // No window meets a disc with a negative square.
  for (std::size_t i = size; i < size + kLanes; ++i) set(i, {{0, 0}, -1, 0, 0, 0});
}

void add_covers(const DiscList& discs, std::span<const Window> windows, std::span<Cover> covers) {
  assert(windows.size() == covers.size());
  constexpr std::size_t kBlock = 512;  // Tuned: it stays in the fastest cache for all windows.
  for (std::size_t first = 0; first < discs.size(); first += kBlock) {
    const std::size_t last = std::min(first + kBlock, discs.size());
    for (std::size_t k = 0; k < windows.size(); ++k) {
      HWY_DYNAMIC_DISPATCH(add_cover)(discs, first, last, windows[k], covers[k]);
    }
  }
}

void copy_crossing(const DiscList& discs, const Window& window, DiscList& out) {
  HWY_DYNAMIC_DISPATCH(copy_crossing)(discs, window, out);
}

std::size_t next_crossing(const DiscList& discs, const Window& window, std::size_t first,
                          std::int64_t owner) {
  return HWY_DYNAMIC_DISPATCH(next_crossing)(discs, window, first, owner);
}

}  // namespace standoff::chain
#endif
