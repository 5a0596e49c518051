#include <cmath>

#include "commands/command.h"
#include "commands/duel.h"
#include "io/distance.h"
#include "standoff/standoff.h"

namespace standoff::commands {
namespace {

/// The leader in the market's plane.
Point place_leader(Point typed, const Request& request, const io::Market& market) {
  const io::Plane& plane = market.plane;
  const std::string system = request.value("leader-crs");
  if (system == "plane" || (system.empty() && !plane.geographic())) return typed;
  if (!plane.geographic()) {
    io::refuse("--leader-crs needs the customers' own coordinate system. Name that with --crs.");
  }
  const io::CrsInfo crs = io::describe_crs(system.empty() ? plane.source_crs() : system);
  const io::Box nearby = market.bounds.grown(market.bounds.size() + 1e5);
  const auto fits_as_degrees = [&](Point p) {
    return io::is_lon_lat(p) && nearby.contains(plane.bring(p, io::kLonLat));
  };
  const Point leader = plane.bring(typed, crs.id);
  const bool possible =
      std::isfinite(leader.x + leader.y) && (!crs.degrees || io::is_lon_lat(typed));
  if (possible && nearby.contains(leader)) return leader;

  const std::string hint =
      fits_as_degrees({typed.y, typed.x}) ? "The axes look swapped: longitude comes first."
      : fits_as_degrees(typed) ? "For longitude and latitude, add --leader-crs EPSG:4326."
                               : "For a result's x and y, add --leader-crs plane.";
  const std::string place = fmt::format("--leader {}, in {},", request.value("leader"), crs.name);
  // A local plane is 10% out of scale at this distance from its centre.
  constexpr double kReach = 5.7e6;
  if (!possible || (plane.reprojected() && std::hypot(leader.x, leader.y) > kReach)) {
    io::refuse("{} is not within reach of the market. {}", place, hint);
  }
  request.notify(io::Severity::kWarning, fmt::format("{} is far from the market. {}", place, hint));
  return leader;
}

report::Answer run_respond(const Request& request) {
  if (!request.has("leader")) io::refuse("respond needs your site. Give it with --leader X,Y.");
  const Point typed = io::parse_position(request.value("leader"), "--leader");
  Stopwatch stopwatch;
  const auto market = load_market(request);
  const Options options = solver_options(request, *market);
  const Point leader = place_leader(typed, request, *market);
  stopwatch.reading_done();
  const Result result = respond(market->customers.customers(), leader, options);
  stopwatch.solving_done();
  report::Answer answer = duel_answer(result, market);
  stopwatch.add_stats(request, result.counts, answer.document);
  return answer;
}

}  // namespace

Command respond_command() {
  return {"respond",
          "Where does the rival open against me, and what does it take?",
          "standoff respond customers.csv --leader 1,1 -R 1\n"
          "standoff respond towns.csv --leader -87.7,41.85 -R 500m",
          {
              kMinDistance,
              {"leader", "X,Y", "Your site, in the customers' coordinates; longitude first"},
              {"leader-crs", "CRS", "Another system for --leader, or plane for a result's x and y"},
          },
          run_respond};
}

}  // namespace standoff::commands
