// Checks a reply to a chain by comparing distances, with none of the search's discs or cells.

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <numeric>

#include "exact/predicates.h"
#include "market/allowed.h"
#include "market/distance.h"
#include "proof/verify.h"

namespace standoff {
namespace {

Real squared_distance(const RealVec& a, const RealVec& b) { return dot(a - b, a - b); }

// Needed for correctness, with u = 2^-53. A rounded coordinate is within 2u of its value, and this
// allows 4u. A computed distance is within 3u: u for each difference, u for the squares and their
// sum together once the root has halved them, and u for the root. This allows 8u. Below the last
// constant, squares underflow.
constexpr double kPositionRounding = 0x1p-51, kDistanceRounding = 0x1p-50, kUnderflow = 0x1p-500;

/// An outlet or a site.
struct Shop {
  RealVec exact;
  Vec2 approx = to_double(exact);
  double error = kPositionRounding * taxicab(approx) + kUnderflow;

  [[nodiscard]] double to(const Vec2& at) const { return std::sqrt(dot(approx - at, approx - at)); }
  /// Bounds the error in such a distance, with room for the rounding of one more sum.
  [[nodiscard]] double margin(double far) const { return 2 * (kDistanceRounding * far + error); }
  [[nodiscard]] double at_least(const Vec2& at) const { return to(at) - margin(to(at)); }
  [[nodiscard]] double at_most(const Vec2& at) const { return to(at) + margin(to(at)); }

  /// Whether the customer is no further than the limit, if there is one.
  [[nodiscard]] bool serves(const Vec2& customer, const std::optional<Real>& limit) const {
    return !limit || squared_distance(exact, vec_cast<Real>(customer)) <= *limit * *limit;
  }

  /// Whether the customer is strictly nearer to this shop than to the other.
  [[nodiscard]] bool beats(const Shop& other, const Vec2& customer) const {
    const double own = to(customer);
    const double theirs = other.to(customer);
    if (std::abs(own - theirs) > margin(own) + other.margin(theirs)) return own < theirs;
    const RealVec at = vec_cast<Real>(customer);
    return squared_distance(exact, at) < squared_distance(other.exact, at);
  }
};

std::vector<Shop> shops_at(const Market& market, std::span<const Point> points) {
  std::vector<Shop> shops;
  for (const Point& point : points) shops.push_back({market.to_plane(point)});
  return shops;
}

/// Tells which outlet a site takes a customer from.
class Takings {
 public:
  Takings(const std::vector<Shop>& outlets, const Shop& site) : outlets_(outlets), site_(site) {
    for (std::size_t k = 0; k < outlets.size(); ++k) {
      by_distance_.emplace_back(site.at_least(outlets[k].approx) - 2 * outlets[k].error, k);
    }
    std::ranges::sort(by_distance_);
  }

  /// The customer's first nearest outlet, if the site is nearer still.
  [[nodiscard]] std::optional<std::size_t> loser(const Vec2& customer) const {
    std::size_t nearest = by_distance_[0].second;
    // By the triangle inequality, no outlet this far from the site is as near as `nearest`.
    double reach = INFINITY;
    for (const auto& [distance, k] : by_distance_) {
      if (distance > reach) break;
      const Shop& outlet = outlets_[k];
      if (k < nearest && outlets_[nearest].beats(outlet, customer)) continue;
      if (k > nearest && !outlet.beats(outlets_[nearest], customer)) continue;
      if (!site_.beats(outlet, customer)) return std::nullopt;
      nearest = k;
      reach = site_.at_most(customer) + outlet.at_most(customer);
    }
    return nearest;
  }

