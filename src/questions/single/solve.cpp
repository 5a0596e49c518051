// `solve` and `respond --leader`: the best site, and the best reply to a given one.

#include "questions/groups.h"
#include "questions/single/single.h"

namespace standoff::questions {
namespace {

using namespace report;
using io::Json;
using io::Saved;

Answer run_solve(Request& request) {
  const auto market = request.market();
  Options options = request.solver_options(*market);
  options.method = method_named(request.value("method")).value_or(Method::kFast);
  const Result result = request.timed([&] {
    Result best = solve(market->customers.customers(), options);
    move_to_millimetre(best, *market, options, request.notify);
    return best;
  });
  Answer answer = single_answer(result, market);
  state_site(answer, "Open {} to keep {} of the market.", result.leader,
             site_text(result.leader, market->plane));
  answer.facts.push_back({"Proven", "no site keeps more"});
  return answer;
}

void add_angle_facts(std::vector<Fact>& facts, const ReplyAngles& angles) {
  constexpr std::size_t kShown = 3;
  const auto& best = angles.best_angles;
  std::string ranges;
  for (std::size_t i = 0; i < std::min(best.size(), kShown); ++i) {
    ranges += (i > 0 ? ", " : "") + range_text(best[i]);
  }
  if (best.size() > kShown) ranges += fmt::format(" and {} more", best.size() - kShown);
  if (!best.empty())
    facts.push_back({"Best replies", ranges + ", counter-clockwise from east (+x)"});
  facts.push_back({"Better sites", angles.wedge ? "if any, lie towards " + range_text(*angles.wedge)
                                                : "none: this site is a strong centroid"});
}

constexpr Option kLeader = {"leader", Type::kPosition, "X,Y",
                            "Your site, in the customers' coordinates; longitude first"};

Answer run_respond(Request& request) {
  if (!request.has(kLeader)) {
    io::refuse(
        "respond needs your site. Give it with --leader X,Y, or several with --outlets FILE.");
  }
  const auto market = request.market();
  const Options options = request.solver_options(*market);
  const Point leader = request.positions(kLeader, *market).back();
  const Result result =
      request.timed([&] { return respond(market->customers.customers(), leader, options); });
  Answer answer = single_answer(result, market);
  state_site(answer, "A site {} keeps {} of the market.", result.leader,
             site_text(result.leader, market->plane));
  add_angle_facts(answer.facts, result.angles.value());
  return answer;
}

Verdict check_respond(const Saved& result, const io::Dataset& market, const Request& request) {
  const Result claimed = io::saved_result(result);
  if (!claimed.proof && claimed.method != "respond") return missing_proof();
  for (const char* site : {"leader", "follower"}) {
    if (!coordinates_agree(result[site], market.plane)) {
      return rejection(fmt::format("the {}'s lon and lat are not where its x and y are", site));
    }
  }
  Verdict verdict = verify(market.customers.customers(), claimed, request.run_options());
  if (verdict.accepted && market.plane.geographic()) {
    verdict.checked.emplace_back("Each site's longitude and latitude match its x and y.");
  }
  return verdict;
}

Verdict check_solve(const Saved& result, const io::Dataset& market, const Request& request) {
  return io::saved_result(result).proof ? check_respond(result, market, request) : missing_proof();
}

}  // namespace

extern const Question kSolve = {
    .kind = "solve",
    .command = "solve",
    .purpose = "Where should I open?",
    .examples =
        "standoff solve customers.csv\n"
        "standoff solve towns.csv -R 15km -o answer.geojson\n"
        "standoff solve tracts.gpkg --weight households -R 1500ft --json\n"
        "standoff solve towns.csv --by province -o provinces.gpkg",
    .options = {kMinDistance, kMethod, kBy},
    .run = run_solve,
    .overlays = single_overlays,
    .check = check_solve};

extern const Question kRespond = {
    .kind = "respond",
    .command = "respond",
    .purpose = "Where does the rival open against me, and what does it take?",
    .examples =
        "standoff respond customers.csv --leader 1,1 -R 1\n"
        "standoff respond towns.csv --leader -87.7,41.85 -R 500m",
    .options = {kMinDistance,
                kLeader,
                {"leader-crs", Type::kCrs, "CRS",
                 "Another system for --leader, or plane for a result's x and y", "plane"}},
    .run = run_respond,
    .overlays = single_overlays,
    .check = check_respond};

}  // namespace standoff::questions
