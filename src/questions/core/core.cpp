// `core`: the proposals that no winning coalition can overturn.

#include "io/geo/paths.h"
#include "questions/median/sample.h"
#include "questions/share.h"

namespace standoff::questions {
namespace {

using namespace report;
using io::Json;
using io::Saved;

constexpr Option kQuota = {
    "quota", Type::kAmount, "Q",
    "What wins: a share such as 2/3 or 60%, or a number of votes above 1. Default: more than half"};

Quota quota_of(const Request& request) {
  if (!request.has(kQuota)) return {};
  const std::string text = request.value(kQuota.name);
  if (text.find_first_of("/%") == std::string::npos) {
    if (const double number = positive_number(text, kQuota, "2/3, 60% or 67"); number > 1)
      return {.votes = number};
  }
  return {.share = parse_share(text, "--quota")};
}

Json quota_json(const Quota& quota) {
  if (quota.votes) return Json::object({{"votes", *quota.votes}});
  if (quota.share) return Json::object({{"share", *quota.share}});
  return Json::object({{"majority", true}});
}

std::string votes_text(const Weight& votes) {
  return weight_text(votes) + (votes == Weight{1, 0} ? " vote" : " votes");
}

Answer run_core(Request& request) {
  const Quota quota = quota_of(request);
  const auto voters = read_points(request, kVoters);
  const io::Plane& plane = voters->plane;
  const Core result = request.timed(
      [&] { return core(voters->customers.customers(), quota, request.run_options()); });
  Answer answer = answer_about(kVoters, voters, result, io::result_json(result, *voters));
  answer.document["quota"] = quota_json(quota);
  answer.document["votes_needed"] = result.votes_needed;
  answer.document["empty"] = result.regions.empty();
  answer.document["regions"] = regions_json(result.regions, plane);

  std::string rule = "a simple majority";
  if (quota.votes) rule = "a quota of " + votes_text(result.votes_needed);
  if (quota.share) rule = "a quota of " + share_text(*quota.share);
  const Point safest = {result.leader.x, result.leader.y};
  const Weight& against = result.follower.weight;
  answer.headline = result.regions.empty()
                        ? fmt::format("The core is empty: {} can overturn every point.", rule)
                        : fmt::format("With {}, the core is {}.", rule,
                                      region_text(result.regions.front(), *voters));
  answer.facts.push_back(
      {"To overturn", fmt::format("takes {} of {}", votes_text(result.votes_needed),
                                  weight_text(result.total_weight))});
  if (!result.regions.empty()) {
    const Region& region = result.regions.front();
    if (region.shape == Region::Shape::kArea)
      answer.facts.push_back({"Centre", point_text(region.centre, *voters)});
    answer.features.push_back(
        {"core", io::through(outline(region)), Json::object({{"area", region.area}})});
  }
  answer.facts.push_back(
      {"Safest point", fmt::format("{}, against which a proposal gets at most {}",
                                   point_text(safest, *voters), votes_text(against))});
  answer.facts.push_back({"Least quota", fmt::format("there is a core for any quota above {}",
                                                     amount_text(against, result.follower.share))});
  answer.features.push_back(point_feature("safest_point", safest, plane));
  return answer;
}

Verdict check_core(const Saved& result, const io::Dataset& voters, const Request& request) {
  Core claimed = {saved_regions(result), {}, result["votes_needed"].weight()};
  const Saved quota = result["quota"];
  if (quota.has("share")) claimed.quota.share = quota["share"].number();
  if (quota.has("votes")) claimed.quota.votes = quota["votes"].number();
  if ((quota.has("share") || quota.has("votes")) ==
      (quota.has("majority") && quota["majority"].flag())) {
    quota.refuse_value("a share, a number of votes or a majority");
  }
  if (result["empty"].flag() != claimed.regions.empty())
    return rejection("The result says both that the core is empty and that it is not.");
  std::vector<Saved> positions = {result["leader"], result["follower"]};
  add_positions(positions, result["regions"]);
  return with_coordinates(verify(voters.customers.customers(), claimed, request.run_options()),
                          positions, voters.plane);
}

}  // namespace

extern const Question kCore = {
    .kind = "core",
    .command = "core",
    .purpose = "Which proposals can no winning coalition overturn?",
    .examples = "standoff core parties.csv --x economic --y social --weight seats --quota 2/3",
    .options = {kQuota},
    .run = run_core,
    .check = check_core,
    .has_map = false};

}  // namespace standoff::questions
