#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "exact/vec.h"

namespace standoff::travel {

/// The distance between two points, rounded.
[[nodiscard]] inline double distance(const Vec2& a, const Vec2& b) {
  return std::sqrt(dot(a - b, a - b));
}

/// A k-d tree of discs, in floating point. It only proposes: callers widen their radii by what
/// rounding could hide, and decide exactly.
class PointTree {
 public:
  struct Item {
    Vec2 at;
    double radius = 0;
    std::uint32_t index = 0;
  };

  PointTree() = default;
  explicit PointTree(std::vector<Item> items);

  /// Calls visit(index, distance) for each item within its radius plus `radius` of `point`, the
  /// nearer ones tending to come first. `visit` may shrink `radius`.
  template <class Visit>
  void search(const Vec2& point, const double& radius, Visit visit) const {
    if (!items_.empty()) search(0, 0, items_.size(), point, radius, visit);
  }

 private:
  static constexpr std::size_t kLeafSize = 12;

  /// Node k has the children 2k + 1 and 2k + 2, which take half of its items each.
  struct Node {
    Vec2 least;
    Vec2 greatest;
    double radius = 0;

    [[nodiscard]] double distance_to(const Vec2& point) const {
      return distance(point, {std::clamp(point.x, least.x, greatest.x),
                              std::clamp(point.y, least.y, greatest.y)});
    }
  };

  void build(std::size_t node, std::size_t first, std::size_t last);

  template <class Visit>
  void search(std::size_t node, std::size_t first, std::size_t last, const Vec2& point,
              const double& radius, Visit& visit) const {
    if (last - first <= kLeafSize) {
      for (std::size_t k = first; k < last; ++k) {
        const double away = distance(items_[k].at, point);
        if (!(away > items_[k].radius + radius)) visit(items_[k].index, away);
      }
      return;
    }
    const std::size_t ends[] = {first, first + (last - first) / 2, last};
    const double away[] = {nodes_[2 * node + 1].distance_to(point),
                           nodes_[2 * node + 2].distance_to(point)};
    const std::size_t nearer = away[1] < away[0] ? 1 : 0;
    for (const std::size_t side : {nearer, 1 - nearer}) {
      const std::size_t child = 2 * node + 1 + side;
      if (away[side] > nodes_[child].radius + radius) continue;
      search(child, ends[side], ends[side + 1], point, radius, visit);
    }
  }

  std::vector<Item> items_;
  std::vector<Node> nodes_;
};

}  // namespace standoff::travel
