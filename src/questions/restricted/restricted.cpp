// `solve --within`, `--along` and `--among`: the best of the allowed sites.

#include <algorithm>

#include "questions/groups.h"
#include "questions/restricted/places.h"
#include "questions/single/single.h"

namespace standoff::questions {
namespace {

using namespace report;
using io::Json;
using io::Saved;

/// Which of --within, --along and --among is given. Null for none.
const PlaceKind* place_kind(const Request& request) {
  const PlaceKind* given = nullptr;
  for (const PlaceKind& kind : kPlaceKinds) {
    if (!request.has(kind.option)) continue;
    if (given != nullptr) {
      io::refuse("--{} and --{} cannot be combined. Clip one layer to the other, and give that.",
                 given->option.name, kind.option.name);
    }
    given = &kind;
  }
  if (given != nullptr && request.has("method") && request.value("method") != "fast") {
    io::refuse("--{} has only the method fast. Leave out --method.", given->option.name);
  }
  return given;
}

Json restricted_json(const RestrictedResult& result, const Places& places, const PlaceParts& parts,
                     const io::Dataset& market) {
  Json json = io::result_json(result, market);
  json["weight_given_up"] = result.weight_given_up;
  json["share_given_up"] = result.share_given_up;
  json["free_leader"] = io::site_json(result.free_leader, market.plane);
  json["free_proof"] = io::proof_json(result.free_proof);
  const std::size_t row = parts.row_of(result.index);
  Json& allowed = json["allowed"] = Json::object({{"kind", places.kind->option.name},
                                                  {"index", row},
                                                  {"part", result.index - parts.first_of(row)},
                                                  {"columns", Json::object()}});
  io::add_own_columns(allowed["columns"], places.columns, row);
  Json& shapes = allowed["shapes"] = Json::array();
  for (const io::Shape& shape : places.shapes) shapes.push_back(io::to_wkt(shape));
  return json;
}

void describe_restricted(Answer& answer, const RestrictedResult& result, const Places& places,
                         std::size_t row, const io::Dataset& market) {
  const PlaceKind& kind = *places.kind;
  // A site on a line is seldom on a whole millimetre, but what is typed back in is rounded to one.
  const Point at = {result.leader.x, result.leader.y};
  const std::string place = market.plane.reprojected() && result.leader.slack >= 0.001
                                ? position_text(io::to_millimetre(at), market.plane)
                                : site_text(result.leader, market.plane);
  state_site(answer, "Open {} to keep {} of the market.", result.leader, place);
  answer.facts.push_back({"Allowed",
                          fmt::format("{} {}; the best is {}", kind.option.name,
                                      io::counted(std::ssize(places.shapes), kind.noun),
                                      row_text(kind.noun, places.columns, row)),
                          true});
  answer.facts.push_back(
      {"Given up", result.weight_given_up.units == 0
                       ? "nothing: no site anywhere keeps more"
                       : amount_text(result.weight_given_up, result.share_given_up) +
                             " against a free choice of " +
                             site_text(result.free_leader, market.plane)});
  answer.facts.push_back({"Proven", "no allowed site keeps more"});
}

/// A "free_leader", and a "zone", "road" or "candidate" for each place. `row` holds the leader.
void add_places(std::vector<Feature>& features, const RestrictedResult& result,
                const Places& places, std::size_t row, const io::Plane& plane) {
  Feature& free = features.emplace_back(site_feature("free_leader", result.free_leader, plane));
  free.properties["share_given_up"] = result.share_given_up;
  for (std::size_t k = 0; k < places.shapes.size(); ++k) {
    Feature& place =
        features.emplace_back(Feature{std::string(places.kind->feature_role), places.shapes[k],
                                      Json::object({{"index", k}, {"chosen", k == row}})});
    io::add_own_columns(place.properties, places.columns, k);
  }
}

Answer run_restricted(Request& request) {
  const PlaceKind& kind = *place_kind(request);
  const auto market = request.market();
  const Options options = request.solver_options(*market);
  const auto places = Places::from(kind, request.layer(kind.option, *market));
  const PlaceParts parts(places);
  const RestrictedResult result = request.timed(
      [&] { return solve_restricted(market->customers.customers(), parts.allowed(), options); });
  warn_if_between_millimetres(result.leader, market->plane, request.notify);
  const std::size_t row = parts.row_of(result.index);
  Answer answer = single_answer(result, market);
  answer.document = restricted_json(result, places, parts, *market);
  describe_restricted(answer, result, places, row, *market);
  add_places(answer.features, result, places, row, market->plane);
  return answer;
}

Places saved_places(const Saved& document) {
  const Saved allowed = document["allowed"];
  const auto* kind = std::ranges::find(kPlaceKinds, allowed["kind"].text(),
                                       [](const PlaceKind& known) { return known.option.name; });
  if (kind == kPlaceKinds.end()) allowed["kind"].refuse_value("within, along or among");
  Places places = {kind, {}};
  for (const Saved& text : allowed["shapes"].items()) {
    std::optional<io::Shape> shape = io::parse_wkt(text.text());
    if (!shape || shape->empty() || shape->kind != kind->shape) {
      text.refuse_value(fmt::format("{} as well-known text", io::kind_name(kind->shape)));
    }
    places.shapes.push_back(std::move(*shape));
  }
  return places;
}

RestrictedResult saved_restricted(const Saved& document, const Places& places,
                                  const PlaceParts& parts) {
  const Saved row = document["allowed"]["index"];
  const Saved part = document["allowed"]["part"];
  if (row.count() >= places.shapes.size()) row.refuse_value("the position of one of the shapes");
  if (part.count() >= places.shapes[row.count()].parts.size()) {
    part.refuse_value("the position of a part of the shape");
  }
  return {io::saved_result(document),
          parts.first_of(row.count()) + part.count(),
          io::saved_site(document["free_leader"]),
          io::saved_proof(document["free_proof"]),
          document["weight_given_up"].weight(),
          document["share_given_up"].number()};
}

Verdict check_restricted(const Saved& result, const io::Dataset& market, const Request& request) {
  const Places places = saved_places(result);
  if (const PlaceKind* kind = place_kind(request)) {
    const auto given = Places::from(*kind, request.layer(kind->option, market));
    if (!std::ranges::equal(given.shapes, places.shapes, {}, io::to_wkt, io::to_wkt)) {
      return rejection(
          fmt::format("The result is not for the {}s of --{}.", kind->noun, kind->option.name));
    }
  }
  const PlaceParts parts(places);
  const Verdict verdict = verify(market.customers.customers(), parts.allowed(),
                                 saved_restricted(result, places, parts), request.run_options());
  return with_coordinates(
      with_source(verdict, std::string(places.kind->noun) + "s", places.kind->option, request),
      {result["leader"], result["follower"], result["free_leader"]}, market.plane);
}

}  // namespace

extern const Question kRestricted = {
    .kind = "restricted",
    .command = "solve",
    .examples = "standoff solve towns.csv -R 15km --along roads.shp",
    .options = {kMinDistance, kMethod, kBy, kPlaceKinds[0].option, kPlaceKinds[1].option,
                kPlaceKinds[2].option},
    .applies = [](const Request& request) { return place_kind(request) != nullptr; },
    .run = run_restricted,
    .overlays = single_overlays,
    .check = check_restricted};

}  // namespace standoff::questions
