#include "reply/bin_pass.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "reply/bin_pass.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace standoff::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// The weight of those whose ranges wrap past the last bin.
Mass wrapping_mass(const WeightedPoints block, const BinRanges& ranges) {
  const hn::CappedTag<Mass, 8> d;
  const hn::Rebind<std::int32_t, decltype(d)> narrow;
  auto sum = hn::Zero(d);
  std::size_t i = 0;
  for (; i + hn::Lanes(d) <= block.size; i += hn::Lanes(d)) {
    const auto length = hn::Load(narrow, &ranges.last[i]) - hn::Load(narrow, &ranges.first[i]);
    const auto mass = block.w != nullptr ? hn::LoadU(d, block.w + i) : hn::Set(d, 1);
    sum += hn::And(hn::PromoteTo(d, hn::BroadcastSignBit(length)), mass);
  }
  Mass total = hn::GetLane(hn::SumOfLanes(d, sum));
  for (; i < block.size; ++i) total += ranges.first[i] > ranges.last[i] ? block.mass(i) : 0;
  return total;
}

std::size_t rows_near_marks(const BinRanges& outer, const BinRanges& inner, std::size_t size,
                            const Marks& marks, std::int32_t* rows) {
  const hn::CappedTag<std::int32_t, 16> d;
  const auto swing = hn::Set(d, marks.swing);
  const auto cell_of = [&](auto bin, auto undecided_bins) HWY_ATTR {
    const auto is_wild = hn::Or(undecided_bins<hn::Zero(d), undecided_bins> swing);
    const auto cell = hn::ShiftRight<Marks::kCellBits>(bin) + hn::Set(d, Marks::kFirstCell);
    return hn::IfThenZeroElse(undecided_bins == hn::Zero(d),
                              hn::IfThenElse(is_wild, hn::Set(d, Marks::kAlways), cell));
  };
  alignas(64) std::array<std::int32_t, kArcBlock> first_cell;
  alignas(64) std::array<std::int32_t, kArcBlock> last_cell;
  for (std::size_t i = 0; i < size; i += hn::Lanes(d)) {
    const auto first = hn::Load(d, &outer.first[i]);
    const auto last = hn::Load(d, &outer.last[i]);
    hn::Store(cell_of(first, hn::Load(d, &inner.first[i]) - first), d, &first_cell[i]);
    hn::Store(cell_of(last, last - hn::Load(d, &inner.last[i])), d, &last_cell[i]);
  }
  // Gathers would be slower than these plain loads.
  const std::uint8_t* const cells = marks.cells.data();
  std::size_t count = 0;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < size; ++i) {
    rows[count] = static_cast<std::int32_t>(i);
    count += cells[first_cell[i]] | cells[last_cell[i]];
  }
  return count;
}

}  // namespace standoff::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace standoff {

HWY_EXPORT(wrapping_mass);
HWY_EXPORT(rows_near_marks);

void add_steps(const WeightedPoints& block, const BinRanges& ranges, std::uint64_t* steps) {
  steps[0] += HWY_DYNAMIC_DISPATCH(wrapping_mass)(block, ranges);
  // Copies, since a store to `steps` might otherwise change them.
  const std::size_t size = block.size;
  const Mass* const masses = block.w;
  const auto add_all = [&](auto mass_of) {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < size; ++i) {
      const std::uint64_t mass = mass_of(i);
      steps[ranges.first[i]] += mass;
      steps[ranges.last[i]] -= mass;
    }
  };
  if (masses == nullptr) {
    add_all([](std::size_t) { return Mass{1}; });
  } else {
    add_all([masses](std::size_t i) { return masses[i]; });
  }
}

Marks::Marks(std::int32_t bin_count, std::int32_t usual_swing)
    : bins(bin_count), swing(usual_swing), cells(kFirstCell + (bins >> kCellBits) + 1) {
  cells[kAlways] = 1;
}

void Marks::mark(std::int32_t first, std::int32_t last) {
  std::fill(cells.begin() + kFirstCell + (std::max(0, first - swing) >> kCellBits),
            cells.begin() + kFirstCell + (std::min(bins, last + swing) >> kCellBits) + 1, 1);
}

std::size_t rows_near_marks(const BinRanges& outer, const BinRanges& inner, std::size_t size,
                            const Marks& marks, std::int32_t* rows) {
  return HWY_DYNAMIC_DISPATCH(rows_near_marks)(outer, inner, size, marks, rows);
}

}  // namespace standoff
#endif
