#include "plan/plane/region_search.h"

#include "plan/plane/samples.h"

namespace standoff::plan::plane {
namespace {

/// The search ends with its bound rather than take more memory than about this.
constexpr std::size_t kMostBytes = std::size_t{1} << 30;
/// Tuned: shelved nodes are opened until they exceed half of all nodes by this many.
constexpr std::int64_t kShelvedNodes = 2000;
/// Tuned: the splits of each site that must gain nothing before plans around a node are tried, how
/// many are tried then and before it is given up, and how many doublings of its size they reach.
constexpr int kStallsPerSite = 4;
constexpr int kStalledSamples = 2;
constexpr int kLastSamples = 48;
constexpr double kSampleDoublings = 9;
/// Tuned: a region that its cap bounds gains little from a split, so it counts as this much
/// smaller.
constexpr double kCappedPart = 1.0 / 16;
/// Tuned: how many of the replies that helped a stalled node are tried on others.
constexpr std::size_t kClosers = 4;

}  // namespace

RegionSearch::RegionSearch(Regions& regions, Rebuttal& rebuttal, const Judge& judge, Trial& best,
                           NewSites held, int open)
    : regions_(regions), rebuttal_(rebuttal), judge_(judge), best_(best), held_(std::move(held)) {
  if (regions.root() == nullptr) return;
  Node node = {
      std::numeric_limits<Mass>::max(), 0, 0, 0, {}, rebuttal.no_moves(), rebuttal.no_moves()};
  for (Chosen& site : held_)
    node.regions.push_back(&held_regions_.emplace_back(regions.point(site)));
  for (int count = 1; count <= open; ++count) {
    node.regions.push_back(regions.root());
    // With no spacing, sites may coincide, so a plan of fewer sites is one of these too.
    if (count == open || regions.spacing() > 0) push(node);
  }
}

bool RegionSearch::is_less_promising(const Node& a, const Node& b) {
  return std::tie(a.bound, a.depth, a.lot) < std::tie(b.bound, b.depth, b.lot);
}

bool RegionSearch::is_deeper(const Node& a, const Node& b) {
  return std::pair(a.depth, b.bound) > std::pair(b.depth, a.bound);
}

// Shelved nodes need no look: none exceeds `stuck_`.
Mass RegionSearch::bound() const {
  return std::max({best_.kept, stuck_, opening_, open_.empty() ? 0 : open_.front().bound});
}

void RegionSearch::face(const Node& node) {
  std::vector<Position> sites;
  for (const Region* region : node.regions) sites.push_back({region, region->spot});
  rebuttal_.face(sites);
}

void RegionSearch::push(Node node) {
  const Mass capped = rebuttal_.kept_by_caps(node.regions);
  if (capped <= best_.kept) return;
  face(node);
  Moves other = node.sample_moves;
  const Mass inherited = rebuttal_.kept(node.moves);
  if (inherited <= best_.kept) return;
  if (rebuttal_.kept(other) < inherited) node.moves = std::move(other);
  const Mass left = std::min(capped, rebuttal_.improve(node.moves, best_.kept));
  node.stalls = left < node.bound ? 0 : node.stalls + 1;
  node.bound = std::min(node.bound, left);
  if (node.bound <= best_.kept) return;
  node.lot = random_();
  open_.push_back(std::move(node));
  std::ranges::push_heap(open_, is_less_promising);
}

std::optional<RegionSearch::Node> RegionSearch::next_node() {
  const auto pop = [](std::vector<Node>& heap, const auto& order) {
    std::ranges::pop_heap(heap, order);
    Node node = std::move(heap.back());
    heap.pop_back();
    return node;
  };
  while (!open_.empty() && open_.front().bound > best_.kept) {
    Node node = pop(open_, is_less_promising);
    if (node.bound > stuck_) return node;
    shelved_.push_back(std::move(node));
    std::ranges::push_heap(shelved_, is_deeper);
  }
  open_.clear();
  while (!shelved_.empty() && 2 * (shelved_nodes_ - kShelvedNodes) < nodes_) {
    Node node = pop(shelved_, is_deeper);
    if (node.bound <= best_.kept) continue;
    ++shelved_nodes_;
    return node;
  }
  return std::nullopt;
}

bool RegionSearch::step() {
  if (!open_.empty()) {
    const Node& node = open_.front();
    const std::size_t each =
        2 * (sizeof(Node) + node.regions.size() * sizeof(void*) + node.moves.size() * sizeof(Move));
    if ((open_.size() + shelved_.size()) * each + regions_.bytes() + rebuttal_.bytes() > kMostBytes)
      return false;
  }
  std::optional<Node> node = next_node();
  if (!node) return false;
  ++nodes_;
  opening_ = node->bound;
  if (regions_.has_caps()) {
    for (Region* region : node->regions) regions_.tighten(*region);
    node->bound = std::min(node->bound, rebuttal_.kept_by_caps(node->regions));
  }
  if (node->bound > best_.kept) {
    face(*node);
    try_closers(*node);
    node->bound = std::min(node->bound, rebuttal_.improve_further(node->moves, best_.kept));
  }
  if (node->bound > best_.kept) {
    NewSites plan;
    for (const Region* region : node->regions) plan.push_back(sample_of(regions_, *region));
    try_plan(*node, plan);
  }
  const auto free_sites = static_cast<int>(node->regions.size() - held_.size());
  if (node->stalls >= kStallsPerSite * free_sites && node->bound > stuck_)
    look_around(*node, kStalledSamples);
  if (node->bound > best_.kept) branch(*node);
  opening_ = 0;
  return true;
}

void RegionSearch::try_plan(Node& node, const NewSites& plan) {
  std::vector<Position> sites;
  std::vector<double> key;
  for (std::size_t j = 0; j < plan.size(); ++j) {
    const Spot spot = regions_.spot_of(plan[j]);
    sites.push_back({node.regions[j], spot, false});
    key.insert(key.end(),
               {spot.centre.x, spot.centre.y, static_cast<double>(plan[j].listed.value_or(0))});
  }
  rebuttal_.face(sites);
  Moves moves = node.moves;
  const Mass left = rebuttal_.kept(moves);
  if (left <= best_.kept) return;
  if (left < rebuttal_.kept(node.sample_moves)) node.sample_moves = std::move(moves);
  if (rebuttal_.improve_further(node.sample_moves, best_.kept) <= best_.kept) return;
  if (!tried_.insert(std::move(key)).second) return;
  Trial trial = judge_(plan, best_.kept);
  node.sample_moves = rebuttal_.adopt(trial.reply);
  if (trial.kept > best_.kept) best_ = std::move(trial);
}

/// Each plan is searched once, with its sites in the order of the tree. They must keep their
/// spacing.
bool RegionSearch::is_possible(const Node& node, std::size_t slot) const {
  const Region& region = *node.regions[slot];
  for (std::size_t j = 0; j < node.regions.size(); ++j) {
    const Region& other = *node.regions[j];
    if (j == slot) continue;
    if (j >= held_.size() && (j < slot ? other.is_after(region) : region.is_after(other)))
      return false;
    const double furthest =
        distance(region.spot.centre, other.spot.centre) + region.spot.radius + other.spot.radius;
    if (furthest < regions_.spacing()) return false;
  }
  return true;
}

/// Tries a plan, and then its reply on the whole node.
void RegionSearch::try_for_bound(Node& node, const NewSites& plan) {
  try_plan(node, plan);
  face(node);
  Moves moves = node.sample_moves;
  const Mass left = rebuttal_.improve_further(moves, best_.kept);
  if (left >= node.bound) return;
  closers_.push_front(moves);
  if (closers_.size() > kClosers) closers_.pop_back();
  std::tie(node.bound, node.moves) = std::pair(left, std::move(moves));
}

/// The rebuttal must face the node.
void RegionSearch::try_closers(Node& node) {
  for (std::size_t k = 0; k < closers_.size() && node.stalls > 0 && node.bound > best_.kept; ++k) {
    Moves moves = closers_[k];
    const Mass left = rebuttal_.improve(moves, best_.kept);
    if (left < node.bound) std::tie(node.bound, node.moves) = std::pair(left, std::move(moves));
  }
}

Chosen RegionSearch::random_sample(const Region& region) {
  const auto part = [&] { return static_cast<double>(random_()) / std::minstd_rand::max(); };
  const double reach = std::exp2(1 + kSampleDoublings * part());
  return sample_near(regions_, region, reach * Vec2{2 * part() - 1, 2 * part() - 1});
}

/// A reply may refute each plan of a node, but too narrowly to refute all at once. One that does
/// shows only a little further away, where the first fails.
void RegionSearch::look_around(Node& node, int samples) {
  for (int k = 0; k < samples && node.bound > best_.kept; ++k) {
    NewSites plan;
    for (const Region* region : node.regions) plan.push_back(random_sample(*region));
    try_for_bound(node, plan);
  }
}

/// Gives up a node that is too small to split, unless a degenerate plan attains its bound or a
/// reply lowers it.
void RegionSearch::settle(Node& node) {
  std::vector<NewSites> between;
  std::size_t most = 0;
  for (const Region* region : node.regions) {
    most = std::max(most, between.emplace_back(degenerate_samples(regions_, *region)).size());
  }
  for (std::size_t k = 0; k < most && node.bound > best_.kept; ++k) {
    NewSites plan;
    for (std::size_t j = 0; j < between.size(); ++j) {
      plan.push_back(between[j].empty() ? sample_of(regions_, *node.regions[j])
                                        : between[j][k % between[j].size()]);
    }
    try_for_bound(node, plan);
  }
  look_around(node, kLastSamples);
  stuck_ = std::max(stuck_, node.bound);
}

void RegionSearch::branch(Node& node) {
  const auto size = [&](Region* const& region) {
    const auto is_capping = [&](const Move& move) {
      return move.kind == Move::Kind::kCapped && move.index == &region - node.regions.data();
    };
    const double part = std::ranges::any_of(node.moves, is_capping) ? kCappedPart : 1;
    return regions_.may_split(*region) ? part * region->spot.radius : -1;
  };
  const auto largest = std::ranges::max_element(node.regions, {}, size);
  if (size(*largest) < 0) {
    // A node of single sites is its own sample.
    if (node.bound > stuck_ && !std::ranges::all_of(node.regions, &Region::is_point)) settle(node);
    return;
  }
  const std::size_t slot = largest - node.regions.begin();
  for (Region* part : regions_.split(**largest)) {
    Node child = node;
    child.regions[slot] = part;
    ++child.depth;
    if (is_possible(child, slot)) push(std::move(child));
  }
}

}  // namespace standoff::plan::plane
