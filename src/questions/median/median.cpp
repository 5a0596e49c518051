// `median`: the Tukey median, with depth contours and a bagplot round it.

#include <algorithm>

#include "io/geo/paths.h"
#include "questions/median/sample.h"

namespace standoff::questions {
namespace {

using namespace report;
using io::Json;
using io::Saved;

constexpr Option kContours = {"contours", Type::kFlag, "",
                              "Add the contours of depth 10%, 20%, 30% and 40%"};
constexpr Option kDepths = {
    .name = "depth",
    .type = Type::kAmount,
    .value = "D",
    .help = "Add the contour of this depth, a number of points or a weight. May repeat",
    .repeats = true};
constexpr Option kShares = {
    .name = "share",
    .type = Type::kShare,
    .value = "S",
    .help = "The same by a part of the total, such as 0.25, 25% or 1/4. May repeat",
    .repeats = true};
constexpr Option kBagplot = {"bagplot", Type::kFlag, "",
                             "Add a bagplot: the bag, the fence and the outliers"};
constexpr Option kFence = {"fence", Type::kAmount, "F",
                           "The same, with a fence F times the bag. Default 3"};

constexpr std::array kPolygons = {std::pair("fence", &Bagplot::fence),
                                  std::pair("loop", &Bagplot::loop),
                                  std::pair("bag", &Bagplot::bag)};

MedianOptions wanted_by(const Request& request) {
  MedianOptions wanted = {.shares = request.shares(kShares),
                          .usual_contours = request.has(kContours)};
  for (const std::string& text : request.values(kDepths.name))
    wanted.depths.push_back(positive_number(text, kDepths, "10"));
  if (request.has(kBagplot)) wanted.bagplot = Bagplot().factor;
  if (request.has(kFence))
    wanted.bagplot = positive_number(request.value(kFence.name), kFence, "3");
  return wanted;
}

void add_contours(Answer& answer, const Median& result, const MedianOptions& wanted) {
  if (result.contours.empty()) return;
  const io::Plane& plane = answer.market->plane;
  answer.document["contours"] = regions_json(result.contours, plane);
  std::vector<TextRow> rows = {{"Contour of depth", "Share", "Corners", "Area"}};
  for (std::size_t k = 0; k < result.contours.size(); ++k) {
    const Region& contour = result.contours[k];
    rows.push_back({weight_text(contour.weight), share_text(contour.share),
                    std::to_string(outline(contour).size()), area_text(contour.area, plane, 4)});
    // A figure names each contour as it was asked for.
    const std::size_t nth_share = k - wanted.depths.size();
    const double share =
        nth_share < wanted.shares.size() ? wanted.shares[nth_share] : contour.share;
    answer.features.emplace_back(region_feature("depth_contour", contour)).properties["label"] =
        k < wanted.depths.size() ? weight_text(contour.weight) : significant(100 * share, 3) + "%";
  }
  answer.details += "\n" + table_lines(rows, "rrrr");
}

void add_bagplot(Answer& answer, const Bagplot& plot) {
  const io::Dataset& sample = *answer.market;
  Json& json = answer.document["bagplot"] = Json::object({{"factor", plot.factor}});
  for (const auto& [name, corners] : kPolygons) {
    Json& list = json[name] = Json::array();
    for (const Point corner : plot.*corners)
      list.push_back(io::position_json(corner, sample.plane));
    answer.features.push_back({name, io::through(plot.*corners)});
  }
  json["outliers"] = Json::array({plot.outliers.begin(), plot.outliers.end()});
  json["between"] = regions_json(plot.between, sample.plane);

  constexpr std::size_t kNamed = 8;
  std::string outliers =
      plot.outliers.empty() ? "none" : io::grouped(std::to_string(plot.outliers.size()));
  outliers += fmt::format(" outside a fence {} times the bag", plot.factor);
  for (std::size_t k = 0; k < std::min(kNamed, plot.outliers.size()); ++k) {
    outliers += fmt::format("{}{}",
                            k > 0                      ? ", "
                            : plot.outliers.size() > 1 ? ": rows "
                                                       : ": row ",
                            plot.outliers[k] + 1);
  }
  if (plot.outliers.size() > kNamed) outliers += " and more; --json lists all";
  const Region& outer = plot.between.front();
  answer.facts.push_back(
      {"Bag", fmt::format("the deeper half of the sample, just within the contour of depth {}",
                          amount_text(outer.weight, outer.share))});
  answer.facts.push_back({"Outliers", outliers});
}

Answer run_median(Request& request) {
  const MedianOptions wanted = wanted_by(request);
  const auto sample = read_points(request, kSample);
  const io::Plane& plane = sample->plane;
  const Median result = request.timed(
      [&] { return median(sample->customers.customers(), wanted, request.run_options()); });
  const Region& deepest = result.regions.front();
  Answer answer = answer_about(kSample, sample, result, io::result_json(result, *sample));
  answer.document["median"] = io::position_json(deepest.centre, plane);
  answer.document["depth"] = deepest.weight;
  answer.document["regions"] = regions_json(result.regions, plane);
  answer.headline = fmt::format("The Tukey median is at {}.", point_text(deepest.centre, *sample));
  answer.facts.push_back(
      {"Depth", amount_text(deepest.weight, deepest.share) + "; no point is deeper"});
  answer.facts.push_back({"As deep", deepest.shape == Region::Shape::kPoint
                                         ? "no other point"
                                         : region_text(deepest, *sample)});
  if (result.bagplot) add_bagplot(answer, *result.bagplot);
  add_contours(answer, result, wanted);
  answer.features.push_back(region_feature("deepest_region", deepest));
  answer.features.push_back(point_feature("median", deepest.centre, plane));
  add_sites_if_asked(answer, result, request);
  if (answer.customer_outlets) add_regions(answer.features, result.regions, plane);
  return answer;
}

Verdict check_median(const Saved& result, const io::Dataset& sample, const Request& request) {
  Median claimed = {saved_regions(result), {}, {}};
  if (!claimed.proof) return missing_proof();
  std::vector<Saved> positions = {result["leader"], result["follower"], result["median"]};
  add_positions(positions, result["regions"]);
  if (result.has("contours")) {
    claimed.contours = saved_region_list(result["contours"]);
    add_positions(positions, result["contours"]);
  }
  if (result.has("bagplot")) {
    const Saved saved = result["bagplot"];
    Bagplot& plot = claimed.bagplot.emplace();
    plot.factor = saved["factor"].number();
    plot.between = saved_region_list(saved["between"]);
    add_positions(positions, saved["between"]);
    for (const auto& [name, corners] : kPolygons) {
      for (const Saved& corner : saved[name].items())
        (plot.*corners).push_back(positions.emplace_back(corner).point());
    }
    for (const Saved& row : saved["outliers"].items()) plot.outliers.push_back(row.count());
  }
  if (claimed.regions.empty() || result["median"].point() != claimed.regions.front().centre ||
      result["depth"].weight() != claimed.regions.front().weight) {
    return rejection("The median and its depth are not those of the deepest region.");
  }
  return with_coordinates(verify(sample.customers.customers(), claimed, request.run_options()),
                          positions, sample.plane);
}

}  // namespace

extern const Question kMedian = {
    .kind = "median",
    .command = "median",
    .purpose = "Where is a sample's Tukey median, and which points are outliers?",
    .examples =
        "standoff median sample.csv --x income --y rate --contours -o contours.svg\n"
        "standoff median sample.csv --x income --y rate --bagplot -o bagplot.svg",
    .options = {kContours, kDepths, kShares, kBagplot, kFence},
    .run = run_median,
    .check = check_median,
    .has_map = false};

}  // namespace standoff::questions
