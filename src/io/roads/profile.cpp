#include "io/roads/profile.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "io/number.h"
#include "io/text.h"
#include "standoff/roads.h"

namespace standoff::io {
namespace {

struct RoadClass {
  std::string_view name;
  /// In km/h where no limit is posted, or 0 if it is not for cars.
  double speed;
  bool walked;
};

// The speeds, and the share of a posted limit that traffic keeps up, are those of OSRM's profiles.
constexpr double kShareOfLimit = 0.8;
constexpr std::array<RoadClass, 22> kClasses = {{
    {"motorway", 90, false},     {"motorway_link", 45, false},
    {"trunk", 85, false},        {"trunk_link", 40, false},
    {"primary", 65, true},       {"primary_link", 30, true},
    {"secondary", 55, true},     {"secondary_link", 25, true},
    {"tertiary", 40, true},      {"tertiary_link", 20, true},
    {"unclassified", 25, true},  {"residential", 25, true},
    {"road", 25, true},          {"service", 15, true},
    {"living_street", 10, true}, {"track", 0, true},
    {"path", 0, true},           {"steps", 0, true},
    {"footway", 0, true},        {"pedestrian", 0, true},
    {"cycleway", 0, false},      {"bridleway", 0, false},
}};

constexpr double kKilometresPerMile = 1.609344;
constexpr std::string_view kDenied =
    "no private agricultural forestry emergency psv bus delivery military restricted permit";
constexpr std::string_view kWelcome = "yes designated permissive official";
constexpr std::string_view kOpenToCars =
    "no gate lift_gate swing_gate sliding_gate entrance toll_booth border_control cattle_grid "
    "sally_port height_restrictor arch kerb";
constexpr std::string_view kClosedToWalkers = "wall fence";

const RoadClass* road_class(std::string_view highway) {
  const auto found = std::ranges::find(kClasses, highway, &RoadClass::name);
  return found == kClasses.end() ? nullptr : &*found;
}

bool is_one_of(std::string_view value, std::string_view list) {
  return !value.empty() && listed(value, list);
}

/// Calls `visit` on each part of a value such as "80; 50".
template <class Visit>
void for_each_value(std::string_view text, const Visit& visit) {
  while (!text.empty()) {
    const std::size_t end = std::min(text.find(';'), text.size());
    visit(trim(text.substr(0, end)));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
}

/// What the most specific access tag says, if there is one.
std::optional<bool> access(const Tags& tags, Mode mode) {
  const auto first_of = [&](std::initializer_list<const char*> keys) {
    std::optional<bool> allowed;
    for (const char* key : keys) {
      for_each_value(tags(key), [&](std::string_view value) {
        allowed = allowed.value_or(false) || !is_one_of(value, kDenied);
      });
      if (allowed) break;
    }
    return allowed;
  };
  return mode == Mode::kDrive ? first_of({"motorcar", "motor_vehicle", "vehicle", "access"})
                              : first_of({"foot", "access"});
}

Flow driving_flow(const Tags& tags) {
  const std::string_view oneway = tags("oneway");
  if (is_one_of(oneway, "yes true 1")) return Flow::kForward;
  if (is_one_of(oneway, "-1 reverse")) return Flow::kBackward;
  if (is_one_of(oneway, "no false 0 alternating")) return Flow::kBoth;
  // Its direction changes with the hour, so neither can be counted on.
  if (oneway == "reversible") return Flow::kClosed;
  const bool implied =
      tags("highway") == "motorway" || is_one_of(tags("junction"), "roundabout circular");
  return implied ? Flow::kForward : Flow::kBoth;
}

double driving_speed(const Tags& tags, const RoadClass& road) {
  std::optional<double> lowest;
  for_each_value(tags("maxspeed"), [&](std::string_view value) {
    const std::optional<double> limit = value == "walk" ? kWalkingSpeed : parse_speed(value);
    if (limit) lowest = std::min(*limit, lowest.value_or(*limit));
  });
  return lowest ? kShareOfLimit * *lowest : road.speed;
}

bool is_walked(const Tags& tags, const RoadClass& road) {
  if (road.walked || is_one_of(tags("foot"), kWelcome)) return true;
  return !road.name.starts_with("motorway") && is_one_of(tags("sidewalk"), "yes both left right");
}

}  // namespace

Passage street_passage(const Tags& tags, Mode mode) {
  const RoadClass* road = road_class(tags("highway"));
  if (road == nullptr || !access(tags, mode).value_or(true)) return {};
  if (mode == Mode::kWalk) {
    return is_walked(tags, *road) ? Passage{Flow::kBoth, kWalkingSpeed} : Passage{};
  }
  if (road->speed == 0 || tags("area") == "yes") return {};
  return {driving_flow(tags), driving_speed(tags, *road)};
}

bool is_barrier(const Tags& tags, Mode mode) {
  const std::string_view barrier = tags("barrier");
  if (barrier.empty()) return false;
  if (const std::optional<bool> allowed = access(tags, mode)) return !*allowed;
  return mode == Mode::kDrive ? !listed(barrier, kOpenToCars) : listed(barrier, kClosedToWalkers);
}

bool is_road_class(std::string_view highway) { return road_class(highway) != nullptr; }

std::optional<double> parse_speed(std::string_view text) {
  const std::string typed = lower(trim(text));
  const std::size_t split = typed.find_last_not_of("abcdefghijklmnopqrstuvwxyz/") + 1;
  const std::string unit = typed.substr(split);
  const std::optional<double> number = parse_double(trim(typed.substr(0, split)));
  if (!number || !std::isfinite(*number) || *number <= 0) return std::nullopt;
  if (unit == "mph") return *number * kKilometresPerMile;
  return unit.empty() || listed(unit, "km/h kmh kph") ? number : std::nullopt;
}

}  // namespace standoff::io
