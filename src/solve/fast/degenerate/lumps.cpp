#include "solve/fast/degenerate/lumps.h"

#include <algorithm>

#include "market/sample.h"

namespace standoff {
namespace {

constexpr std::size_t kLumps = 1024;

/// Places on a line are distances from `origin`.
struct Street {
  Vec2 origin;
  Vec2 along;
  /// Nearly all of its customers are between these places.
  double from = INFINITY;
  double to = -INFINITY;

  [[nodiscard]] double place(const Vec2& point) const { return dot(along, point - origin); }
  [[nodiscard]] double aside(const Vec2& point) const {
    return std::abs(cross(along, point - origin));
  }
};

/// A line that half of the crowd is within `near` of.
std::optional<Street> street_in(const Crowd& crowd, double near) {
  constexpr std::size_t kLooks = 64;
  if (crowd.size < 4 * kLumps) return std::nullopt;
  const CrowdStore seen = thinned(crowd, crowd.size / kLooks);
  const Crowd sample = seen.crowd();
  for (std::size_t k = 0; k < kLooks / 2; ++k) {
    Street street = {sample.at(k), unit(sample.at(k + kLooks / 2) - sample.at(k))};
    std::size_t count = 0;
    for (std::size_t i = 0; i < sample.size; ++i) {
      if (!(street.aside(sample.at(i)) < near)) continue;
      ++count;
      street.from = std::min(street.from, street.place(sample.at(i)));
      street.to = std::max(street.to, street.place(sample.at(i)));
    }
    if (2 * count > sample.size && street.from < street.to) return street;
  }
  return std::nullopt;
}

void add_lumped(const Crowd& crowd, const Street& street, double near, Lumped& lumped) {
  struct Lump {
    Vec2 member;
    Mass mass = 0;
  };
  std::vector<Lump> lumps(kLumps);
  const double per_place = kLumps / (street.to - street.from);
  for (std::size_t i = 0; i < crowd.size; ++i) {
    const Vec2 point = crowd.at(i);
    if (street.aside(point) >= near) {
      lumped.view.store.add(point, crowd.mass(i));
      continue;
    }
    const double place =
        std::clamp((street.place(point) - street.from) * per_place, 0.0, kLumps - 1.0);
    Lump& lump = lumps[static_cast<int>(place)];
    lump = {point, lump.mass + crowd.mass(i)};
  }
  std::vector<double> asides = {0};
  for (const auto& [member, mass] : lumps) {
    if (mass == 0) continue;
    lumped.view.store.add(member, mass);
    asides.push_back(street.aside(member));
  }
  std::ranges::sort(asides);
  lumped.thickness = std::max(lumped.thickness, asides[asides.size() * 3 / 4]);
}

}  // namespace

std::optional<Lumped> lump_lines(const View& fold) {
  const double near = fold.reach / 256;
  std::vector<std::optional<Street>> streets;
  std::size_t on_lines = 0;
  for (const Sector& sector : fold.sectors) {
    if (streets.emplace_back(street_in(sector.crowd, near))) on_lines += sector.crowd.size;
  }
  if (on_lines <= fold.size() / 4) return std::nullopt;

  Lumped lumped = {View(*fold.game)};
  View& view = lumped.view;
  view.sectors = fold.sectors;
  view.centre = fold.centre;
  view.reach = fold.reach;
  // The sectors point into the store, which therefore must not grow.
  view.store.reserve(fold.size());
  for (std::size_t k = 0; k < streets.size(); ++k) {
    Crowd& crowd = view.sectors[k].crowd;
    const std::size_t first = view.store.size();
    if (const std::optional<Street>& street = streets[k]) {
      add_lumped(crowd, *street, near, lumped);
    } else {
      for (std::size_t i = 0; i < crowd.size; ++i) view.store.add(crowd.at(i), crowd.mass(i));
    }
    crowd = view.store.crowd().slice(first, view.store.size() - first);
  }
  return lumped;
}

}  // namespace standoff
