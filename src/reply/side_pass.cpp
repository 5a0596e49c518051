#include "reply/side_pass.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "reply/side_pass.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace standoff::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

template <class Tag>
void add_sides(Tag d, const WeightedPoints block, const ApproxSite& site, const Vec2& normal,
               double distance, Sides& sides) {
  const hn::Rebind<Mass, Tag> d_mass;
  auto inside = hn::Zero(d_mass);
  auto nearest = hn::Set(d, sides.nearest);
  for (std::size_t i = 0; i < block.size; i += hn::Lanes(d)) {
    const auto x = hn::LoadU(d, block.x + i) - hn::Set(d, site.high.x) - hn::Set(d, site.low.x);
    const auto y = hn::LoadU(d, block.y + i) - hn::Set(d, site.high.y) - hn::Set(d, site.low.y);
    const auto depth = x * hn::Set(d, normal.x) + y * hn::Set(d, normal.y) - hn::Set(d, distance);
    const auto mass = block.w != nullptr ? hn::LoadU(d_mass, block.w + i) : hn::Set(d_mass, 1);
    inside += hn::IfThenElseZero(hn::RebindMask(d_mass, depth > hn::Zero(d)), mass);
    nearest = hn::Min(nearest, hn::Abs(depth));
  }
  sides.inside += hn::GetLane(hn::SumOfLanes(d_mass, inside));
  sides.nearest = hn::GetLane(hn::MinOfLanes(d, nearest));
}

Sides sides_of(const WeightedPoints block, const ApproxSite& site, const Vec2& normal,
               double distance) {
  const hn::ScalableTag<double> d;
  const std::size_t whole = block.size - block.size % hn::Lanes(d);
  Sides sides;
  add_sides(d, block.slice(0, whole), site, normal, distance, sides);
  add_sides(hn::CappedTag<double, 1>(), block.slice(whole, block.size - whole), site, normal,
            distance, sides);
  return sides;
}

}  // namespace standoff::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace standoff {

HWY_EXPORT(sides_of);

Sides sides_of(const WeightedPoints& block, const ApproxSite& site, const Vec2& normal,
               double distance) {
  return HWY_DYNAMIC_DISPATCH(sides_of)(block, site, normal, distance);
}

}  // namespace standoff
#endif