 private:
  const std::vector<Shop>& outlets_;
  const Shop& site_;
  /// No more than each outlet's distance from the site, and its index.
  std::vector<std::pair<double, std::size_t>> by_distance_;
};

/// Calls `visit(customer, its first nearest outlet)` for each customer that the site takes.
template <class Visit>
void each_taken(const WeightedPoints& points, const std::vector<Shop>& outlets, const Shop& site,
                const std::optional<Real>& limit, const Work& work, const Visit& visit) {
  const Takings takings(outlets, site);
  for (std::size_t i = 0; i < points.size; ++i) {
    if (i % 1024 == 0) work.check();
    const auto outlet = takings.loser(points.at(i));
    if (outlet && site.serves(points.at(i), limit)) visit(i, *outlet);
  }
}

class ChainCheck {
 public:
  ChainCheck(const Market& market, const Chain& chain, const ChainResult& result, Work& work)
      : market_(market),
        chain_(chain),
        result_(result),
        work_(work),
        outlets_(shops_at(market, chain.outlets)),
        distance_(2 * checked_instance(market, result.min_distance).gamma),
        limit_(checked_travel(market, chain.max_travel)) {}

  void run(Verdict& verdict) {
    check_totals(market_, result_);
    if (result_.sites.empty()) return check_that_none_is_allowed(verdict);
    Mass previous = std::numeric_limits<Mass>::max();
    for (const ChainSite& site : result_.sites) {
      const std::string role = result_.sites.size() == 1
                                   ? "follower"
                                   : fmt::format("site ranked {}", &site - &result_.sites[0] + 1);
      const RealVec place = checked_position(market_, site, role);
      check_allowed(site, place, role);
      check_nearest(site, place, role);
      const Mass taken = checked_takings(site, place, role);
      check_apart(site, place, role);
      if (taken > previous)
        throw Rejection(fmt::format("the {} takes more than one before it", role));
      previous = taken;
      verdict.checked.push_back(fmt::format(
          "The {} is allowed and takes exactly {} of {}, from the outlets that are named.", role,
          site.weight.text(), result_.total_weight.text()));
    }
    if (result_.sites.size() > 1) {
      verdict.checked.emplace_back("The sites are in order and far enough apart.");
    }
    verdict.unchecked.emplace_back("That no other site takes more.");
  }

 private:
  [[nodiscard]] bool keeps_distance(const RealVec& place) const {
    return std::ranges::all_of(outlets_, [&](const Shop& outlet) {
      return squared_distance(outlet.exact, place) >= distance_ * distance_;
    });
  }

  [[nodiscard]] bool is_in_zone(const RealVec& place) const {
    return !chain_.within || holder_of(market_, *chain_.within, place).has_value();
  }

  void check_that_none_is_allowed(Verdict& verdict) const {
    if (!chain_.within && !chain_.among)
      throw Rejection("no site is given, but the plane always has one");
    const auto refuse_if_allowed = [&](const RealVec& place) {
      work_.check();
      if (!keeps_distance(place) || !is_in_zone(place)) return;
      const Point at = market_.to_user(place);
      throw Rejection(fmt::format("no site is given, but ({}, {}) is allowed", at.x, at.y));
    };
    if (chain_.among) {
      for (const Point& site : *chain_.among) refuse_if_allowed(market_.to_plane(site));
      verdict.checked.emplace_back("None of the listed sites is allowed.");
    } else if (chain_.within) {
      for (const Segment& side : segments_of(*chain_.within)) {
        refuse_if_allowed(market_.to_plane(side.from));
      }
      verdict.checked.emplace_back("No corner of the zone is allowed.");
      verdict.unchecked.emplace_back("That no other point of the zone is allowed.");
    }
  }

  void check_allowed(const ChainSite& site, const RealVec& place, std::string_view role) const {
    if (!keeps_distance(place)) {
      throw Rejection(fmt::format("the {} is nearer to an outlet than the minimal distance", role));
    }
    if (!is_in_zone(place)) throw Rejection(fmt::format("the {} is outside the zone", role));
    if (chain_.among && !(site.listed && *site.listed < chain_.among->size() &&
                          market_.to_plane((*chain_.among)[*site.listed]) == place)) {
      throw Rejection(fmt::format("the {} is not the listed site that it names", role));
    }
  }

