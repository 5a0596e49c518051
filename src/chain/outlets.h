#pragma once

// The existing outlets, with an index that finds exactly which of them are nearest to a customer.

#include <cstdint>
#include <span>
#include <vector>

#include "chain/window.h"
#include "market/market.h"

namespace standoff::chain {

/// Indices into `Outlets`, in rising order.
using OutletSet = std::vector<std::uint32_t>;

/// The distinct outlets, in the order in which they were first listed.
class Outlets {
 public:
  explicit Outlets(std::span<const Anchor> listed);
  Outlets(const Market& market, std::span<const Point> listed);

  [[nodiscard]] std::size_t size() const { return anchors_.size(); }
  [[nodiscard]] const Anchor& operator[](std::size_t outlet) const { return anchors_[outlet]; }
  /// Its first index in the caller's list.
  [[nodiscard]] std::size_t listed(std::size_t outlet) const { return listed_[outlet]; }

  /// Sets `found` to all the outlets that are exactly nearest to a customer.
  void nearest(const Vec2& customer, OutletSet& found) const;
  /// The first of those that are nearest to any exact point.
  [[nodiscard]] std::uint32_t nearest(const RealVec& point) const;
  [[nodiscard]] Real squared_distance(std::size_t outlet, const RealVec& point) const;

 private:
  struct Node {
    Vec2 at;
    std::uint32_t outlet;
    bool splits_x = false;
  };
  struct Query;

  void build(std::span<Node> nodes);
  void search(std::span<const Node> nodes, Query& query) const;
  void keep_nearest(const RealVec& point, OutletSet& outlets) const;

  std::vector<Anchor> anchors_;
  std::vector<std::size_t> listed_;
  /// A k-d tree: the middle node of each range splits it. It proposes every near tie.
  std::vector<Node> tree_;
  /// What the outlets' rounding can add to a squared distance, beyond a relative kNearTie. Its
  /// first value covers squares that underflow.
  double slack_ = Ball::kSmall;
};

}  // namespace standoff::chain
