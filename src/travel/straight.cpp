// Travel and rules in straight lines. Doubles settle what they can, and exact numbers the rest.

#include <mutex>

#include "exact/decimal.h"
#include "market/allowed.h"
#include "market/column.h"
#include "travel/point_tree.h"
#include "travel/travel.h"

namespace standoff::travel {
namespace {

// A rough position is within 2^-50 of its size, and a distance rounds four more times by 2^-53. The
// size of one end is at most that of the other plus the distance. So two distances from one point,
// or one and a rounded limit, are out by less than this part of the point's size plus their sum.
constexpr double kRelativeError = 0x1p-47;
/// What squares that underflow can add to that.
constexpr double kUnderflow = 0x1p-500;

double size_of(const Vec2& point) { return std::abs(point.x) + std::abs(point.y); }

/// The error above, for distances up to `length` from a point of this size.
double error_of(double size, double length) {
  return kRelativeError * (size + 2 * length) + kUnderflow;
}

Real squared(const RealVec& step) { return dot(step, step); }

/// Brings places and lengths into the solver's plane.
class Scale {
 public:
  explicit Scale(const Market& market) : market_(market), factor_(market.scale().get_d()) {
    is_plain_ = factor_ >= 1 && factor_ <= decimal_scale(kMaxPlaces) && market.scale() == factor_;
  }

  [[nodiscard]] RealVec exact(const Place& place) const { return position_of(market_, place); }
  [[nodiscard]] Real exact(double length) const {
    return mpq_class(typed_value(length) * market_.scale());
  }
  [[nodiscard]] Vec2 rough(const Place& place) const {
    const Point at = place.at.value_or(Point{});
    return is_plain_ ? Vec2{at.x * factor_, at.y * factor_} : to_double(exact(place));
  }
  [[nodiscard]] double in_user_units(double length) const { return length / factor_; }

  /// The position, if it is in whole numbers of up to 15 digits, as the customers' are.
  [[nodiscard]] std::optional<Vec2> whole(const Place& place) const {
    if (!is_plain_ || !market_.is_decimal() || place.exact) return std::nullopt;
    const Vec2 near = rough(place);
    const Vec2 whole = {std::nearbyint(near.x), std::nearbyint(near.y)};
    const bool is_it =
        size_of(whole) < 1e15 && Point{whole.x / factor_, whole.y / factor_} == place.at;
    return is_it ? std::optional(whole) : std::nullopt;
  }

 private:
  const Market& market_;
  double factor_;
  /// The scale is a small whole number.
  bool is_plain_;
};

PointTree tree_of(std::span<const Place> places, const Scale& scale) {
  std::vector<PointTree::Item> items;
  items.reserve(places.size());
  for (const Place& place : places) {
    items.push_back({scale.rough(place), 0, static_cast<std::uint32_t>(items.size())});
  }
  return PointTree(std::move(items));
}

/// Costs are distances in the solver's plane.
class StraightCosts final : public Costs {
 public:
  StraightCosts(const Market& market, std::span<const Place> outlets, std::optional<double> limit,
                Work& work)
      : customers_(market.points()), scale_(market), outlets_(outlets) {
    if (limit) {
      limit_ = scale_.exact(*limit);
      rough_limit_ = limit_.to_double();
    }
    size_ = size_of(market.box().least) + size_of(market.box().greatest);
    rounding_ = {error_of(size_, 0), kRelativeError};
    find_today(work);
  }

  [[nodiscard]] std::vector<Trip> trips_to(const Place& site) const override {
    std::vector<Trip> trips;
    if (outlets_.empty() && !has_limit()) {
      const Vec2 at = scale_.rough(site);
      trips.resize(customers_.size);
      for (std::uint32_t i = 0; i < trips.size(); ++i)
        trips[i] = {i, distance(customers_.at(i), at)};
      return trips;
    }
    std::call_once(has_tree_, [this] { plant_tree(); });
    tree_.search(scale_.rough(site), 0, [&](std::uint32_t customer, double cost) {
      if (is_better(customer, site, cost, today_.outlet[customer], today_.cost[customer])) {
        trips.push_back({customer, cost});
      }
    });
    return trips;
  }

  [[nodiscard]] std::optional<std::vector<Place>> every_site() const override { return {}; }
  [[nodiscard]] double in_user_units(double cost) const override {
    return scale_.in_user_units(cost);
  }

