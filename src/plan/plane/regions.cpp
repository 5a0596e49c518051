#include "plan/plane/regions.h"

#include <numbers>
#include <numeric>

namespace standoff::plan::plane {
namespace {

/// Needed for correctness. Let M bound every coordinate and R, and u = 2^-53. A square's centre has
/// been rounded by uM at each of under 40 halvings, and a listed site by 8uM. A test compares
/// lengths below 4M, each found in under 8 roundings, and no more than three of them. That is
/// below 200uM in all, and each spot's radius is padded by this part of M, 1024u.
constexpr double kRounding = 0x1p-43;
/// Needed for correctness: the squares of lengths above this do not underflow.
constexpr double kLeastSlack = 0x1p-490;
/// Tuned: a square that is not this many times its own padding decides nothing more when halved.
constexpr double kFinestInSlacks = 256;
/// Tuned: a list of customers is copied if that leaves no more than this part of it.
constexpr double kWorthCopying = 0.75;
/// Tuned: a square is split by direction once this part of its circles meet in one outlet in it.
constexpr double kCrowded = 0.75;

double magnitude(const Vec2& a) { return std::max(std::abs(a.x), std::abs(a.y)); }

void add_disc(chain::Bounds& bounds, const Vec2& centre, double radius) {
  bounds.add(centre - Vec2{radius, radius}, 0);
  bounds.add(centre + Vec2{radius, radius}, 0);
}

}  // namespace

bool Region::is_after(const Region& other) const {
  const Region* a = this;
  const Region* b = &other;
  while (a->depth > b->depth) a = a->parent;
  while (b->depth > a->depth) b = b->parent;
  while (a->parent != b->parent) std::tie(a, b) = std::pair(a->parent, b->parent);
  return a->rank > b->rank;
}

Regions::Regions(const Board& board, int open, int replies)
    : board_(board),
      scale_(board.leader.market().scale().get_d()),
      min_distance_(board.leader.min_distance().to_double()),
      spacing_(board.leader.spacing().to_double()),
      has_caps_(open > 1),
      directions_(min_distance_) {
  for (std::size_t i = 0; i < board.discs.all().size(); ++i) {
    const chain::Disc disc = board.discs.all()[i];
    customers_.push_back(
        {disc.centre, std::sqrt(disc.squared_radius), disc.mass, board.is_own(disc)});
  }
  if (customers_.empty()) return;
  const chain::Window useful = chain::Window::around(useful_bounds());
  const double size = magnitude(useful.centre()) + magnitude(useful.half());
  slack_ = kRounding * size + board.discs.blur() + kLeastSlack;
  const std::optional<int> decimals = board.leader.digits().decimals;
  finest_half_ =
      std::max(kFinestInSlacks * slack_, decimals ? scale_ * std::pow(10.0, -*decimals) / 4 : 0);

  std::vector<std::uint32_t> all(customers_.size());
  std::iota(all.begin(), all.end(), 0);
  std::stable_partition(all.begin(), all.end(),
                        [&](std::uint32_t i) { return customers_[i].is_own; });
  plane_.customers = std::make_shared<const std::vector<std::uint32_t>>(std::move(all));
  if (!board.leader.is_listed()) plane_.fences = board.leader.limits().fences();
  if (replies > 0 && !board.follower.is_listed())
    plane_.fences_beside = board.follower.limits().fences();

  for (const chain::ListedSite& site : board.leader.listed()) {
    if (useful.may_meet(site.place.approx, site.place.approx))
      listed_.push_back(board.leader.chosen(site.index));
  }
  std::ranges::sort(listed_, {}, &Chosen::listed);
  if (board.leader.is_listed() && listed_.empty()) return;
  Region root =
      listed_.empty() ? square(useful.centre(), magnitude(useful.half())) : group(listed_);
  if (narrow(root, plane_)) root_ = &tree_.emplace_back(std::move(root));
}

// A site is of use only if it is in some disc, or within R of one, where it may bar a reply.
//
// With no outlets and no travel limit the discs have no end. Take a box with diagonal d around the
// customers, the fences and the listed sites. If a follower may open at all, it may in that box,
// and it takes everyone unless some site is within d + R of the box. Then every customer is within
// 2d + R of a site, so that is the radius to use.
chain::Bounds Regions::useful_bounds() const {
  chain::Bounds bounds;
  const bool is_endless = board_.discs.are_endless();
  for (const Customer& customer : customers_)
    add_disc(bounds, customer.at, is_endless ? 0 : customer.radius);
  double margin = min_distance_ + board_.discs.blur();
  if (is_endless) {
    for (Territory* territory : {&board_.leader, &board_.follower}) {
      const chain::Fences& fences = territory->limits().fences();
      for (const chain::KeepOut* circle : fences.circles) {
        add_disc(bounds, circle->centre.approx, std::sqrt(circle->squared_radius));
      }
      for (const chain::Edge* edge : fences.edges) bounds.add(edge->from.approx, 0);
      for (const chain::ListedSite& site : territory->listed()) bounds.add(site.place.approx, 0);
    }
    margin += 2 * length(bounds.greatest - bounds.least) + min_distance_;
  }
  bounds.margin =
      margin + kRounding * (margin + magnitude(bounds.least) + magnitude(bounds.greatest));
  return bounds;
}

Region Regions::square(const Vec2& centre, double half) const {
  return {{centre, half * std::numbers::sqrt2 + slack_}, half};
}

Region Regions::group(std::span<Chosen> sites) const {
  chain::Bounds bounds;
  for (const Chosen& site : sites) bounds.add(spot_of(site).centre, 0);
  const Vec2 centre = 0.5 * (bounds.least + bounds.greatest);
  double radius = 0;
  for (const Chosen& site : sites) {
    const Spot spot = spot_of(site);
    radius = std::max(radius, distance(spot.centre, centre) + spot.radius);
  }
  return {{centre, radius}, radius, sites};
}

Spot Regions::spot_of(const Chosen& site) const {
  const Point point = site.place.at.value_or(Point{});
  return spot_at({point.x * scale_, point.y * scale_});
}

Spot Regions::spot_at(const Vec2& point) const {
  return {point, slack_ + kRounding * magnitude(point)};
}

Region Regions::point(Chosen& site) {
  Region region = group({&site, 1});
  const std::size_t bytes = bytes_;
  static_cast<void>(narrow(region, plane_));
  bytes_ = bytes;
  return region;
}

bool Regions::may_win(const Region& region, const Spot& spot, std::uint32_t customer) const {
  const Customer& who = customers_[customer];
  const double reach = who.radius + spot.radius;
  if (dot(who.at - spot.centre, who.at - spot.centre) > reach * reach) return false;
  if (!region.cone) return true;
  const auto& [outlet, first, last] = *region.cone;
  const chain::Disc disc = board_.discs.all()[customer];
  if (!std::ranges::binary_search(board_.discs.outlets_on(disc), outlet)) return true;
  // A disc lies on one side of its tangent at the outlet.
  const Vec2 offset = who.at - board_.discs.outlets()[outlet].approx;
  return std::max(dot(offset, first), dot(offset, last)) > -slack_;
}

bool Regions::allows_beside(const Region& region, const Spot& spot, const Vec2& direction) const {
  if (!region.fences_beside) return false;
  const double half = std::min(region.half + slack_, spot.radius);
  const auto near = board_.follower.limits().narrow(
      *region.fences_beside, {spot.centre + min_distance_ * direction, {half, half}});
  return near && near->size() == 0;
}

void Regions::bar_beside(const Region& region, const Spot& spot, Directions& directions) {
  if (!region.fences_beside) return;
  for (const chain::KeepOut* circle : region.fences_beside->circles) {
    directions.bar(circle->centre.approx - spot.centre,
                   std::sqrt(circle->squared_radius) + spot.radius);
  }
}

/// Gives a region what it needs of one that holds it. False if no site in it is allowed.
bool Regions::narrow(Region& region, const Region& outer) {
  const Spot& spot = region.spot;
  const double half = region.half + slack_;
  if (region.sites.empty()) {
    auto fences = board_.leader.limits().narrow(outer.fences, {spot.centre, {half, half}});
    if (!fences) return false;
    region.fences = std::move(*fences);
  }
  if (outer.fences_beside) {
    // A group's square may reach beyond that of the group that holds it.
    const Region& source = region.sites.empty() ? outer : plane_;
    const double wider = half + min_distance_;
    region.fences_beside = board_.follower.limits().narrow(
        source.fences_beside.value_or(chain::Fences{}), {spot.centre, {wider, wider}});
  }
  std::vector<std::uint32_t> near;
  for (const std::uint32_t i : *outer.customers) {
    const Customer& customer = customers_[i];
    const double reach = customer.radius + spot.radius + (customer.is_own ? min_distance_ : 0);
    if (dot(customer.at - spot.centre, customer.at - spot.centre) <= reach * reach)
      near.push_back(i);
  }
  region.customers = outer.customers;
  if (near.size() <= kWorthCopying * outer.customers->size()) {
    region.customers = std::make_shared<const std::vector<std::uint32_t>>(near);
    bytes_ += near.size() * sizeof(near[0]);
  }
  bytes_ += sizeof(Region) + 2 * region.fences.size() * sizeof(void*);
  if (has_caps_) set_caps(region);
  return true;
}

void Regions::set_caps(Region& region) {
  const Spot& spot = region.spot;
  std::vector<const Customer*> won;
  for (const std::uint32_t i : *region.customers) {
    if (customers_[i].is_own || !may_win(region, spot, i)) continue;
    won.push_back(&customers_[i]);
    region.most_won += customers_[i].mass;
  }
  region.within_reach = region.most_kept = region.most_won;
  if (!region.fences_beside) return;
  for (const Customer* customer : won)
    directions_.add(customer->at - spot.centre, threshold_beside(spot), customer->mass);
  bar_beside(region, spot, directions_);
  const Vec2 direction = directions_.take_best().direction;
  if (!allows_beside(region, spot, direction)) return;
  for (const Customer* customer : won) {
    if (takes_beside(spot, direction, customer->at)) region.most_kept -= customer->mass;
  }
}

bool Regions::holds_outlet(const Region& region, std::uint32_t outlet) const {
  return magnitude(board_.discs.outlets()[outlet].approx - region.spot.centre) <=
         region.half + slack_;
}

std::optional<std::uint32_t> Regions::crowding_outlet(const Region& region) const {
  std::optional<std::uint32_t> outlet;
  double crossing = 0;
  double meeting = 0;
  for (const std::uint32_t i : *region.customers) {
    const Customer& customer = customers_[i];
    if (std::abs(distance(customer.at, region.spot.centre) - customer.radius) > region.spot.radius)
      continue;
    ++crossing;
    const chain::Disc disc = board_.discs.all()[i];
    if (customer.is_own || disc.is_closed()) continue;
    if (!outlet && holds_outlet(region, disc.owner)) outlet = disc.owner;
    meeting += outlet && std::ranges::binary_search(board_.discs.outlets_on(disc), *outlet) ? 1 : 0;
  }
  return meeting > 1 && meeting >= kCrowded * crossing ? outlet : std::nullopt;
}

std::vector<Region> Regions::parts_of(const Region& region) const {
  if (!region.sites.empty()) {
    const std::span<Chosen> sites = region.sites;
    const auto x = [&](const Chosen& site) { return spot_of(site).centre.x; };
    const auto y = [&](const Chosen& site) { return spot_of(site).centre.y; };
    const auto [left, right] = std::ranges::minmax_element(sites, {}, x);
    const auto [bottom, top] = std::ranges::minmax_element(sites, {}, y);
    const bool splits_x = x(*right) - x(*left) > y(*top) - y(*bottom);
    std::ranges::stable_sort(sites, {},
                             [&](const Chosen& site) { return splits_x ? x(site) : y(site); });
    return {group(sites.first(sites.size() / 2)), group(sites.subspan(sites.size() / 2))};
  }
  std::vector<Region> parts;
  const std::optional<Cone>& cone = region.cone;
  const bool may_touch = min_distance_ == 0 && !(cone && holds_outlet(region, cone->outlet));
  if (const auto outlet = may_touch ? crowding_outlet(region) : std::nullopt) {
    for (Vec2 first = {1, 0}; parts.size() < 4; first = turned(first)) {
      parts.emplace_back(square(region.spot.centre, region.half)).cone = {*outlet, first,
                                                                          turned(first)};
    }
    return parts;
  }
  const auto add = [&](Region part, const Cone& within) {
    const Vec2 offset = part.spot.centre - board_.discs.outlets()[within.outlet].approx;
    if (std::min(cross(within.first, offset), cross(offset, within.last)) < -part.spot.radius)
      return;
    parts.emplace_back(std::move(part)).cone = within;
  };
  const double half = region.half / 2;
  for (const Vec2 corner : {Vec2{-1, -1}, Vec2{1, -1}, Vec2{1, 1}, Vec2{-1, 1}}) {
    const Region part = square(region.spot.centre + half * corner, half);
    if (!cone) {
      parts.push_back(part);
    } else if (!holds_outlet(part, cone->outlet)) {
      add(part, *cone);
    } else {
      const Vec2 middle = 0.5 * (cone->first + cone->last);
      add(part, {cone->outlet, cone->first, middle});
      add(part, {cone->outlet, middle, cone->last});
    }
  }
  return parts;
}

bool Regions::may_split(const Region& region) const {
  return region.sites.empty() ? region.half > finest_half_ : !region.is_point();
}

const std::vector<Region*>& Regions::split(Region& region) {
  assert(may_split(region));
  if (region.children) return *region.children;
  std::vector<Region*>& children = region.children.emplace();
  for (Region& part : parts_of(region)) {
    if (!narrow(part, region)) continue;
    part.parent = &region;
    part.depth = region.depth + 1;
    part.rank = static_cast<int>(children.size());
    children.push_back(&tree_.emplace_back(std::move(part)));
  }
  for (Region* outer = &region; has_caps_ && outer != nullptr; outer = outer->parent) {
    Mass won = 0;
    Mass kept = 0;
    for (const Region* part : outer->children.value_or(std::vector<Region*>())) {
      won = std::max(won, part->most_won);
      kept = std::max(kept, part->most_kept);
    }
    if (won >= outer->most_won && kept >= outer->most_kept) break;
    outer->most_won = std::min(outer->most_won, won);
    outer->most_kept = std::min(outer->most_kept, kept);
  }
  return children;
}

void Regions::tighten(Region& region) {
  for (const auto cap : {&Region::most_won, &Region::most_kept}) {
    Region* part = &region;
    while (part->children && !part->children->empty())
      part = std::ranges::max(*part->children, {}, cap);
    if (part->*cap > 0 && may_split(*part)) split(*part);
  }
}

}  // namespace standoff::plan::plane
