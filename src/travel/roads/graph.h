#pragma once

// The network as a directed graph, and shortest routes in it. Only graph.cpp sees Boost.Graph.

#include <compare>
#include <memory>
#include <span>
#include <vector>

#include "travel/roads/network.h"

namespace standoff::roads {

/// Whether a search starts where trips start, or where they end.
enum class Heading { kOutward, kInward };

/// A cost and the place that it is counted from. Of equal costs, the earlier place is less.
struct Label {
  WholeCost cost = kUnreachable;
  std::uint32_t place = 0;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the generated comparison.
  friend auto operator<=>(const Label&, const Label&) = default;
};

class Graph {
 public:
  explicit Graph(const Network& network);
  ~Graph();

  /// For each junction, the number of its piece: the junctions that can all reach each other.
  [[nodiscard]] std::vector<std::uint32_t> pieces() const;

 private:
  friend class Search;
  struct Arcs;
  std::unique_ptr<const Arcs> outward_;
  std::unique_ptr<const Arcs> inward_;
};

/// Dijkstra's search, for one thread. It can be run again and again, each time at a cost that
/// depends only on the junctions that it reaches.
class Search {
 public:
  struct Start {
    std::uint32_t junction;
    Label label;
  };

  Search(const Graph& graph, Heading heading);
  ~Search();

  /// Labels each junction whose cost is at most `limit`. With `ahead`, its own entry there is first
  /// added to its cost; routes through a junction that fails this test are not followed.
  void run(std::span<const Start> starts, WholeCost limit, std::span<const Label> ahead = {});

  [[nodiscard]] std::span<const std::uint32_t> reached() const { return reached_; }
  [[nodiscard]] std::span<const Label> labels() const { return labels_; }

 private:
  struct State;
  const Graph::Arcs& arcs_;
  std::vector<Label> labels_;
  std::vector<std::uint32_t> reached_;
  std::unique_ptr<State> state_;
};

}  // namespace standoff::roads
