// `yolk`: the smallest disc that meets every median line of a vote.

#include <cmath>
#include <numbers>

#include "questions/median/sample.h"
#include "questions/protect/protect.h"

namespace standoff::questions {
namespace {

using namespace report;
using io::Json;
using io::Saved;

/// Across the voters' extent and somewhat beyond.
io::Shape line_through(Point at, double radians, const io::Box& box) {
  const Point along = {std::cos(radians), std::sin(radians)};
  const Point centre = box.centre();
  const double foot = (centre.x - at.x) * along.x + (centre.y - at.y) * along.y;
  const auto end = [&](double t) { return Point{at.x + t * along.x, at.y + t * along.y}; };
  return io::Shape::line({end(foot - box.size()), end(foot + box.size())});
}

void add_lines(Answer& answer, const YolkResult& result) {
  const io::Dataset& voters = *answer.market;
  Json lines = result.limiting_lines ? Json::array() : Json();
  for (const auto& [from, to] :
       result.limiting_lines.value_or(std::vector<YolkResult::LimitingLine>())) {
    lines.push_back(Json::object({{"from", io::position_json(from, voters.plane)},
                                  {"to", io::position_json(to, voters.plane)}}));
    answer.features.push_back(
        {"limiting_line",
         line_through(from, std::atan2(to.y - from.y, to.x - from.x), voters.bounds)});
  }
  Json& tangents = answer.document["tangents"] = Json::array();
  std::string angles;
  for (const auto& [at, angle] : result.tangents) {
    tangents.push_back(io::position_json(at, voters.plane))["angle"] = angle;
    answer.features.push_back({"tangent",
                               line_through(at, angle * std::numbers::pi / 180, voters.bounds),
                               Json::object({{"angle", angle}})});
    angles += fmt::format("{}{:.1f}°",
                          angles.empty()                            ? ""
                          : &angle == &result.tangents.back().angle ? " and "
                                                                    : ", ",
                          angle);
  }
  if (!angles.empty()) {
    answer.facts.push_back(
        {"Tangents",
         fmt::format("the median lines at {}; no smaller disc meets them all", angles)});
  }
  answer.facts.push_back(
      {"Median lines", result.limiting_lines
                           ? io::counted(std::ssize(*result.limiting_lines), "limiting line") +
                                 " through two ideal points"
                           : fmt::format("the limiting ones are listed for up to {} ideal points",
                                         io::grouped(std::to_string(kMostVotersForLines)))});
  answer.document["limiting_lines"] = std::move(lines);
}

Answer run_yolk(Request& request) {
  constexpr int kDigits = 6;
  const auto voters = read_points(request, kVoters);
  const YolkResult result = request.timed(
      [&] { return yolk_with_lines(voters->customers.customers(), request.run_options()); });
  const Point centre = {result.leader.x, result.leader.y};
  const double radius = result.min_distance / 2;
  Answer answer = answer_about(kVoters, voters, result, io::result_json(result, *voters));
  add_protection(answer.document, result);
  answer.document["centre"] = io::position_json(centre, voters->plane);
  answer.document["radius"] = radius;
  add_lines(answer, result);
  if (radius > 0) {
    answer.headline =
        fmt::format("The yolk has a radius of {}, and its centre at {}.",
                    distance_text(radius, voters->plane, kDigits), point_text(centre, *voters));
    answer.facts.push_back(
        {"Amendments",
         "no proposal more than twice the radius from the centre gets a majority against it"});
    answer.features.push_back({"yolk", circle(centre, radius), Json::object({{"radius", radius}})});
  } else {
    answer.headline = fmt::format("The yolk is the single point {}, where all median lines meet.",
                                  point_text(centre, *voters));
    answer.facts.push_back({"Amendments", "no proposal gets a majority against this point"});
  }
  answer.features.push_back(point_feature("yolk_centre", centre, voters->plane));
  add_sites_if_asked(answer, result, request);
  return answer;
}

Verdict check_yolk(const Saved& result, const io::Dataset& voters, const Request& request) {
  YolkResult claimed = {saved_protection(result), {}, {}};
  if (!claimed.proof) return missing_proof();
  const double radius = claimed.min_distance / 2;
  if (result["radius"].number() != radius || result["yolk_radius"].number() != radius ||
      result["centre"].point() != Point{claimed.leader.x, claimed.leader.y}) {
    return rejection("The yolk's centre and radius are not those that its proofs are for.");
  }
  std::vector<Saved> positions = {result["leader"], result["follower"], result["centre"]};
  for (const Saved& tangent : result["tangents"].items()) {
    claimed.tangents.push_back(
        {positions.emplace_back(tangent).point(), tangent["angle"].number()});
  }
  if (result.has("limiting_lines")) {
    auto& lines = claimed.limiting_lines.emplace();
    for (const Saved& line : result["limiting_lines"].items()) {
      lines.push_back({line["from"].point(), line["to"].point()});
      positions.insert(positions.end(), {line["from"], line["to"]});
    }
  }
  return with_coordinates(verify(voters.customers.customers(), claimed, request.run_options()),
                          positions, voters.plane);
}

}  // namespace

extern const Question kYolk = {
    .kind = "yolk",
    .command = "yolk",
    .purpose = "What is the smallest disc that meets every median line of a vote?",
    .examples = "standoff yolk parties.csv --x economic --y social --weight seats -o yolk.svg",
    .run = run_yolk,
    .check = check_yolk,
    .has_map = false};

}  // namespace standoff::questions
