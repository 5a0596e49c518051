#pragma once

// A tree of regions in which the leader may open: squares of the plane, or groups of listed sites.
// A region is judged as one optimistic site, as near to each customer as any of its points is.

#include <deque>
#include <memory>

#include "plan/plane/board.h"
#include "plan/plane/directions.h"

namespace standoff::plan::plane {

[[nodiscard]] inline double distance(const Vec2& a, const Vec2& b) {
  return std::sqrt(dot(a - b, a - b));
}

/// A disc that holds some site wherever it may be, with room for every rounding of a test on it.
struct Spot {
  Vec2 centre;
  double radius = 0;

  [[nodiscard]] double least_distance(const Spot& other) const {
    return distance(centre, other.centre) - radius - other.radius;
  }
};

/// A customer's disc, in the form that the bounds use.
struct Customer {
  Vec2 at;
  double radius = 0;
  Mass mass = 0;
  bool is_own = false;
};

/// The directions from a rival's outlet that lie between two points on one side of the square
/// |x| + |y| = 1. The circles of all its customers meet there, so no square that holds it, however
/// small, decides which of them a site wins.
struct Cone {
  std::uint32_t outlet = 0;
  Vec2 first;
  Vec2 last;
};

struct Region {
  Spot spot;
  /// Half the side of a square around the spot's centre that holds the region.
  double half = 0;
  /// Empty for a square of the plane.
  std::span<Chosen> sites{};
  /// If set, the region is only this part of the square.
  std::optional<Cone> cone{};
  /// Includes each customer whom a site here may win, or a follower beside it may take. The
  /// leader's own come first.
  std::shared_ptr<const std::vector<std::uint32_t>> customers{};
  /// The leader's fences that may meet it.
  chain::Fences fences{};
  /// The follower's fences within R of it. Absent if no follower can stand beside it.
  std::optional<chain::Fences> fences_beside{};
  /// The mass of those who are not the leader's today and whom some site here may win.
  Mass within_reach = 0;
  /// No one site wins more of them. Splitting lowers it.
  Mass most_won = 0;
  /// Nor does it keep more of them from one follower who stands beside it.
  Mass most_kept = 0;

  Region* parent = nullptr;
  int depth = 0;
  /// Its place among its parent's children.
  int rank = 0;
  std::optional<std::vector<Region*>> children{};

  [[nodiscard]] bool is_point() const { return sites.size() == 1; }
  /// Whether all of it follows all of the other, in the order of the tree.
  [[nodiscard]] bool is_after(const Region& other) const;
};

class Regions {
 public:
  /// For a leader with `open` sites and a follower with `replies`. The board must outlive this.
  Regions(const Board& board, int open, int replies);

  [[nodiscard]] const Board& board() const { return board_; }
  /// One for each of the board's discs.
  [[nodiscard]] const std::vector<Customer>& customers() const { return customers_; }
  [[nodiscard]] double min_distance() const { return min_distance_; }
  [[nodiscard]] double spacing() const { return spacing_; }
  /// Whether `most_won` and `most_kept` are worked out. They help only with several sites.
  [[nodiscard]] bool has_caps() const { return has_caps_; }
  /// About how much memory the tree takes.
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

  /// Holds every site that is of any use. Null if there is none.
  [[nodiscard]] Region* root() const { return root_; }
  /// A region of one allowed site, which must outlive it. It is no part of the tree.
  [[nodiscard]] Region point(Chosen& site);
  [[nodiscard]] bool may_split(const Region& region) const;
  /// Its parts, less those in which the rules plainly allow no site.
  const std::vector<Region*>& split(Region& region);
  /// Splits the smallest parts that set the region's caps, which may lower them.
  void tighten(Region& region);

  [[nodiscard]] Spot spot_at(const Vec2& point) const;
  [[nodiscard]] Spot spot_of(const Chosen& site) const;
  [[nodiscard]] bool holds_outlet(const Region& region, std::uint32_t outlet) const;

  /// False only if no site in the spot, which lies in the region, wins the customer or serves it
  /// better.
  [[nodiscard]] bool may_win(const Region& region, const Spot& spot, std::uint32_t customer) const;
  /// True only if a follower at R in this direction takes the customer from any site in the spot.
  [[nodiscard]] bool takes_beside(const Spot& spot, const Vec2& direction,
                                  const Vec2& customer) const {
    return dot(customer - spot.centre, direction) > threshold_beside(spot);
  }
  [[nodiscard]] double threshold_beside(const Spot& spot) const {
    return min_distance_ / 2 + spot.radius;
  }
  /// True only if the outlets and the zone allow that follower, for each such site.
  [[nodiscard]] bool allows_beside(const Region& region, const Spot& spot,
                                   const Vec2& direction) const;
  /// Bars the directions that the outlets plainly do not allow.
  static void bar_beside(const Region& region, const Spot& spot, Directions& directions);

 private:
  [[nodiscard]] chain::Bounds useful_bounds() const;
  [[nodiscard]] Region square(const Vec2& centre, double half) const;
  [[nodiscard]] Region group(std::span<Chosen> sites) const;
  [[nodiscard]] std::vector<Region> parts_of(const Region& region) const;
  [[nodiscard]] std::optional<std::uint32_t> crowding_outlet(const Region& region) const;
  [[nodiscard]] bool narrow(Region& region, const Region& outer);
  void set_caps(Region& region);

  const Board& board_;
  std::vector<Customer> customers_;
  NewSites listed_;
  double scale_;
  double min_distance_;
  double spacing_;
  bool has_caps_;
  double slack_ = 0;
  double finest_half_ = 0;
  Directions directions_;
  /// The whole plane, from which the root and single points are narrowed.
  Region plane_;
  std::deque<Region> tree_;
  Region* root_ = nullptr;
  std::size_t bytes_ = 0;
};

}  // namespace standoff::plan::plane
