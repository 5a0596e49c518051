#include "questions/median/sample.h"

#include <cmath>

#include "io/geo/paths.h"
#include "io/number.h"
#include "report/map/words.h"

namespace standoff::questions {
namespace {

using namespace report;
using io::Json;

std::string axis_name(const io::Dataset& points, std::size_t axis) {
  const std::string& name = points.customers.position_names.at(axis);
  return !name.empty() ? name : axis == 0 ? "x" : "y";
}

}  // namespace

std::shared_ptr<const io::Dataset> read_points(Request& request, const Subject& subject) {
  Request reading = request;
  reading.any_two_columns = true;
  reading.notify = [&request, subject](io::Severity severity, std::string text) {
    constexpr std::string_view kTheirs = "so each customer weighs 1";
    if (const std::size_t at = text.rfind(kTheirs); at != std::string::npos) {
      text.replace(at, kTheirs.size(), fmt::format("so each {} weighs 1", subject.noun));
    }
    request.notify(severity, text);
  };
  return reading.market();
}

Answer answer_about(const Subject& subject, const std::shared_ptr<const io::Dataset>& points,
                    const Totals& totals, Json document) {
  Answer answer;
  answer.market = points;
  answer.document = std::move(document);
  answer.document["axes"] = Json::array({axis_name(*points, 0), axis_name(*points, 1)});
  std::string text = io::counted(totals.customers, subject.noun);
  if (totals.total_weight != Weight{totals.customers, 0}) {
    text += " with " + fmt::format(fmt::runtime(subject.total), weight_text(totals.total_weight));
  }
  if (answer.document.find("weights_rounded") != nullptr) text += " (weights rounded)";
  if (points->customers.skipped > 0)
    text += "; " + io::counted(points->customers.skipped, "row") + " skipped";
  answer.facts = {{std::string(subject.label), text, true}};
  return answer;
}

void add_sites_if_asked(Answer& answer, const Result& result, const Request& request) {
  if (!request.with_sites) return;
  Answer sites = single_answer(result, answer.market);
  answer.features.insert(answer.features.begin(), sites.features.begin(), sites.features.end());
  answer.parties = std::move(sites.parties);
  answer.outlets = std::move(sites.outlets);
  answer.customer_outlets = std::move(sites.customer_outlets);
}

std::string point_text(Point at, const io::Dataset& points) {
  if (points.plane.geographic()) return position_text(io::to_millimetre(at), points.plane);
  const auto part = [&](std::size_t axis, double value, double extent) {
    constexpr int kDigits = 6, kAllOfADouble = 15;
    const double beyond =
        value == 0 || extent == 0 ? kAllOfADouble : std::ceil(std::log10(std::abs(value) / extent));
    const int digits = static_cast<int>(std::min<double>(kDigits + beyond, kAllOfADouble));
    return fmt::format("{} {}", map::shown(axis_name(points, axis)),
                       digits > 0 ? significant(value + 0.0, digits) : "0");
  };
  return part(0, at.x, points.bounds.width()) + ", " + part(1, at.y, points.bounds.height());
}

std::string region_text(const Region& region, const io::Dataset& points) {
  const Edge& first = region.boundary.front();
  if (region.shape == Region::Shape::kPoint)
    return "the single point " + point_text(first.from, points);
  if (region.shape == Region::Shape::kSegment) {
    return fmt::format("the segment from {} to {}", point_text(first.from, points),
                       point_text(first.to, points));
  }
  return fmt::format("a polygon with {} and an area of {}",
                     io::counted(std::ssize(region.boundary), "corner"),
                     area_text(region.area, points.plane, 4));
}

Feature point_feature(std::string role, Point at, const io::Plane& plane) {
  return {std::move(role), io::Shape::point(at), io::position_json(at, plane)};
}

Feature region_feature(std::string role, const Region& region) {
  return {std::move(role), io::through(outline(region)),
          Json::object({{"depth", region.weight}, {"share", region.share}, {"area", region.area}})};
}

double positive_number(const std::string& text, const Option& option, std::string_view example) {
  const double number = io::parse_double(io::trim(text)).value_or(0);
  if (!(number > 0 && std::isfinite(number))) {
    io::refuse("--{} {} is not a number above 0. Write it like {}.", option.name, io::quoted(text),
               example);
  }
  return number;
}

}  // namespace standoff::questions
