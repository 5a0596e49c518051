#include "chain/discs.h"

#include <map>

namespace standoff::chain {

Discs::Discs(const WeightedPoints& points, const Outlets& outlets,
             const std::optional<Real>& max_travel, Work& work)
    : outlets_(outlets), max_travel_(max_travel), at_outlet_(outlets.size()) {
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

  const double squared_limit = max_travel ? (*max_travel * *max_travel).to_double() : INFINITY;
  const auto is_too_far = [&](const Vec2& customer, std::uint32_t outlet) {
    if (!max_travel) return false;
    const Window window(outlets[outlet]);
    return !window.may_meet(customer, squared_limit) ||
           (!window.is_within(customer, squared_limit) &&
            outlets.squared_distance(outlet, vec_cast<Real>(customer)) > *max_travel * *max_travel);
  };

  discs_.resize(points.size);
  std::vector<std::map<OutletSet, std::vector<std::size_t>>> tied(Work::chunks(points.size));
  work.each_chunk(points.size, [&](std::size_t chunk, std::size_t first, std::size_t count) {
    OutletSet nearest;
    for (std::size_t i = first; i < first + count; ++i) {
      const Vec2 customer = points.at(i);
      outlets.nearest(customer, nearest);
      if (nearest.empty() || is_too_far(customer, nearest[0])) {
        discs_.set(i, {customer, squared_limit, points.mass(i), kNoOutlet, 0});
        continue;
      }
      const Anchor& owner = outlets[nearest[0]];
      const Vec2 radius = customer - owner.approx - rest[nearest[0]];
      const bool is_at_outlet = customer == owner.approx && vec_cast<Real>(customer) == owner.exact;
      discs_.set(i,
                 {customer, dot(radius, radius), is_at_outlet ? 0 : points.mass(i), nearest[0], 0});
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
    if (discs_.mass[i] != 0) continue;
    at_outlet_[discs_[i].owner] = points.mass(i);
    discs_.set(i, discs_[--size]);
  }
  discs_.resize(size);
}

Discs Discs::only(std::span<const std::uint32_t> rows) const {
  Discs some(outlets_);
  some.max_travel_ = max_travel_;
  some.ties_ = ties_;
  some.at_outlet_.resize(at_outlet_.size());
  some.blur_ = blur_;
  some.discs_.resize(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) some.discs_.set(i, discs_[rows[i]]);
  return some;
}

RealVec Discs::spoke(const Disc& disc) const {
  assert(max_travel_ || !disc.is_closed());
  if (disc.is_closed()) return {max_travel_.value_or(0), 0};
  return outlets_[disc.owner].exact - vec_cast<Real>(disc.centre);
}

Interior Discs::interior(const Disc& disc) const {
  const RealVec radius = spoke(disc);
  return Interior::disc(vec_cast<Real>(disc.centre), dot(radius, radius));
}

std::vector<std::uint32_t> Discs::rows_holding(const Anchor& point,
                                               const std::optional<RealVec>& inwards) const {
  const auto holds_closely = [&](const Disc& disc) {
    if (!inwards) return holds_exactly(disc, point.exact);
    const Interior local = interior(disc).about(point.exact);
    const int sign = local.constant.sign();
    return (sign != 0 ? sign : dot(local.slope, *inwards).sign()) > 0;
  };
  return chain::rows_holding(discs_, probe(Window(point)), holds_closely);
}

Mass Discs::mass_at(const DiscList& discs, const Anchor& point) const {
  const Window window = probe(Window(point));
  const Cover cover = Remainder{&discs}.covers<1>({window})[0];
  Mass mass = cover.sure;
  for (std::size_t k = 0, i = 0; k < cover.crossing; ++k, ++i) {
    i = next_crossing(discs, window, i);
    if (holds_exactly(discs[i], point.exact)) mass += discs.mass[i];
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
