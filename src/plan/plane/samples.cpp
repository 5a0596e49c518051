#include "plan/plane/samples.h"

#include <array>

#include "solve/finish/printable.h"

namespace standoff::plan::plane {
namespace {

/// Tuned: a printable point of a segment is sought within these parts of its length.
constexpr std::array kPartsOfSegment = {0x1p-4, 0x1p-10};
/// Tuned: a degenerate point leaves regions undecided up to this many of their radii away.
constexpr double kNearInRadii = 512;

const Customer* heaviest_in(const Regions& regions, const Region& region, const Spot& spot) {
  const Customer* heaviest = nullptr;
  for (const std::uint32_t i : *region.customers) {
    const Customer& customer = regions.customers()[i];
    if (distance(customer.at, spot.centre) > spot.radius) continue;
    if (heaviest == nullptr || customer.mass > heaviest->mass) heaviest = &customer;
  }
  return heaviest;
}

/// Pairs of customers whom a site in the region may win, and that it may be exactly between.
std::vector<std::array<RealVec, 2>> segments_through(const Regions& regions, const Region& region) {
  const auto& [centre, radius] = region.spot;
  std::vector<Vec2> ends;
  for (const std::uint32_t i : *region.customers) {
    if (regions.may_win(region, region.spot, i)) ends.push_back(regions.customers()[i].at);
  }
  std::ranges::sort(ends, {}, [&](const Vec2& at) {
    const Vec2 offset = at - region.spot.centre;
    return offset.y == 0 ? -INFINITY : offset.x / offset.y;
  });
  std::vector<std::array<RealVec, 2>> segments;
  for (std::size_t k = 0; k < ends.size(); ++k) {
    const Vec2& a = ends[k];
    const Vec2& b = ends[(k + 1) % ends.size()];
    if (dot(a - centre, b - centre) < 0 &&
        std::abs(cross(a - centre, b - centre)) <= 2 * radius * distance(a, b)) {
      segments.push_back({vec_cast<Real>(a), vec_cast<Real>(b)});
    }
  }
  return segments;
}

}  // namespace

Chosen sample_of(const Regions& regions, const Region& region) {
  const Vec2& centre = region.spot.centre;
  if (!region.sites.empty()) {
    return std::ranges::min(region.sites, {}, [&](const Chosen& site) {
      return distance(regions.spot_of(site).centre, centre);
    });
  }
  const Digits digits = regions.board().leader.digits();
  if (region.cone && regions.holds_outlet(region, region.cone->outlet)) {
    const auto& [outlet, first, last] = *region.cone;
    const Vec2 at =
        regions.board().discs.outlets()[outlet].approx + region.half / 2 * (first + last);
    return {{digits.roundest(at, region.half * std::abs(last.x - first.x) / 4)}};
  }
  // At R = 0, only a site exactly at a customer is sure to keep it. Every other halving tries one.
  const Customer* customer = regions.min_distance() == 0 && region.depth % 2 == 1
                                 ? heaviest_in(regions, region, region.spot)
                                 : nullptr;
  return {{customer != nullptr ? digits.at_customer(customer->at)
                               : digits.roundest(centre, region.half)}};
}

Chosen sample_near(const Regions& regions, const Region& region, const Vec2& offset) {
  if (!region.sites.empty()) return sample_of(regions, region);
  return {{regions.board().leader.digits().roundest(region.spot.centre + region.half * offset,
                                                    region.half)}};
}

NewSites degenerate_samples(const Regions& regions, const Region& region) {
  if (regions.min_distance() > 0 || !region.sites.empty()) return {};
  const Digits digits = regions.board().leader.digits();
  NewSites samples;
  const Spot near = {region.spot.centre, kNearInRadii * region.spot.radius};
  if (const Customer* customer = heaviest_in(regions, region, near))
    samples.push_back({{digits.at_customer(customer->at)}});
  for (const chain::ListedSite& site : regions.board().follower.listed()) {
    if (distance(site.place.approx, near.centre) <= near.radius)
      samples.push_back({{digits.roundest(site.place.approx, 0)}});
  }
  const auto segments = segments_through(regions, region);
  if (segments.empty()) return samples;

  const auto add = [&](const RealVec& point) {
    const Site site = site_at(*digits.market, point, 0);
    if (digits.allow(site)) samples.push_back({{Point{site.x, site.y}, {}, site.exact}});
  };
  const RealVec& start = segments[0][0];
  const RealVec along = segments[0][1] - start;
  for (const auto& [from, to] : segments) {
    const Real turn = cross(along, to - from);
    if (turn.sign() == 0) continue;
    add(start + cross(from - start, to - from) / turn * along);
    break;
  }
  const RealVec foot =
      start +
      (dot(vec_cast<Real>(region.spot.centre) - start, along) / dot(along, along)).to_double() *
          along;
  const RationalVec normal =
      turned(RationalVec{along.x.exact().rational(), along.y.exact().rational()});
  for (const double part : kPartsOfSegment) {
    const auto any = [](const RealVec&) { return true; };
    if (const auto found =
            printed_on_line(*digits.market, foot, normal, part * length(to_double(along)), any))
      add(found->site);
  }
  add(foot);
  return samples;
}

}  // namespace standoff::plan::plane
