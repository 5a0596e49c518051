#pragma once

// Best-first branch and bound for the leader. A node gives each site a region, and a rebuttal
// bounds all of its plans at once. One plan of each node that is opened is tried exactly if it may
// be the best so far, and then the node's largest region is split.

#include <random>
#include <set>

#include "plan/plane/rebuttal.h"

namespace standoff::plan::plane {

class RegionSearch {
 public:
  /// Searches the plans that add up to `open` sites to those that are `held`, and puts each that
  /// keeps more in `best`, which the caller may improve too. The references must outlive this.
  RegionSearch(Regions& regions, Rebuttal& rebuttal, const Judge& judge, Trial& best, NewSites held,
               int open);

  /// Opens one node. False once the search can go no further.
  bool step();
  /// No such plan guarantees more.
  [[nodiscard]] Mass bound() const;
  [[nodiscard]] std::int64_t nodes() const { return nodes_; }

 private:
  struct Node {
    Mass bound = 0;
    /// The sum of its regions' depths.
    int depth = 0;
    /// For how many splits in a row the bound has not fallen.
    int stalls = 0;
    /// Breaks ties at random, or a dive could follow a boundary with every sample on one side.
    std::uint32_t lot = 0;
    std::vector<Region*> regions;
    /// The reply that gave the bound, and the last that refuted a plan of this node or one above
    /// it.
    Moves moves;
    Moves sample_moves;
  };

  static bool is_less_promising(const Node& a, const Node& b);
  static bool is_deeper(const Node& a, const Node& b);
  [[nodiscard]] std::optional<Node> next_node();
  [[nodiscard]] bool is_possible(const Node& node, std::size_t slot) const;
  void face(const Node& node);
  void push(Node node);
  void try_plan(Node& node, const NewSites& plan);
  void try_closers(Node& node);
  void try_for_bound(Node& node, const NewSites& plan);
  [[nodiscard]] Chosen random_sample(const Region& region);
  void look_around(Node& node, int samples);
  void settle(Node& node);
  void branch(Node& node);

  Regions& regions_;
  Rebuttal& rebuttal_;
  const Judge& judge_;
  Trial& best_;
  NewSites held_;
  std::deque<Region> held_regions_;
  /// A heap, with the greatest bound first.
  std::vector<Node> open_;
  /// The bound of the node that is being opened, in case the judge throws.
  Mass opening_ = 0;
  /// The greatest bound of a node that is too small to split. The search cannot prove less.
  Mass stuck_ = 0;
  /// Nodes that are no better than that. They are searched a while longer, largest first, but only
  /// for a better plan.
  std::vector<Node> shelved_;
  std::int64_t shelved_nodes_ = 0;
  /// The latest replies that helped a stalled node. Its neighbours are likely to need the same.
  std::deque<Moves> closers_;
  std::set<std::vector<double>> tried_;
  std::int64_t nodes_ = 0;
  std::minstd_rand random_;
};

}  // namespace standoff::plan::plane
