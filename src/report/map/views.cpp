#include "report/map/views.h"

#include "report/map/geometry.h"

namespace standoff::report::map {
namespace {

/// The bounds of those things of these roles that are at most `largest` across.
io::Box bounds_of(const MapModel& picture, std::string_view roles, double largest = io::Box::kFar) {
  io::Box box;
  for (const Layer& layer : picture.layers) {
    if (!io::listed(layer.role, roles)) continue;
    for (const Item& item : layer.items) {
      if (const io::Box own = extent(item.shape); own.size() <= largest) include(box, own);
    }
  }
  return box;
}

/// Doubles cannot draw anything smaller there.
double finest(const io::Box& box) {
  const Point at = box.centre();
  return std::max(1e-9 * (std::abs(at.x) + std::abs(at.y)), 1e-200);
}

io::Box whole_view(const MapModel& picture, io::Box box) {
  include(box, bounds_of(picture, "leader follower runner_up free_leader curve_point region"));
  const double size = box.size() > 0 ? box.size() : io::Box::kFar;
  if (picture.find("outlet") == nullptr) {
    include(box, bounds_of(picture, "exclusion_circle optimal_region", 3 * size));
  }
  // Sites far beyond the customers play no part.
  const io::Box near = box.grown(size / 2);
  for (const Layer& layer : picture.layers) {
    for (std::size_t i = 0; io::listed(layer.role, "candidate outlet") && i < layer.items.size();
         ++i) {
      const io::Box site = extent(layer.items[i].shape);
      if (overlap(site, near)) include(box, site);
    }
  }
  return box.grown(box.size() > 0 ? std::max(box.size() / 20, finest(box))
                                  : std::max(1.0, 1e3 * finest(box)));
}

/// The new site against a chain, with the ground that it wins.
io::Box chain_view(const MapModel& picture, Point site, double across) {
  io::Box box = bounds_of(picture, "market_boundary", across / 3);
  if (!is_empty(box)) return box.grown(box.size() / 5);
  double nearest = io::Box::kFar;
  for (const Item& outlet : picture.find("outlet")->items) {
    nearest = std::min(nearest, distance(site, extent(outlet.shape).low));
  }
  box.add(site);
  box = box.grown(std::max(1.4 * nearest, across / 50));
  include(box, bounds_of(picture, "runner_up").grown(box.size() / 10));
  return box;
}

io::Box duel_view(const MapModel& picture, Point leader, double across) {
  io::Box box = bounds_of(picture, "leader follower exclusion_circle");
  const io::Box best = bounds_of(picture, "contour region optimal_region", across / 6.5);
  if (!is_empty(best) && overlap(best, box.grown(across / 20))) include(box, best);
  box.add(leader);
  return box.grown(std::max(box.size() / 8, across / 200 - box.size() / 2));
}

}  // namespace

std::vector<View> choose_views(const MapModel& picture, const io::Box& core) {
  std::vector<View> views = {{"Market", whole_view(picture, core)}};
  const double across = views.front().box.size();
  const auto offer = [&](std::string title, const io::Box& box, double most) {
    const bool is_wanted = box.size() < most * views.back().box.size() &&
                           box.size() > std::max(finest(box), 1e-9 * across);
    if (is_wanted) views.push_back({std::move(title), box});
    return is_wanted;
  };
  const std::optional<Point> leader = picture.position("leader");
  const std::optional<Point> follower = picture.position("follower");
  if (leader) {
    offer("The two sites", duel_view(picture, *leader, across), 0.35);
  } else if (follower && picture.find("outlet") != nullptr) {
    offer("The new site", chain_view(picture, *follower, across), 0.5);
  }
  if (const io::Box sites = bounds_of(picture, "curve_point"); !is_empty(sites)) {
    offer("The sites", sites.grown(sites.size() / 5), 0.35);
  }
  const io::Box best = bounds_of(picture, "optimal_region");
  if (!is_empty(best) && offer("Optimal region", best.grown(best.size() / 5), 0.2)) {
    for (const Fact& fact : picture.find("optimal_region")->items.front().facts) {
      if (fact.label == "Area") views.back().remark = "area " + fact.text;
    }
  }
  return views;
}

}  // namespace standoff::report::map
