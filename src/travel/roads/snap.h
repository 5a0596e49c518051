#pragma once

// The nearest point of a usable street. Only snap.cpp sees Boost.Geometry.

#include <memory>
#include <vector>

#include "travel/roads/graph.h"

namespace standoff::roads {

/// A trip may start on a street from which a large piece of the network can be reached, and end on
/// one that can be reached from such a piece. `kOutward` asks for the start of a trip, and
/// `kInward` for its end. Threads may share one.
class Snapper {
 public:
  Snapper(const Network& network, const Graph& graph);
  ~Snapper();

  [[nodiscard]] bool is_usable(std::size_t edge, Heading heading) const {
    return (heading == Heading::kOutward ? starts_ : ends_)[edge];
  }

  /// Positions are taken to the millimetre, and then compared exactly. Of equally near points a
  /// junction comes first, and then the earliest street.
  [[nodiscard]] Access snap(Point position, Heading heading) const;

 private:
  struct Index;
  const Network& network_;
  std::vector<bool> starts_;
  std::vector<bool> ends_;
  std::unique_ptr<const Index> index_;
};

}  // namespace standoff::roads