 private:
  [[nodiscard]] double widened(double length) const { return length + 2 * error_of(size_, length); }

  [[nodiscard]] Real exact_square(std::uint32_t customer, const Place& place) const {
    return squared(scale_.exact(place) - vec_cast<Real>(customers_.at(customer)));
  }

  [[nodiscard]] int compare_exactly(std::uint32_t customer, const Place& a,
                                    const Place& b) const override {
    if (a.at == b.at && !a.exact && !b.exact) return 0;
    const std::optional<Vec2> whole_a = scale_.whole(a);
    const std::optional<Vec2> whole_b = scale_.whole(b);
    if (!whole_a || !whole_b) {
      return (exact_square(customer, a) - exact_square(customer, b)).sign();
    }
    // Grids are full of ties, which are too many for the general numbers.
    const auto square = [&](const Vec2& place) {
      const auto step = vec_cast<__int128>(vec_cast<std::int64_t>(place - customers_.at(customer)));
      return dot(step, step);
    };
    return (square(*whole_a) > square(*whole_b)) - (square(*whole_a) < square(*whole_b));
  }

  [[nodiscard]] bool is_within_limit(std::uint32_t customer, const Place& place,
                                     double cost) const {
    if (!(cost + error_of(size_, cost) < rough_limit_) && has_limit()) {
      return exact_square(customer, place) <= limit_ * limit_;
    }
    return true;
  }
  [[nodiscard]] bool has_limit() const { return rough_limit_ < INFINITY; }

  /// Whether a customer would leave `outlet`, if it has one, for `place`.
  [[nodiscard]] bool is_better(std::uint32_t customer, const Place& place, double cost,
                               std::int32_t outlet, double to_outlet) const {
    if (outlet == kUnserved) return is_within_limit(customer, place, cost);
    return compare(customer, place, cost, outlets_[outlet], to_outlet) < 0;
  }

  void find_today(Work& work) {
    work.report("finding each customer's outlet");
    const PointTree tree = tree_of(outlets_, scale_);
    today_.outlet.assign(customers_.size, kUnserved);
    today_.cost.assign(customers_.size, INFINITY);
    work.each_chunk(customers_.size, [&](std::size_t, std::size_t first, std::size_t count) {
      for (std::uint32_t customer = first; customer < first + count; ++customer) {
        std::int32_t& best = today_.outlet[customer];
        double& least = today_.cost[customer];
        double radius = widened(rough_limit_);
        tree.search(customers_.at(customer), radius, [&](std::uint32_t outlet, double cost) {
          const bool is_first = best != kUnserved && std::cmp_less(outlet, best);
          if (is_first ? is_better(customer, outlets_[best], least, outlet, cost)
                       : !is_better(customer, outlets_[outlet], cost, best, least)) {
            return;
          }
          best = static_cast<std::int32_t>(outlet);
          least = cost;
          radius = widened(cost);
        });
      }
    });
  }

  void plant_tree() const {
    std::vector<PointTree::Item> items(customers_.size);
    for (std::uint32_t customer = 0; customer < items.size(); ++customer) {
      const double radius = widened(std::min(today_.cost[customer], rough_limit_));
      items[customer] = {customers_.at(customer), radius, customer};
    }
    tree_ = PointTree(std::move(items));
  }

  WeightedPoints customers_;
  Scale scale_;
  std::span<const Place> outlets_;
  Real limit_;
  double rough_limit_ = INFINITY;
  /// No customer's is greater.
  double size_ = 0;
  /// Each customer, with the disc in which a site would win it. Today's shares do not need it.
  mutable PointTree tree_;
  mutable std::once_flag has_tree_;
};

/// The squared distance from the origin to a segment.
Real squared_distance(const RealVec& from, const RealVec& to) {
  const RealVec along = to - from;
  if (dot(from, along).sign() >= 0) return squared(from);
  if (dot(to, along).sign() <= 0) return squared(to);
  return cross(from, to) * cross(from, to) / squared(along);
}

class StraightRuler final : public Ruler {
 public:
  explicit StraightRuler(const Market& market) : market_(market), scale_(market) {}

