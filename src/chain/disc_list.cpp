#include "chain/disc_list.h"

#include <array>
#include <bit>
#include <tuple>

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

/// A bit for each lane.
HWY_INLINE unsigned bits_of(const hn::Mask<Tag> mask) {
  std::array<std::uint8_t, 8> bytes{};
  hn::StoreMaskBits(Tag(), mask, bytes.data());
  return bytes[0];
}

/// For each set of lanes, as bits, the list of them. Highway's Compress has the same table, but on
/// AVX2 it copies it for each call, which is ten times slower.
constexpr auto kLanesOf = [] {
  constexpr std::size_t kLanes = hn::MaxLanes(Tag());
  std::array<std::array<std::int64_t, kLanes>, 1 << kLanes> table{};
  for (unsigned set = 0; set < table.size(); ++set) {
    for (unsigned bits = set, k = 0; bits != 0; bits &= bits - 1) {
      table[set][k++] = std::countr_zero(bits);
    }
  }
  return table;
}();

void copy_crossing(const DiscList& discs, const Window& window, DiscList& out) {
  const WholeTag whole;
  const Vec2 centre = window.centre();
  const Vec2 padded_half = window.padded_half();
  // Vector stores may alias anything, so the columns' addresses are read once.
  const auto columns = [](auto& list) {
    return std::tuple(list.x.data(), list.y.data(), list.squared_radius.data(), list.mass.data(),
                      list.key.data());
  };
  const auto [x, y, squared_radius, mass, key] = columns(discs);
  const auto [to_x, to_y, to_squared_radius, to_mass, to_key] = columns(out);
  const std::size_t count = out.size();
  for (std::size_t i = 0, kept = 0; kept < count; i += hn::Lanes(whole)) {
    const unsigned bits =
        bits_of(relation(x + i, y + i, squared_radius + i, centre, padded_half).crossing());
    const auto lanes = hn::LoadU(whole, kLanesOf[bits].data());
    const auto copy = [&](const auto d, const auto* from, auto* to) HWY_ATTR {
      hn::StoreU(hn::TableLookupLanes(hn::LoadU(d, from + i), hn::IndicesFromVec(d, lanes)), d,
                 to + kept);
    };
    copy(Tag(), x, to_x);
    copy(Tag(), y, to_y);
    copy(Tag(), squared_radius, to_squared_radius);
    copy(whole, mass, to_mass);
    copy(whole, key, to_key);
    kept += std::popcount(bits);
  }
  out.resize(count);  // The last stores ran into the padding.
}

std::vector<std::uint32_t> rows_holding(const DiscList& discs, const Window& window,
                                        const std::function<bool(const Disc&)>& holds) {
  std::vector<std::uint32_t> rows;
  for (std::size_t i = 0; i < discs.size(); i += hn::Lanes(Tag())) {
    const Relation is = relation(&discs.x[i], &discs.y[i], &discs.squared_radius[i],
                                 window.centre(), window.padded_half());
    const unsigned sure = bits_of(is.sure);
    for (unsigned bits = bits_of(is.possible); bits != 0; bits &= bits - 1) {
      const int lane = std::countr_zero(bits);
      if ((sure >> lane & 1) != 0 || holds(discs[i + lane])) rows.push_back(i + lane);
    }
  }
  return rows;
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
HWY_EXPORT(rows_holding);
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

std::vector<std::uint32_t> rows_holding(const DiscList& discs, const Window& window,
                                        const std::function<bool(const Disc&)>& holds) {
  return HWY_DYNAMIC_DISPATCH(rows_holding)(discs, window, holds);
}

std::size_t next_crossing(const DiscList& discs, const Window& window, std::size_t first,
                          std::int64_t owner) {
  return HWY_DYNAMIC_DISPATCH(next_crossing)(discs, window, first, owner);
}

}  // namespace standoff::chain
#endif
