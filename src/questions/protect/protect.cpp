// `protect`: the least minimal distance at which some site keeps a share.

#include "questions/protect/protect.h"

#include "questions/single/single.h"

namespace standoff::questions {
namespace {

using namespace report;
using io::Json;
using io::Saved;

constexpr Option kGoalShare = {"share", Type::kShare, "S",
                               "Keep at least this much, such as 0.6 or 60%"};
constexpr Option kMajority = {"majority", Type::kFlag, "",
                              "Keep strictly more than half. The distance is the yolk's diameter"};

void describe_protection(Answer& answer, const Protection& result, const io::Plane& plane) {
  const std::string goal = !result.goal.share       ? "more than half"
                           : *result.goal.share < 1 ? "at least " + share_text(*result.goal.share)
                                                    : "all";
  answer.headline =
      result.too_short
          ? fmt::format("A minimal distance of {} secures {} of the market.",
                        ample_distance_text(result.min_distance, plane), goal)
          : fmt::format("No minimal distance is needed to keep {} of the market.", goal);
  answer.facts.insert(answer.facts.begin(), {"Your site", site_text(result.leader, plane)});
  if (result.too_short) {
    answer.facts.push_back(
        {"Proven", fmt::format("no site does so at {} or less",
                               distance_text(*result.too_short, plane, kAllDigits))});
  }
  if (!result.goal.share) {
    answer.facts.push_back({"Yolk radius", distance_text(result.min_distance / 2, plane, 9)});
  }
}

Answer run_protect(Request& request) {
  if (request.has(kGoalShare) == request.has(kMajority)) {
    io::refuse("protect needs one goal. Give either --share S or --majority.");
  }
  const Goal goal =
      request.has(kMajority) ? Goal::majority() : Goal{request.shares(kGoalShare).back()};
  const auto market = request.market();
  const Protection result = request.timed([&] {
    Options options = request.run_options();
    Protection found = protect(market->customers.customers(), goal, options);
    options.min_distance = found.min_distance;
    move_to_millimetre(found, *market, options, request.notify);
    return found;
  });
  Answer answer = single_answer(result, market);
  add_protection(answer.document, result);
  describe_protection(answer, result, market->plane);
  return answer;
}

Verdict check_protection(const Saved& result, const io::Dataset& market, const Request& request) {
  const Protection claimed = saved_protection(result);
  if (!claimed.proof) return missing_proof();
  if (result.has("yolk_radius") &&
      (claimed.goal.share || result["yolk_radius"].number() != claimed.min_distance / 2)) {
    return rejection("The yolk's radius is not half the minimal distance for a majority.");
  }
  return with_coordinates(verify(market.customers.customers(), claimed, request.run_options()),
                          {result["leader"], result["follower"]}, market.plane);
}

}  // namespace

void add_protection(Json& json, const Protection& result) {
  if (result.goal.share) {
    json["goal"]["share"] = *result.goal.share;
  } else {
    json["goal"]["majority"] = true;
    json["yolk_radius"] = result.min_distance / 2;
  }
  json["too_short"] = Json();
  if (result.too_short) {
    json["too_short"] = Json::object(
        {{"min_distance", *result.too_short}, {"proof", io::proof_json(result.too_short_proof)}});
  }
}

Protection saved_protection(const Saved& document) {
  Protection result = {io::saved_result(document), Goal::majority(), {}, {}};
  const Saved goal = document["goal"];
  if (goal.has("share") == (goal.has("majority") && goal["majority"].flag())) {
    goal.refuse_value("either a share or a majority");
  }
  if (goal.has("share")) result.goal.share = goal["share"].number();
  if (document.has("too_short")) {
    result.too_short = document["too_short"]["min_distance"].number();
    result.too_short_proof = io::saved_proof(document["too_short"]["proof"]);
  }
  return result;
}

extern const Question kProtect = {
    .kind = "protect",
    .command = "protect",
    .purpose = "How far must the rival stay away for me to keep a share?",
    .examples =
        "standoff protect towns.csv --share 60%\n"
        "standoff protect voters.csv --majority",
    .options = {kGoalShare, kMajority},
    .run = run_protect,
    .overlays = single_overlays,
    .check = check_protection};

}  // namespace standoff::questions
