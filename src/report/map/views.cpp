#include "report/map/views.h"

#include "report/map/geometry.h"

namespace standoff::report::map {
namespace {

/// The bounds of those things of these roles that are at most `largest` across.
io::Box bounds_of(const MapModel& model, std::string_view roles, double largest = io::Box::kFar) {
  io::Box box;
  for (const Layer& layer : model.layers) {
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

io::Box whole_view(const MapModel& model, io::Box box) {
  include(box,
          bounds_of(
              model,
              "leader follower new_site rival_new_site runner_up free_leader curve_point region"));
  const double size = box.size() > 0 ? box.size() : io::Box::kFar;
  if (model.find("outlet") == nullptr) {
    include(box, bounds_of(model, "exclusion_circle optimal_region", 3 * size));
  }
  // Sites far beyond the customers play no part.
  const io::Box near = box.grown(size / 2);
  for (const Layer& layer : model.layers) {
    for (std::size_t i = 0; io::listed(layer.role, "candidate outlet own_outlet rival_outlet") &&
                            i < layer.items.size();
         ++i) {
      const io::Box site = extent(layer.items[i].shape);
      if (overlap(site, near)) include(box, site);
    }
  }
  return box.grown(box.size() > 0 ? std::max(box.size() / 20, finest(box))
                                  : std::max(1.0, 1e3 * finest(box)));
}

/// The new site against a chain, with the ground that it wins.
io::Box chain_view(const MapModel& model, Point site, double across) {
  io::Box box = bounds_of(model, "market_boundary", across / 3);
  if (!is_empty(box)) return box.grown(box.size() / 5);
  double nearest = io::Box::kFar;
  for (const Item& outlet : model.find("outlet")->items) {
    nearest = std::min(nearest, distance(site, extent(outlet.shape).low));
  }
  box.add(site);
  box = box.grown(std::max(1.4 * nearest, across / 50));
  include(box, bounds_of(model, "runner_up").grown(box.size() / 10));
  return box;
}

io::Box single_view(const MapModel& model, Point leader, double across) {
  io::Box box = bounds_of(model, "leader follower exclusion_circle");
  const io::Box best = bounds_of(model, "contour region optimal_region", across / 6.5);
  if (!is_empty(best) && overlap(best, box.grown(across / 20))) include(box, best);
  box.add(leader);
  return box.grown(std::max(box.size() / 8, across / 200 - box.size() / 2));
}

}  // namespace

std::vector<View> choose_views(const MapModel& model, const io::Box& core) {
  std::vector<View> views = {{"Market", whole_view(model, core)}};
  const double across = views.front().box.size();
  const auto offer = [&](std::string title, const io::Box& box, double most) {
    const bool is_wanted = box.size() < most * views.back().box.size() &&
                           box.size() > std::max(finest(box), 1e-9 * across);
    if (is_wanted) views.push_back({std::move(title), box});
    return is_wanted;
  };
  const std::optional<Point> leader = model.position("leader");
  const std::optional<Point> follower = model.position("follower");
  if (leader) {
    offer(model.find("region") != nullptr ? "The region" : "The two sites",
          single_view(model, *leader, across), 0.35);
  } else if (follower && model.find("outlet") != nullptr) {
    offer("The new site", chain_view(model, *follower, across), 0.5);
  }
  if (const io::Box sites =
          bounds_of(model, "new_site rival_new_site new_catchment rival_new_catchment");
      !is_empty(sites)) {
    offer("The new sites", sites.grown(std::max(sites.size() / 10, across / 40)), 0.7);
  }
  if (const io::Box sites = bounds_of(model, "curve_point"); !is_empty(sites)) {
    offer("The sites", sites.grown(sites.size() / 5), 0.35);
  }
  const io::Box best = bounds_of(model, "optimal_region");
  if (!is_empty(best) && offer("Optimal region", best.grown(best.size() / 5), 0.2)) {
    for (const Fact& fact : model.find("optimal_region")->items.front().facts) {
      if (fact.label == "Area") views.back().remark = "area " + fact.text;
    }
  }
  return views;
}

}  // namespace standoff::report::map
