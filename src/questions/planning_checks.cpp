#include "questions/planning_checks.h"

#include <algorithm>
#include <map>

#include "io/planning_json.h"
#include "questions/groups.h"
#include "questions/planning.h"
#include "questions/verify.h"

namespace standoff::questions {
namespace {

/// Adds to a verdict the check of these positions' longitudes and latitudes.
Verdict with_coordinates(Verdict verdict, const std::vector<io::Saved>& positions,
                         const io::Plane& plane) {
  if (!verdict.accepted) return verdict;
  for (const io::Saved& position : positions) {
    if (coordinates_agree(position, plane)) continue;
    return rejection(fmt::format("The lon and lat given for x {}, y {} are somewhere else.",
                                 position["x"].text(), position["y"].text()));
  }
  if (plane.geographic()) {
    verdict.checked.emplace_back("Each longitude and latitude matches its x and y.");
  }
  return verdict;
}

/// Says where the shapes or sites of an accepted result came from.
Verdict with_source(Verdict verdict, std::string_view noun, std::string_view option,
                    const Request& request) {
  if (!verdict.accepted) return verdict;
  verdict.checked.insert(verdict.checked.begin(),
                         source_fact(std::string(noun) + "s", option, request));
  return verdict;
}

/// Whether two items of a list answer one question: the same column and kind of allowed sites.
bool same_question(const io::Saved& a, const io::Saved& b) {
  const auto kind = [](const io::Saved& item) {
    return item.has("allowed") ? item["allowed"]["kind"].text() : "";
  };
  return a["by"].text() == b["by"].text() && kind(a) == kind(b);
}

Verdict check_group(const io::Saved& item, const io::Dataset& market, const Request& request) {
  if (item.has("allowed")) return check_restricted(item, market, request);
  // A reply to a given site needs no proof, but it is no answer for a group.
  return io::saved_result(item).proof ? check_single(item, market, request) : missing_proof();
}

}  // namespace

Verdict check_regions(const io::Saved& result, const io::Dataset& market, const Request& request) {
  const RegionResult claimed = io::saved_regions(result);
  if (!claimed.proof) return missing_proof();
  std::vector<io::Saved> positions = {result["leader"], result["follower"]};
  for (const io::Saved& region : result["regions"].items()) {
    positions.push_back(region["centre"]);
    for (const io::Saved& edge : region["boundary"].items()) {
      for (const char* key : {"from", "to", "centre"}) {
        if (edge.has(key)) positions.push_back(edge[key]);
      }
    }
  }
  return with_coordinates(verify(market.customers.customers(), claimed, run_options(request)),
                          positions, market.plane);
}

Verdict check_restricted(const io::Saved& result, const io::Dataset& market,
                         const Request& request) {
  const io::Places places = io::saved_places(result);
  if (const io::PlaceKind* kind = place_kind(request)) {
    const auto given =
        io::Places::from(*kind, load_layer(request, kind->option, kind->role, market));
    if (!std::ranges::equal(given.shapes, places.shapes, {}, io::to_wkt, io::to_wkt)) {
      return rejection(
          fmt::format("The result is not for the {}s of --{}.", kind->noun, kind->option));
    }
  }
  const io::PlaceParts parts(places);
  const Verdict verdict = verify(market.customers.customers(), parts.allowed(),
                                 io::saved_restricted(result, places, parts), run_options(request));
  return with_coordinates(with_source(verdict, places.kind->noun, places.kind->option, request),
                          {result["leader"], result["follower"], result["free_leader"]},
                          market.plane);
}

Verdict check_ranking(const io::Saved& result, const io::Dataset& market, const Request& request) {
  const Ranking claimed = io::saved_ranking(result);
  if (request.has("sites")) {
    const io::Layer given = load_layer(request, "sites", io::Role::kSites, market);
    const auto is_given = [&](const RankedSite& site) {
      return site.index < given.size() && given.position(site.index) == Point{site.x, site.y} &&
             !site.rounded();
    };
    if (given.size() != claimed.sites.size() || !std::ranges::all_of(claimed.sites, is_given)) {
      return rejection("The result is not for the sites of --sites.");
    }
  }
  std::vector<io::Saved> positions;
  for (const io::Saved& site : result["sites"].items()) {
    positions.insert(positions.end(), {site, site["follower"]});
  }
  const Verdict verdict = verify(market.customers.customers(), claimed, run_options(request));
  return with_coordinates(with_source(verdict, "site", "sites", request), positions, market.plane);
}

Verdict check_protection(const io::Saved& result, const io::Dataset& market,
                         const Request& request) {
  const Protection claimed = io::saved_protection(result);
  if (!claimed.proof) return missing_proof();
  if (result.has("yolk_radius") &&
      (claimed.goal.share || result["yolk_radius"].number() != claimed.min_distance / 2)) {
    return rejection("The yolk's radius is not half the minimal distance for a majority.");
  }
  return with_coordinates(verify(market.customers.customers(), claimed, run_options(request)),
                          {result["leader"], result["follower"]}, market.plane);
}

Verdict check_curve(const io::Saved& result, const io::Dataset& market, const Request& request) {
  std::vector<io::Saved> leaders;
  for (const io::Saved& point : result["points"].items()) {
    const io::Saved& leader = leaders.emplace_back(point["leader"]);
    if (point["weight"].weight() != leader["weight"].weight() ||
        point["share"].number() != leader["share"].number()) {
      return rejection(fmt::format("The weight or share at a distance of {} is not its leader's.",
                                   point["min_distance"].text()));
    }
  }
  return with_coordinates(
      verify(market.customers.customers(), io::saved_curve(result), run_options(request)), leaders,
      market.plane);
}

Verdict check_groups(const io::Saved& results, const Request& request, Stopwatch& stopwatch) {
  const std::vector<io::Saved> items = results.items();
  const auto is_solved = [](const io::Saved& item) { return !item.has("error"); };
  const auto first = std::ranges::find_if(items, is_solved);
  if (first == items.end()) return rejection("The list holds no solved group.");
  io::ReadOptions options = saved_read_options(*first, request);
  options.keep_columns = true;
  const io::Layer customers = request.read_layer(request.value("customers"), options);
  std::map<std::string, RowGroup> waiting;
  for (RowGroup& group : split_rows(customers, (*first)["by"].text())) {
    waiting[io::to_utf8(group.name)] = std::move(group);
  }
  stopwatch.reading_done();

  // What is assumed about each plane was said when the groups were solved.
  Request quiet = request;
  quiet.notify = options.notify = [](io::Severity, const std::string&) {};
  for (const io::Saved& item : items) {
    const std::string name = io::quoted(item["group"].text());
    const auto group = waiting.extract(item["group"].text());
    if (!group)
      return rejection(fmt::format("Group {} is listed twice, or has no customers.", name));
    if (!is_solved(item)) continue;
    if (!same_question(item, *first)) {
      return rejection(fmt::format("Groups {} and {} differ in their column or allowed sites.",
                                   io::quoted((*first)["group"].text()), name));
    }
    const io::Dataset market = io::make_dataset(group_layer(customers, group.mapped()), options,
                                                item.has("crs") ? item["crs"].text() : "");
    const Verdict verdict = check_group(item, market, quiet);
    if (!verdict.accepted) return rejection(fmt::format("Group {}: {}", name, verdict.reason));
  }
  if (!waiting.empty()) {
    return rejection(fmt::format("Group {} is missing.", io::quoted(waiting.begin()->first)));
  }
  const auto solved = std::ranges::count_if(items, is_solved);
  Verdict verdict = {true, {"Every group of the customers is listed once."}, ""};
  verdict.checked.push_back(
      fmt::format("The sites, weights and proofs of {} hold.", io::counted(solved, "group")));
  if (solved < std::ssize(items)) {
    verdict.checked.push_back(fmt::format("There is no result to check for {}.",
                                          io::counted(std::ssize(items) - solved, "group")));
  }
  if (!first->has("allowed")) return verdict;
  const io::PlaceKind& kind = *io::saved_places(*first).kind;
  return with_source(verdict, kind.noun, kind.option, request);
}

}  // namespace standoff::questions
