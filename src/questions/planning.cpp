// The commands that ask one planning question of one market.

#include "questions/planning.h"

#include "io/distance.h"
#include "io/number.h"
#include "io/planning_json.h"
#include "questions/question.h"
#include "questions/single/single.h"
#include "report/planning.h"

namespace standoff::questions {
namespace {

/// Reads "0.45" or "45%".
double parse_share(std::string_view text) {
  std::string number(io::trim(text));
  // Moving the decimal point keeps the digits as typed, which a division would not.
  if (number.ends_with('%')) {
    number = std::string(io::trim(number.substr(0, number.size() - 1))) + "e-2";
  }
  const double share = io::parse_double(number).value_or(0);
  if (!(share > 0 && share <= 1)) {
    io::refuse("--share {} is not a share above 0 and at most 1. Write it like 0.45 or 45%.",
               io::quoted(text));
  }
  return share;
}

report::Answer run_region(const Request& request) {
  std::vector<double> shares;
  if (request.has("share")) {
    for (const std::string& text : request.arguments.find("share")->second) {
      shares.push_back(parse_share(text));
    }
  }
  Stopwatch stopwatch;
  const auto market = load_market(request);
  const Options options = solver_options(request, *market);
  stopwatch.reading_done();
  RegionResult result = region(market->customers.customers(), shares, options);
  move_to_millimetre(result, *market, options, request.notify);
  stopwatch.solving_done();
  report::Answer answer = single_answer(result, market);
  answer.document = io::regions_json(result, *market);
  answer.summary = report::region_summary(result, *market);
  report::add_regions(answer.features, result.regions, market->plane);
  stopwatch.add_stats(request, result.counts, answer.document);
  return answer;
}

report::Answer run_rank(const Request& request) {
  if (!request.has("sites")) io::refuse("rank needs the sites to compare. Give --sites FILE.");
  Stopwatch stopwatch;
  const auto market = load_market(request);
  const Options options = solver_options(request, *market);
  const io::Layer sites = load_layer(request, "sites", io::Role::kSites, *market);
  stopwatch.reading_done();
  const Ranking result = rank(market->customers.customers(), io::row_positions(sites), options);
  stopwatch.solving_done();
  // The features shows the best site's duel. No slack is known for it.
  Result best;
  best.min_distance = result.min_distance;
  static_cast<Site&>(best.leader) = static_cast<const Site&>(result.sites.front());
  best.follower = result.sites.front().follower;
  report::Answer answer = single_answer(best, market);
  answer.document = io::ranking_json(result, sites.columns, *market);
  answer.summary = report::ranking_summary(result, sites.columns, *market);
  report::add_ranking(answer.features, result, sites.columns, market->plane);
  stopwatch.add_stats(request, result.counts, answer.document);
  return answer;
}

report::Answer run_protect(const Request& request) {
  if (request.has("share") == request.has("majority")) {
    io::refuse("protect needs one goal. Give either --share S or --majority.");
  }
  const Goal goal =
      request.has("share") ? Goal{parse_share(request.value("share"))} : Goal::majority();
  Stopwatch stopwatch;
  const auto market = load_market(request);
  Options options = run_options(request);
  stopwatch.reading_done();
  Protection result = protect(market->customers.customers(), goal, options);
  options.min_distance = result.min_distance;
  move_to_millimetre(result, *market, options, request.notify);
  stopwatch.solving_done();
  report::Answer answer = single_answer(result, market);
  answer.document = io::protection_json(result, *market);
  answer.summary = report::protection_summary(result, *market);
  stopwatch.add_stats(request, result.counts, answer.document);
  return answer;
}

report::Answer run_curve(const Request& request) {
  CurveOptions range;
  if (request.has("samples")) {
    range.samples = whole_number(request, "samples", 2, kMaxCurveSamples);
  }
  Stopwatch stopwatch;
  const auto market = load_market(request);
  if (request.has("up-to")) {
    range.up_to =
        io::parse_distance(request.value("up-to"), market->plane.metres_per_unit(), "--up-to");
  }
  stopwatch.reading_done();
  const Curve result = curve(market->customers.customers(), range, run_options(request));
  stopwatch.solving_done();
  report::Answer answer;
  answer.document = io::curve_json(result, *market);
  answer.summary = report::curve_summary(result, *market);
  answer.features = report::curve_features(result, market->plane);
  answer.market = market;
  stopwatch.add_stats(request, result.counts, answer.document);
  return answer;
}

}  // namespace

const io::PlaceKind* place_kind(const Request& request) {
  const io::PlaceKind* given = nullptr;
  for (const io::PlaceKind& kind : io::kPlaceKinds) {
    if (!request.has(kind.option)) continue;
    if (given != nullptr) {
      io::refuse("--{} and --{} cannot be combined. Clip one layer to the other, and give that.",
                 given->option, kind.option);
    }
    given = &kind;
  }
  if (given != nullptr && request.has("method") && request.value("method") != "fast") {
    io::refuse("--{} has only the method fast. Leave out --method.", given->option);
  }
  return given;
}

report::Answer restricted_answer(const RestrictedResult& result, const io::Places& places,
                                 const io::PlaceParts& parts,
                                 const std::shared_ptr<const io::Dataset>& market) {
  const std::size_t row = parts.row_of(result.index);
  report::Answer answer = single_answer(result, market);
  answer.document = io::restricted_json(result, places, parts, *market);
  answer.summary = report::restricted_summary(result, places, row, *market);
  report::add_places(answer.features, result, places, row, market->plane);
  return answer;
}

report::Answer run_restricted(const Request& request) {
  const io::PlaceKind& kind = *place_kind(request);
  Stopwatch stopwatch;
  const auto market = load_market(request);
  const Options options = solver_options(request, *market);
  const auto places = io::Places::from(kind, load_layer(request, kind.option, kind.role, *market));
  const io::PlaceParts parts(places);
  stopwatch.reading_done();
  const RestrictedResult result =
      solve_restricted(market->customers.customers(), parts.allowed(), options);
  stopwatch.solving_done();
  warn_if_between_millimetres(result.leader, market->plane, request.notify);
  report::Answer answer = restricted_answer(result, places, parts, market);
  stopwatch.add_stats(request, result.counts, answer.document);
  return answer;
}

Command rank_command() {
  return {"rank",
          "What does each of these sites keep?",
          "standoff rank towns.csv --sites plots.csv -R 15km -o ranking.csv",
          {kMinDistance, {"sites", "FILE", "The sites to compare"}},
          run_rank};
}

Command region_command() {
  return {"region",
          "Where are all the best sites, or all that keep a share?",
          "standoff region towns.csv -R 15km -o region.geojson\n"
          "standoff region towns.csv -R 15km --share 40% --share 42%",
          {
              kMinDistance,
              {.name = "share",
               .value = "S",
               .help = "The sites that keep at least this much, such as 0.45 or 45%. May repeat",
               .repeats = true},
          },
          run_region};
}

Command protect_command() {
  return {"protect",
          "How far must the rival stay away for me to keep a share?",
          "standoff protect towns.csv --share 60%\n"
          "standoff protect voters.csv --majority",
          {
              {"share", "S", "Keep at least this much, such as 0.6 or 60%"},
              {"majority", "", "Keep strictly more than half. The distance is the yolk's diameter"},
          },
          run_protect};
}

Command curve_command() {
  return {"curve",
          "How does the best share grow with the minimal distance?",
          "standoff curve towns.csv -o curve.csv\n"
          "standoff curve towns.csv --up-to 50km --samples 11",
          {
              {"up-to", "D", "The greatest distance. Default: the least at which nothing is lost"},
              {"samples", "N",
               "Evenly spaced distances. Default: every step up to 100 customers, or else 50"},
          },
          run_curve};
}

}  // namespace standoff::questions
