#include <cmath>

#include "io/distance.h"
#include "questions/chain/chain.h"
#include "questions/question.h"
#include "questions/single/single.h"
#include "standoff/standoff.h"

namespace standoff::questions {
namespace {

/// The leader in the market's plane.
Point place_leader(Point typed, const Request& request, const io::Dataset& market) {
  const io::Plane& plane = market.plane;
  const std::string system = request.value("leader-crs");
  if (system == "plane" || (system.empty() && !plane.geographic())) return typed;
  if (!plane.geographic()) {
    io::refuse("--leader-crs needs the customers' own coordinate system. Name that with --crs.");
  }
  // Angles are typed as they are printed, in WGS 84, whatever the customers' own datum.
  io::CrsInfo crs = io::describe_crs(system.empty() ? plane.source_crs() : system);
  if (system.empty() && crs.degrees && crs.id != io::kLonLat) {
    request.notify(
        io::Severity::kNote,
        fmt::format("--leader is read in WGS 84, not in {}. See --leader-crs.", crs.name));
    crs = io::describe_crs(io::kLonLat);
  }
  const io::Box nearby = market.bounds.grown(market.bounds.size() + 1e5);
  const Point leader = plane.bring(typed, crs.id);
  const bool possible =
      std::isfinite(leader.x + leader.y) && (!crs.degrees || io::is_lon_lat(typed));
  if (possible && nearby.contains(leader)) return leader;

  const auto fits_as_degrees = [&](Point p) {
    return io::is_lon_lat(p) && nearby.contains(plane.bring(p, io::kLonLat));
  };
  const std::string place = fmt::format("--leader {}, in {},", request.value("leader"), crs.name);
  const auto read_as = [&](std::string_view meaning, Point position) {
    request.notify(
        io::Severity::kWarning,
        fmt::format("{} is nowhere near the market, so it is read as {}. See --leader-crs.", place,
                    meaning));
    return position;
  };
  if (system.empty() && fits_as_degrees(typed)) {
    return read_as("longitude and latitude", plane.bring(typed, io::kLonLat));
  }
  const bool swapped = fits_as_degrees({typed.y, typed.x});
  // A local plane is 10% out of scale at this distance from its centre.
  constexpr double kReach = 4e6;
  const bool reached =
      possible && (!plane.reprojected() || std::hypot(leader.x, leader.y) < kReach);
  if (system.empty() && !swapped && !(crs.degrees ? possible : reached) && nearby.contains(typed)) {
    return read_as("a result's x and y", typed);
  }
  const std::string_view hint = swapped ? "The axes look swapped: longitude comes first."
                                        : "Check it, or name its system with --leader-crs.";
  if (!reached) io::refuse("{} is not within reach of the market. {}", place, hint);
  request.notify(io::Severity::kWarning, fmt::format("{} is far from the market. {}", place, hint));
  return leader;
}

report::Answer run_respond(const Request& request) {
  if (!request.has("leader")) {
    io::refuse(
        "respond needs your site. Give it with --leader X,Y, or several with --outlets FILE.");
  }
  const Point typed = io::parse_position(request.value("leader"), "--leader");
  Stopwatch stopwatch;
  const auto market = load_market(request);
  const Options options = solver_options(request, *market);
  const Point leader = place_leader(typed, request, *market);
  stopwatch.reading_done();
  const Result result = respond(market->customers.customers(), leader, options);
  stopwatch.solving_done();
  report::Answer answer = single_answer(result, market);
  stopwatch.add_stats(request, result.counts, answer.document);
  return answer;
}

Option chain_option(std::string_view name, std::string_view value, std::string_view help) {
  return {.name = name, .value = value, .help = help, .run = run_chain};
}

}  // namespace

Command respond_command() {
  return {
      "respond",
      "Where does the rival open against me, and what does it take?",
      "standoff respond customers.csv --leader 1,1 -R 1\n"
      "standoff respond towns.csv --leader -87.7,41.85 -R 500m\n"
      "standoff respond towns.csv --outlets shops.csv -R 500m --top 5 --apart 2km",
      {
          kMinDistance,
          {"leader", "X,Y", "Your site, in the customers' coordinates; longitude first"},
          {"leader-crs", "CRS", "Another system for --leader, or plane for a result's x and y"},
          chain_option("outlets", "FILE", "A chain's sites, in place of --leader"),
          chain_option("within", "FILE", "With --outlets: the rival opens in these polygons"),
          chain_option("among", "FILE", "With --outlets: the rival opens at one of these sites"),
          chain_option("top", "K", "With --outlets: list the K best sites"),
          chain_option("apart", "D", "The least distance between those sites. Default: R"),
          chain_option("method", "NAME", "With --outlets: cells (the default) or sweep"),
      },
      run_respond};
}

}  // namespace standoff::questions
