#include "chain/outlets.h"

#include <numeric>
#include <set>

namespace standoff::chain {
namespace {

/// Tuned: scanning this many outlets costs less than splitting them.
constexpr std::size_t kLeafSize = 8;
// Needed for correctness. If each outlet is within e of its doubles and the nearest of those is d
// away, the nearest outlet's are within d + 2e. For any η, (d + 2e)² ≤ d² (1 + η) + 4e² (1 + 1/η).
// These are twice the terms for η = 2^-30, which leaves room for the roundings of 2^-53.
constexpr double kNearTie = 1 + 0x1p-29;
constexpr double kErrorFactor = 0x1p33;

std::vector<Anchor> anchors_at(const Market& market, std::span<const Point> points) {
  std::vector<Anchor> anchors;
  for (const Point& point : points) anchors.emplace_back(market.to_plane(point));
  return anchors;
}

}  // namespace

struct Outlets::Query {
  Vec2 point;
  OutletSet& found;
  double slack;
  double least = INFINITY;
  /// No outlet beyond this squared distance can be nearest.
  double limit = INFINITY;

  void consider(const Node& node) {
    const double squared = dot(node.at - point, node.at - point);
    if (squared > limit) return;
    if (squared < least) {
      limit = squared * kNearTie + slack;
      if (limit < least) found.clear();
      least = squared;
    }
    found.push_back(node.outlet);
  }
};

Outlets::Outlets(const Market& market, std::span<const Point> listed)
    : Outlets(anchors_at(market, listed)) {}

Outlets::Outlets(std::span<const Anchor> listed) {
  const auto less = [](const Anchor* a, const Anchor* b) {
    return lexicographically_less(a->exact, b->exact);
  };
  std::set<const Anchor*, decltype(less)> seen;
  for (std::size_t i = 0; i < listed.size(); ++i) {
    if (!seen.insert(&listed[i]).second) continue;
    const Anchor& anchor = anchors_.emplace_back(listed[i]);
    tree_.push_back({anchor.approx, static_cast<std::uint32_t>(listed_.size())});
    listed_.push_back(i);
    slack_ = std::max(slack_, anchor.error * anchor.error * kErrorFactor);
  }
  build(tree_);
}

void Outlets::build(std::span<Node> nodes) {
  if (nodes.size() <= kLeafSize) return;
  Bounds box;
  for (const Node& node : nodes) box.add(node.at, 0);
  const bool splits_x = box.greatest.x - box.least.x > box.greatest.y - box.least.y;
  const std::size_t middle = nodes.size() / 2;
  std::ranges::nth_element(nodes, nodes.begin() + middle, {},
                           [&](const Node& node) { return splits_x ? node.at.x : node.at.y; });
  nodes[middle].splits_x = splits_x;
  build(nodes.first(middle));
  build(nodes.subspan(middle + 1));
}

void Outlets::search(std::span<const Node> nodes, Query& query) const {
  while (nodes.size() > kLeafSize) {
    const std::size_t middle = nodes.size() / 2;
    const Node& node = nodes[middle];
    const double beyond = node.splits_x ? query.point.x - node.at.x : query.point.y - node.at.y;
    const auto below = nodes.first(middle);
    const auto above = nodes.subspan(middle + 1);
    search(beyond < 0 ? below : above, query);
    if (beyond * beyond > query.limit) return;
    query.consider(node);
    nodes = beyond < 0 ? above : below;
  }
  for (const Node& node : nodes) query.consider(node);
}

void Outlets::nearest(const Vec2& customer, OutletSet& found) const {
  found.clear();
  Query query = {customer, found, slack_};
  search(tree_, query);
  if (found.size() <= 1) return;
  std::ranges::sort(found);
  keep_nearest(vec_cast<Real>(customer), found);
}

std::uint32_t Outlets::nearest(const RealVec& point) const {
  OutletSet all(size());
  std::iota(all.begin(), all.end(), 0);
  keep_nearest(point, all);
  return all.front();
}

Real Outlets::squared_distance(std::size_t outlet, const RealVec& point) const {
  const RealVec step = point - anchors_[outlet].exact;
  return dot(step, step);
}

void Outlets::keep_nearest(const RealVec& point, OutletSet& outlets) const {
  assert(!outlets.empty());
  Real least = squared_distance(outlets[0], point);
  std::size_t kept = 1;
  for (std::size_t i = 1; i < outlets.size(); ++i) {
    Real squared = squared_distance(outlets[i], point);
    const int order = compare(squared, least);
    if (order < 0) {
      least = std::move(squared);
      kept = 0;
    }
    if (order <= 0) outlets[kept++] = outlets[i];
  }
  outlets.resize(kept);
}

}  // namespace standoff::chain
