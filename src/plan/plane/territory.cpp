#include "plan/plane/territory.h"

#include "market/distance.h"

namespace standoff::plan::plane {

Territory::Territory(const Setting& setting, Firm firm, std::span<const Place> fixed)
    : setting_(setting),
      limits_(setting.market(), setting.problem().within),
      min_distance_(distance_in(market(), setting.min_distance())),
      spacing_(distance_in(market(), setting.problem().spacing)),
      places_(setting.candidates(firm)) {
  const PlanProblem& problem = setting.problem();
  const auto keep_from = [&](std::span<const Place> outlets, Firm owner) {
    const Real& distance = owner == firm ? spacing_ : min_distance_;
    if (distance.sign() == 0) return;
    for (const Place& outlet : outlets) limits_.keep_out(anchor(outlet), distance);
  };
  keep_from(problem.own, Firm::kLeader);
  keep_from(fixed, Firm::kLeader);
  keep_from(problem.rivals, Firm::kFollower);

  const Real away = distance_in(market(), problem.avoid_distance);
  for (const Point& point : problem.avoid_points) limits_.keep_out(anchor({point}), away);
  for (const Polygon& polygon : problem.avoid_polygons) limits_.add_obstacle(polygon, away);

  const std::span<const Place> places = places_.value_or(std::span<const Place>());
  for (std::size_t index = 0; index < places.size(); ++index) {
    chain::Anchor place = anchor(places[index]);
    if (limits_.allows(place)) listed_.push_back({std::move(place), index});
  }
}

Chosen Territory::chosen(std::size_t index) const {
  return {places_.value_or(std::span<const Place>())[index], index};
}

std::vector<std::vector<std::uint32_t>> Territory::conflicts(std::span<const Place> sites,
                                                             Work& work) const {
  if (spacing_.sign() == 0) return {};
  auto near = setting_.too_near(sites, sites, setting_.problem().spacing, work);
  for (std::uint32_t site = 0; site < near.size(); ++site) std::erase(near[site], site);
  return near;
}

NewSites Territory::allowed_part(const NewSites& sites) const {
  NewSites allowed;
  std::vector<RealVec> opened;
  for (const Chosen& site : sites) {
    const chain::Anchor place = anchor(site.place);
    const auto is_too_near = [&](const RealVec& other) {
      const RealVec step = other - place.exact;
      return other == place.exact || dot(step, step) < spacing_ * spacing_;
    };
    if (!limits_.allows(place) || std::ranges::any_of(opened, is_too_near)) continue;
    allowed.push_back(site);
    opened.push_back(place.exact);
  }
  return allowed;
}

}  // namespace standoff::plan::plane
