#pragma once

// Travel by road, for `plan` and `shares`: its options, its warnings, what a result says of it, and
// the streets on a map.

#include <array>
#include <optional>

#include "io/json/saved.h"
#include "io/roads/profile.h"
#include "questions/request.h"
#include "report/answer.h"
#include "standoff/plan.h"
#include "standoff/roads.h"

namespace standoff::questions {

inline constexpr Option kRoads = {
    .name = "roads",
    .type = Type::kLines,
    .value = "FILE",
    .help = "Travel on these streets: OpenStreetMap (.osm.pbf, .osm, .osm.gz) or a layer of lines",
    .needed_to_verify = true};
inline constexpr Option kMode = {
    .name = "mode",
    .type = Type::kChoice,
    .value = "MODE",
    .help = "On roads: drive or walk. Default drive, with no turn restrictions or traffic",
    .choices = "drive walk"};
inline constexpr Option kMetric = {
    .name = "metric",
    .type = Type::kChoice,
    .value = "KIND",
    .help = "What customers minimise on roads: time or distance. Default: as --max-travel, or time",
    .choices = "time distance"};
inline constexpr Option kRuleDistance = {
    .name = "rule-distance",
    .type = Type::kChoice,
    .value = "KIND",
    .help = "How -R, --spacing and --avoid-distance are measured: straight, or walk on --roads",
    .choices = "straight walk"};
inline constexpr std::array kRoadOptions = {kRoads, kMode, kMetric, kRuleDistance};

class RoadTravel {
 public:
  /// Empty without --roads, and then it refuses what needs them, such as a time in --max-travel.
  [[nodiscard]] static std::optional<RoadTravel> read(const Request& request,
                                                      const io::Dataset& market);
  /// The travel of a result that has the key `roads`, on the streets that `request` names.
  [[nodiscard]] static RoadTravel recall(const io::Saved& result, const Request& request,
                                         const io::Dataset& market);

  /// A view of the roads, which copies of this object keep alive. Its limit is --max-travel.
  [[nodiscard]] Travel travel() const { return {.roads = roads_.get(), .limit = limit_}; }
  /// The value of a result's key `roads`.
  [[nodiscard]] io::Json json() const;
  /// Such as "on foot, by the quickest route, up to 15 min".
  [[nodiscard]] std::string description() const;
  /// Seconds or metres for people, such as "4.5 min" or "820 m".
  [[nodiscard]] std::string cost_text(double cost) const;

  /// Warns of customers and outlets that are far from any street, and of customers who can reach
  /// no outlet. `outlets` are all that are open in the end.
  void warn(const Request& request, const io::Dataset& market,
            std::span<const Point> outlets) const;
  /// A feature "street" for each of the outlets, in their order of opening, that wins any: its
  /// lines, with its number as `outlet`. A feature without `outlet` holds the remaining streets.
  [[nodiscard]] std::vector<report::Feature> streets(std::span<const Point> outlets,
                                                     const Options& run) const;

 private:
  void load(const Request& request, const io::Dataset& market);

  std::string source_;
  io::Mode mode_ = io::Mode::kDrive;
  Metric metric_ = Metric::kTime;
  bool rules_walked_ = false;
  std::optional<double> limit_;
  std::shared_ptr<const Roads> roads_;
};

}  // namespace standoff::questions