  [[nodiscard]] std::vector<std::vector<std::uint32_t>> too_near(std::span<const Place> places,
                                                                 std::span<const Place> others,
                                                                 double distance,
                                                                 Work& work) const override {
    const Real limit = scale_.exact(distance);
    const double rough_limit = limit.to_double();
    const PointTree tree = tree_of(others, scale_);
    std::vector<std::vector<std::uint32_t>> near(places.size());
    std::int64_t pairs = 0;
    for (std::size_t k = 0; k < places.size(); ++k) {
      const Vec2 at = scale_.rough(places[k]);
      const double error = error_of(size_of(at), rough_limit);
      tree.search(at, rough_limit + error, [&](std::uint32_t other, double away) {
        if (away + error < rough_limit ||
            squared(scale_.exact(places[k]) - scale_.exact(others[other])) < limit * limit) {
          near[k].push_back(other);
        }
      });
      std::ranges::sort(near[k]);
      check_near_pairs(pairs += std::ssize(near[k]));
      if (k % kPlacesPerCheck == 0) work.check();
    }
    return near;
  }

  [[nodiscard]] std::vector<std::optional<std::uint32_t>> too_near(
      std::span<const Place> places, std::span<const Polygon> polygons, double distance,
      Work& work) const override {
    const std::vector<Segment> sides = segments_of(polygons);
    const PointTree side_tree =
        discs_around(sides, sides.size(), [](const Segment&, std::size_t k) { return k; });
    const PointTree polygon_tree = discs_around(
        sides, polygons.size(), [](const Segment& side, std::size_t) { return side.owner; });
    const Real limit = scale_.exact(distance);
    const double rough_limit = limit.to_double();

    std::vector<std::optional<std::uint32_t>> first(places.size());
    for (std::size_t k = 0; k < places.size(); ++k) {
      const RealVec point = scale_.exact(places[k]);
      const Vec2 at = scale_.rough(places[k]);
      const double error = error_of(size_of(at), rough_limit);
      const auto note = [&](std::uint32_t polygon) {
        first[k] = std::min(polygon, first[k].value_or(polygon));
      };
      std::vector<std::uint32_t> touched;
      side_tree.search(at, rough_limit + error, [&](std::uint32_t index, double) {
        const Segment& side = sides[index];
        const Real square = squared_distance(market_.to_plane(side.from) - point,
                                             market_.to_plane(side.to) - point);
        if (square < limit * limit) note(side.owner);
        if (square.sign() == 0) touched.push_back(side.owner);
      });
      polygon_tree.search(at, error, [&](std::uint32_t polygon, double) {
        if (std::ranges::count(touched, polygon) == 0 &&
            holder_of(market_, polygons.subspan(polygon, 1), point)) {
          note(polygon);
        }
      });
      if (k % kPlacesPerCheck == 0) work.check();
    }
    return first;
  }

 private:
  static constexpr std::size_t kPlacesPerCheck = 256;

  /// A disc around each of `count` groups of sides.
  template <class GroupOf>
  [[nodiscard]] PointTree discs_around(const std::vector<Segment>& sides, std::size_t count,
                                       GroupOf group_of) const {
    std::vector<PointTree::Item> discs(count, {{}, -1, 0});
    for (std::size_t k = 0; k < sides.size(); ++k) {
      const auto group = static_cast<std::uint32_t>(group_of(sides[k], k));
      PointTree::Item& disc = discs[group];
      if (disc.radius < 0) disc = {scale_.rough({sides[k].from}), 0, group};
      for (const Point& end : {sides[k].from, sides[k].to}) {
        const double away = travel::distance(disc.at, scale_.rough({end}));
        disc.radius = std::max(disc.radius, away + error_of(size_of(disc.at), away));
      }
    }
    std::erase_if(discs, [](const PointTree::Item& disc) { return disc.radius < 0; });
    return PointTree(std::move(discs));
  }

  const Market& market_;
  Scale scale_;
};

}  // namespace

RealVec position_of(const Market& market, const Place& place) {
  const Point at = place.at.value_or(Point{});
  return market.to_plane(Site{at.x, at.y, {}, 0, place.exact});
}

std::unique_ptr<Costs> straight_costs(const Market& market, std::span<const Place> outlets,
                                      std::optional<double> limit, Work& work) {
  return std::make_unique<StraightCosts>(market, outlets, limit, work);
}

std::unique_ptr<Ruler> straight_ruler(const Market& market) {
  return std::make_unique<StraightRuler>(market);
}

}  // namespace standoff::travel
