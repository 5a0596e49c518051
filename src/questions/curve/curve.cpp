// `curve`: the best share as the minimal distance grows.

#include "questions/single/single.h"

namespace standoff::questions {
namespace {

using namespace report;
using io::Json;
using io::Saved;

constexpr Option kUpTo = {"up-to", Type::kDistance, "D",
                          "The greatest distance. Default: the least at which nothing is lost"};
constexpr Option kSamples = {
    .name = "samples",
    .type = Type::kWhole,
    .value = "N",
    .help = "Evenly spaced distances. Default: every step up to 100 customers, or else 50",
    .least = 2,
    .most = kMaxCurveSamples};

Json curve_json(const Curve& result, const io::Dataset& market) {
  Json json = io::market_json(result, market);
  json["every_step"] = result.every_step;
  Json& points = json["points"] = Json::array();
  for (const CurvePoint& point : result.points) {
    points.push_back(Json::object({{"min_distance", point.min_distance},
                                   {"weight", point.leader.weight},
                                   {"share", point.leader.share},
                                   {"holds_to", point.holds_to},
                                   {"leader", io::site_json(point.leader, market.plane)},
                                   {"proof", io::proof_json(point.proof)}}));
  }
  return json;
}

void describe_curve(Answer& answer, const Curve& result, const io::Dataset& market) {
  const CurvePoint& first = result.points.front();
  const CurvePoint& last = result.points.back();
  answer.headline =
      first.leader.weight == last.leader.weight
          ? fmt::format("The best share is {} at every distance{}.", share_text(first.leader.share),
                        last.leader.weight == result.total_weight
                            ? ""
                            : " up to " + distance_text(last.holds_to, market.plane, kAllDigits))
          : fmt::format("The best share rises from {} with no minimal distance to {} at {}.",
                        share_text(first.leader.share), share_text(last.leader.share),
                        ample_distance_text(last.min_distance, market.plane));
  answer.facts = {
      market_fact(result, market),
      {"Curve",
       result.every_step ? "every step: the share rises at these points alone"
                         : io::counted(std::ssize(result.points), "evenly spaced distance") +
                               "; the share may rise between them",
       true}};
  std::vector<TextRow> rows = {{"Minimal distance", "You keep", "Share"}};
  constexpr std::size_t kShown = 50;
  const std::size_t count = result.points.size();
  for (std::size_t k = 0; k < std::min(count, kShown); ++k) {
    const CurvePoint& point = result.points[count > kShown ? k * (count - 1) / (kShown - 1) : k];
    rows.push_back({distance_text(point.min_distance, market.plane, kAllDigits, last.min_distance),
                    weight_text(point.leader.weight), share_text(point.leader.share)});
  }
  answer.details = "\n" + table_lines(rows, "lrr");
  if (count > kShown) {
    answer.details += fmt::format("  These are {} of {}; --json and -o list all.\n", kShown,
                                  io::counted(std::ssize(result.points), "point"));
  }
}

Answer run_curve(Request& request) {
  const auto market = request.market();
  const CurveOptions range = {request.distance(kUpTo, market->plane), request.whole(kSamples)};
  const Curve result = request.timed(
      [&] { return curve(market->customers.customers(), range, request.run_options()); });
  Answer answer;
  answer.document = curve_json(result, *market);
  describe_curve(answer, result, *market);
  answer.market = market;
  for (const CurvePoint& point : result.points) {
    answer.features.push_back(site_feature("curve_point", point.leader, market->plane));
    answer.features.back().properties["min_distance"] = point.min_distance;
  }
  return answer;
}

Curve saved_curve(const Saved& document) {
  Curve result = {io::saved_totals(document), document["every_step"].flag(), {}, {}};
  for (const Saved& point : document["points"].items()) {
    result.points.push_back({point["min_distance"].number(), io::saved_site(point["leader"]),
                             point["holds_to"].number(), io::saved_proof(point["proof"])});
  }
  return result;
}

Verdict check_curve(const Saved& result, const io::Dataset& market, const Request& request) {
  std::vector<Saved> leaders;
  for (const Saved& point : result["points"].items()) {
    const Saved& leader = leaders.emplace_back(point["leader"]);
    if (point["weight"].weight() != leader["weight"].weight() ||
        point["share"].number() != leader["share"].number()) {
      return rejection(fmt::format("The weight or share at a distance of {} is not its leader's.",
                                   point["min_distance"].text()));
    }
  }
  return with_coordinates(
      verify(market.customers.customers(), saved_curve(result), request.run_options()), leaders,
      market.plane);
}

}  // namespace

extern const Question kCurve = {
    .kind = "curve",
    .command = "curve",
    .purpose = "How does the best share grow with the minimal distance?",
    .examples =
        "standoff curve towns.csv -o curve.csv\n"
        "standoff curve towns.csv --up-to 50km --samples 11",
    .options = {kUpTo, kSamples},
    .run = run_curve,
    .check = check_curve};

}  // namespace standoff::questions
