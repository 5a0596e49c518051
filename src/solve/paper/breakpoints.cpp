#include "solve/paper/breakpoints.h"

namespace standoff::paper {

// As a tangent rolls round its circle, its breakpoint moves one way while it touches the circle
// left of the line, and the other way while it does so on the right. It jumps only where the
// tangent is parallel to the line.
std::vector<Run> Breakpoints::runs() const {
  std::vector<Run> found;
  const auto direction = [this]<class N>(const N&) { return direction_.as<N>(); };
  for (std::size_t row = 0; row < problem().size(); ++row) {
    const Fan fan = fans_.around(row);
    const Row hub = fan.hub;
    const int crossings = 1 + sign_of([&]<class N>(const N&) { return discriminant<N>(hub); });
    if (crossings > 0) found.push_back({.circle = hub, .branch = 1});
    if (crossings > 1) found.push_back({.circle = hub, .branch = -1});

    Pieces pieces(fan);
    pieces.cut_parallel_to(direction);
    if (crossings > 1) {  // Case 2 of the lemma.
      pieces.cut_where_normal_reaches(
          [&]<class N>(const N& type) { return problem().gamma<N>() * turned(direction(type)); },
          [&]<class N>(const N& type) { return cross(offset<N>(hub), direction(type)); });
    }
    pieces.each([&](Row first, Row count) {
      const auto turn = [&]<class N>(const N& type) {
        return cross(fan[first].along<N>(), direction(type));
      };
      if (count > 1 || sign_of(turn) != 0) found.push_back({hub, first, count});
    });
  }
  return found;
}

}  // namespace standoff::paper
