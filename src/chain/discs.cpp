#include "chain/discs.h"

#include <map>

namespace standoff::chain {

Discs::Discs(const WeightedPoints& points, const Outlets& outlets, Work& work) : outlets_(outlets) {
  work.report("finding each customer's nearest outlet");
  // An outlet is seldom a double in the solver's plane, so radii use a second one. Subtracting the
  // first rounds by u = 2^-53 of the radius, which Window allows for, and by u of the second, which
  // is within the outlet's error. Correctness needs 2u of that error for both axes; this is 8u.
  constexpr double kRestRounding = 0x1p-50;
  std::vector<Vec2> rest(outlets.size());
  for (std::size_t k = 0; k < outlets.size(); ++k) {
    const Anchor remainder(outlets[k].exact - vec_cast<Real>(outlets[k].approx));
    rest[k] = remainder.approx;
    blur_ = std::max(blur_, remainder.error + kRestRounding * outlets[k].error);
  }

  const PointStore merged = merge_repeats(points);
  discs_.resize(merged.size());
  std::vector<std::map<OutletSet, std::vector<std::size_t>>> tied(Work::chunks(merged.size()));
  work.each_chunk(merged.size(), [&](std::size_t chunk, std::size_t first, std::size_t count) {
    OutletSet nearest;
    for (std::size_t i = first; i < first + count; ++i) {
      const Vec2 customer = {merged.x[i], merged.y[i]};
      outlets.nearest(customer, nearest);
      const Anchor& owner = outlets[nearest[0]];
      const Vec2 radius = customer - owner.approx - rest[nearest[0]];
      const bool is_at_outlet = customer == owner.approx && vec_cast<Real>(customer) == owner.exact;
      discs_.set(i, {customer, dot(radius, radius), is_at_outlet ? 0 : merged.w[i], nearest[0], 0});
      if (nearest.size() > 1) tied[chunk][nearest].push_back(i);
    }
  });
  for (const auto& part : tied) {
    for (const auto& [nearest, rows] : part) {
      ties_.push_back(nearest);
      for (const std::size_t i : rows) discs_.key[i] |= std::ssize(ties_);
    }
  }
  std::size_t size = discs_.size();
  for (std::size_t i = size; i-- > 0;) {
    if (discs_.mass[i] == 0) discs_.set(i, discs_[--size]);
  }
  discs_.resize(size);
}

Interior Discs::interior(const Disc& disc) const {
  const RealVec centre = vec_cast<Real>(disc.centre);
  return Interior::disc(centre, outlets_.squared_distance(disc.owner, centre));
}

Mass Discs::mass_at(const DiscList& discs, const Anchor& point) const {
  const Window window = probe(Window(point));
  const Cover cover = Remainder{&discs}.covers<1>({window})[0];
  Mass mass = cover.sure;
  for (std::size_t k = 0, i = 0; k < cover.crossing; ++k, ++i) {
    i = next_crossing(discs, window, i);
    if (interior(discs[i]).sign_at(point.exact) > 0) mass += discs.mass[i];
  }
  return mass;
}

Remainder Remainders::narrow(const Remainder& outer, const Window& probe, const Cover& cover) {
  constexpr double kWorthCopying = 0.75;  // Tuned. Any value below 1 keeps memory linear.
  if (cover.crossing >= kWorthCopying * outer.discs->size()) return outer;
  if (lists_.size() == outer.depth) lists_.emplace_back();
  DiscList& list = lists_[outer.depth];
  list.resize(cover.crossing);
  copy_crossing(*outer.discs, probe, list);
  return {&list, cover.sure, outer.depth + 1};
}

}  // namespace standoff::chain