  void check_nearest(const ChainSite& site, const RealVec& place, std::string_view role) const {
    const auto squared = [&](const Shop& outlet) { return squared_distance(outlet.exact, place); };
    const Real least = squared(*std::ranges::min_element(outlets_, {}, squared));
    if (site.nearest_outlet >= outlets_.size() || squared(outlets_[site.nearest_outlet]) != least) {
      throw Rejection(fmt::format("the {} names an outlet that is not its nearest", role));
    }
    const double distance = market_.to_user({sqrt(least), 0}).x;
    if (!(std::abs(site.nearest_distance - distance) <= kPositionRounding * distance)) {
      throw Rejection(fmt::format("the {} is {} from its nearest outlet, not {}", role, distance,
                                  site.nearest_distance));
    }
  }

  [[nodiscard]] Mass checked_takings(const ChainSite& site, const RealVec& place,
                                     std::string_view role) const {
    work_.report("checking what the site takes");
    std::vector<Mass> lost(outlets_.size());
    Mass unserved = 0;
    const WeightedPoints& points = market_.points();
    each_taken(points, outlets_, {place}, limit_, work_, [&](std::size_t i, std::size_t outlet) {
      (outlets_[outlet].serves(points.at(i), limit_) ? lost[outlet] : unserved) += points.mass(i);
    });
    const Mass taken = std::reduce(lost.begin(), lost.end(), unserved);
    check_winnings(market_, site, taken, role);
    if (site.from_unserved != market_.weight(unserved)) {
      throw Rejection(fmt::format("the {} wins {} that no outlet serves, not {}", role,
                                  market_.weight(unserved).text(), site.from_unserved.text()));
    }
    for (const auto& [outlet, weight] : site.losses) {
      if (outlet >= lost.size() || lost[outlet] == 0 || weight != market_.weight(lost[outlet])) {
        throw Rejection(fmt::format("the {} does not take {} from the outlet with index {}", role,
                                    weight.text(), outlet));
      }
      lost[outlet] = 0;
    }
    if (std::reduce(lost.begin(), lost.end()) > 0) {
      throw Rejection(fmt::format("the {} takes weight from an outlet that is not named", role));
    }
    return taken;
  }

  void check_apart(const ChainSite& site, const RealVec& place, std::string_view role) const {
    if (!(result_.apart >= 0 && result_.apart <= kMaxCoordinate)) {
      throw Rejection("the distance between the sites is not a distance");
    }
    const Real apart = distance_in(market_, result_.apart);
    for (const ChainSite& earlier : std::span(result_.sites.data(), &site)) {
      if (squared_distance(market_.to_plane(Point{earlier.x, earlier.y}), place) < apart * apart ||
          (site.listed && site.listed == earlier.listed)) {
        throw Rejection(fmt::format("the {} is too near to one before it", role));
      }
    }
  }

  const Market& market_;
  const Chain& chain_;
  const ChainResult& result_;
  Work& work_;
  const std::vector<Shop> outlets_;
  const Real distance_;
  const std::optional<Real> limit_;
};

}  // namespace

Verdict verify(const Customers& customers, const Chain& chain, const ChainResult& result,
               const Options& options) {
  check_chain(chain);
  Work work(options);
  const Market market(customers, work);
  return judge([&](Verdict& verdict) { ChainCheck(market, chain, result, work).run(verdict); });
}

std::vector<std::uint8_t> chain_site_wins(const Customers& customers,
                                          std::span<const Point> outlets, const Site& site,
                                          std::optional<double> max_travel) {
  check_points(outlets, "outlet");
  Work work;
  const Market market(customers, work);
  std::vector<std::uint8_t> wins(market.points().size);
  each_taken(market.points(), shops_at(market, outlets), {market.to_plane(site)},
             checked_travel(market, max_travel), work,
             [&](std::size_t i, std::size_t /*outlet*/) { wins[i] = 1; });
  return wins;
}

}  // namespace standoff
