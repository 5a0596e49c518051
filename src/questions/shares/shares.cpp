// `shares`: which outlet has which customers today.

#include <algorithm>
#include <numeric>

#include "io/json/result_json.h"
#include "questions/checks.h"
#include "questions/plan/catchments.h"
#include "questions/plan/options.h"
#include "questions/plan/places.h"
#include "questions/question.h"
#include "report/summary.h"

namespace standoff::questions {
namespace {

using namespace plan_option;
using namespace report;
using io::Json;
using io::Saved;

/// The outlets in the order that settles ties: yours, and then the others.
class Outlets {
 public:
  Outlets(const Request& request, const io::Dataset& market, const Journeys& journeys)
      : lists_(read_outlets(request, market, journeys)),
        has_firms_(request.has(kBrand) || !request.has(kOutlets)),
        in_one_file_(request.has(kOutlets)) {
    for (const PlaceList* list : {&lists_.own, &lists_.rivals}) {
      all.places.insert(all.places.end(), list->places.begin(), list->places.end());
      all.brands.insert(all.brands.end(), list->brands.begin(), list->brands.end());
      if (journeys.costs) all.ids.insert(all.ids.end(), list->ids.begin(), list->ids.end());
    }
  }

  [[nodiscard]] bool has_firms() const { return has_firms_; }
  [[nodiscard]] bool is_own(std::size_t k) const { return k < lists_.own.size(); }
  /// The list that holds an outlet, and its place there.
  [[nodiscard]] std::pair<const PlaceList*, std::size_t> listing(std::size_t k) const {
    return is_own(k) ? std::pair(&lists_.own, k) : std::pair(&lists_.rivals, k - lists_.own.size());
  }
  [[nodiscard]] std::string text(std::size_t k) const {
    const auto [list, at] = listing(k);
    return list->text(!has_firms_ ? "outlet" : is_own(k) ? "your outlet" : "rival's outlet", at);
  }
  [[nodiscard]] std::vector<std::size_t> in_file_order() const {
    std::vector<std::size_t> order(all.size());
    std::iota(order.begin(), order.end(), 0);
    if (!in_one_file_) return order;
    std::ranges::sort(order, {},
                      [&](std::size_t k) { return listing(k).first->rows[listing(k).second]; });
    return order;
  }

  PlaceList all;

 private:
  ExistingOutlets lists_;
  bool has_firms_;
  bool in_one_file_;
};

/// Several outlets together.
struct Total {
  std::string name;
  std::int64_t outlets = 0;
  Weight weight{};
  double share = 0;

  /// All of a result's weights have one exponent.
  void add(const OutletShare& outlet, const Weight& all) {
    ++outlets;
    weight = {weight.units + outlet.weight.units, outlet.weight.exponent};
    share = weight.value() / all.value();
  }
};

/// The heaviest first.
std::vector<Total> brand_totals(const std::vector<std::string>& brands,
                                const SharesResult& result) {
  std::map<std::string, Total> by_key;
  for (std::size_t k = 0; k < brands.size(); ++k) {
    by_key.try_emplace(brand_key(brands[k]), Total{brands[k]})
        .first->second.add(result.outlets[k], result.total_weight);
  }
  std::vector<Total> totals;
  totals.reserve(by_key.size());
  for (const auto& [key, total] : by_key) totals.push_back(total);
  std::ranges::stable_sort(totals, std::greater(),
                           [](const Total& total) { return total.weight.units; });
  return totals;
}

Json brands_json(const std::vector<Total>& brands) {
  Json list = Json::array();
  for (const auto& [name, outlets, weight, share] : brands) {
    list.push_back(Json::object(
        {{"brand", name}, {"outlets", outlets}, {"weight", weight}, {"share", share}}));
  }
  return list;
}

Json outlet_json(const Outlets& outlets, const SharesResult& result, std::size_t k,
                 const io::Plane& plane) {
  const auto [list, at] = outlets.listing(k);
  Json json = list->json(at, plane);
  if (outlets.has_firms()) json["own"] = outlets.is_own(k);
  const auto& [weight, share, mean_travel] = result.outlets[k];
  json["weight"] = weight;
  json["share"] = share;
  json["mean_travel"] = mean_travel ? Json(*mean_travel) : Json();
  return json;
}

void describe_shares(Answer& answer, const Outlets& outlets, const SharesResult& result,
                     const Journeys& journeys, const std::vector<std::size_t>& ranking,
                     const std::array<Total, 2>& firms) {
  constexpr std::size_t kShown = 15;
  const io::Plane& plane = answer.market->plane;
  const auto amount = [](const Total& total) {
    return fmt::format("{} at {}", amount_text(total.weight, total.share),
                       io::counted(total.outlets, "outlet"));
  };
  answer.headline =
      firms[0].outlets > 0
          ? fmt::format("You have {} of the market today ({}), at {}.", share_text(firms[0].share),
                        weight_text(firms[0].weight), io::counted(firms[0].outlets, "outlet"))
          : fmt::format("{} of the market is served today, by {}.", share_text(firms[1].share),
                        io::counted(firms[1].outlets, "outlet"));
  answer.facts = {market_fact(result, *answer.market), journeys.fact(plane)};
  if (firms[0].outlets > 0) answer.facts.push_back({"Rivals", amount(firms[1])});
  answer.facts.push_back({"Unserved", amount_text(result.unserved, result.unserved_share)});
  const auto add_table = [&](const std::vector<TextRow>& rows, std::size_t all,
                             std::string_view noun) {
    answer.details += "\n" + table_lines(rows, "rrrl");
    if (all <= kShown) return;
    answer.details += fmt::format("  and {}; --json and -o list all\n",
                                  io::counted(static_cast<std::int64_t>(all - kShown), noun));
  };
  const std::vector<Total> brands = brand_totals(outlets.all.brands, result);
  std::vector<TextRow> rows = {{"Has", "Share", "Outlets", "Brand"}};
  for (const Total& brand : std::span(brands).first(std::min(kShown, brands.size()))) {
    rows.push_back({weight_text(brand.weight), share_text(brand.share),
                    io::grouped(std::to_string(brand.outlets)), io::quoted(brand.name)});
  }
  if (!brands.empty()) add_table(rows, brands.size(), "more brand");
  rows = {{"Has", "Share", "Mean trip", "Outlet"}};
  for (const std::size_t k : std::span(ranking).first(std::min(kShown, ranking.size()))) {
    const auto& [weight, share, mean_travel] = result.outlets[k];
    rows.push_back({weight_text(weight), share_text(share),
                    mean_travel ? journeys.cost_text(*mean_travel, plane) : "", outlets.text(k)});
  }
  add_table(rows, ranking.size(), "more outlet");
}

void draw_shares(Answer& answer, const Outlets& outlets, const SharesResult& result,
                 const Journeys& journeys, const std::vector<std::size_t>& ranking,
                 const std::array<Total, 2>& firms) {
  const bool has_firms = outlets.has_firms();
  for (const std::size_t k : ranking) {
    const std::optional<Point>& at = outlets.all.places[k].at;
    Json properties = Json::object({{"rank", answer.features.size() + 1}})
                          .extend(outlet_json(outlets, result, k, answer.market->plane));
    outlets.listing(k).first->add_columns(properties, outlets.listing(k).second);
    answer.features.push_back({!has_firms          ? "outlet"
                               : outlets.is_own(k) ? "own_outlet"
                                                   : "rival_outlet",
                               at ? io::Shape::point(*at) : io::Shape(), std::move(properties)});
  }
  OpenOutlets open;
  for (std::size_t k = 0; k < outlets.all.size(); ++k) {
    answer.outlets.push_back(
        {has_firms && !outlets.is_own(k) ? Side::kFollower : Side::kLeader, outlets.text(k)});
    open.positions.push_back(outlets.all.places[k].at.value_or(Point()));
    open.street_roles.emplace_back(!has_firms          ? "served_street"
                                   : outlets.is_own(k) ? "own_street"
                                                       : "rival_street");
  }
  answer.parties = {
      Party{"", "an outlet", "Customers who are served"}, Party{},
      Party{
          "", "no outlet",
          result.unserved.units > 0 || journeys.limit ? "Customers with no outlet in reach" : ""}};
  if (has_firms) {
    answer.parties[0] = {"You", "you", "Your customers", firms[0].share};
    answer.parties[1] = {"Rivals", "a rival", "The rivals' customers", firms[1].share};
  }
  set_customer_outlets(answer, result.outlet_today);
  answer.overlays = ground_overlays(std::move(open), outlets.all.size(), journeys);
}

Answer run_shares(Request& request) {
  if (!request.has(kOutlets) && !request.has(kOwn) && !request.has(kRivals)) {
    io::refuse("shares needs the outlets. Give --outlets FILE, or --own FILE and --rivals FILE.");
  }
  Answer answer;
  answer.market = request.market();
  const io::Dataset& market = *answer.market;
  const Journeys journeys = Journeys::read(request, market);
  const Outlets outlets(request, market, journeys);
  const SharesResult result = request.timed([&] {
    return market_shares(market.customers.customers(), outlets.all.places, journeys.travel(),
                         request.run_options());
  });
  std::vector<Point> positions;
  std::array<Total, 2> firms;
  for (std::size_t k = 0; k < outlets.all.size(); ++k) {
    positions.push_back(outlets.all.places[k].at.value_or(Point()));
    firms[outlets.is_own(k) ? 0 : 1].add(result.outlets[k], result.total_weight);
  }
  if (journeys.roads) journeys.roads->warn(request, market, positions);

  Json& json = answer.document = io::market_json(result, market);
  journeys.add_to(json);
  json["unserved"] = result.unserved;
  json["unserved_share"] = result.unserved_share;
  if (!outlets.all.brands.empty())
    json["brands"] = brands_json(brand_totals(outlets.all.brands, result));
  std::vector<std::size_t> order = outlets.in_file_order();
  Json& listed = json["outlets"] = Json::array();
  for (const std::size_t k : order) {
    Json& item = listed.push_back(outlet_json(outlets, result, k, market.plane));
    outlets.listing(k).first->add_columns(item["columns"] = Json::object(),
                                          outlets.listing(k).second);
  }
  add_reading_options(json, request);
  std::ranges::stable_sort(order, std::greater(),
                           [&](std::size_t k) { return result.outlets[k].weight.units; });
  describe_shares(answer, outlets, result, journeys, order, firms);
  draw_shares(answer, outlets, result, journeys, order, firms);
  return answer;
}

Verdict check_shares(const Saved& saved, const io::Dataset& market, const Request& request) {
  const Request reading = with_saved_options(request, saved);
  const Journeys journeys = Journeys::recall(saved, reading, market);
  std::vector<Saved> items = saved["outlets"].items();
  std::stable_partition(items.begin(), items.end(),
                        [](const Saved& item) { return item.has("own") && item["own"].flag(); });
  PlaceList outlets;
  SharesResult result = {io::saved_totals(saved),          {}, saved["unserved"].weight(),
                         saved["unserved_share"].number(), {}, {}};
  for (const Saved& item : items) {
    Place& place = outlets.places.emplace_back();
    if (item.has("x") || !journeys.costs) place.at = item.point();
    if (journeys.costs) {
      place.key = saved_key(item["id"], *journeys.costs);
      outlets.ids.push_back(item["id"].text());
    }
    if (saved.has("brands")) outlets.brands.push_back(item["brand"].text());
    result.outlets.push_back(
        {item["weight"].weight(), item["share"].number(),
         item.has("mean_travel") ? std::optional(item["mean_travel"].number()) : std::nullopt});
  }
  const Option& file = request.has(kOwn) ? kOwn : request.has(kRivals) ? kRivals : kOutlets;
  if (request.has(file) && Outlets(reading, market, journeys).all.compact_json().compact() !=
                               outlets.compact_json().compact()) {
    return rejection("The result is not for the outlets that are given.");
  }
  Verdict verdict = verify(market.customers.customers(), outlets.places, journeys.travel(), result,
                           request.run_options());
  if (verdict.accepted && saved.has("brands")) {
    // Saved weights have lost their common exponent.
    const int exponent = std::ranges::min(result.outlets, {}, [](auto& outlet) {
                           return outlet.weight.exponent;
                         }).weight.exponent;
    for (OutletShare& outlet : result.outlets) {
      for (Weight& weight = outlet.weight; weight.exponent > exponent; --weight.exponent)
        weight.units *= 10;
    }
    const Json sums = brands_json(brand_totals(outlets.brands, result));
    const std::vector<Saved> brands = saved["brands"].items();
    const auto is_sum = [](const Saved& brand, const Json& sum) {
      return brand["brand"].text() == sum.find("brand")->text() &&
             brand["weight"].weight() == io::weight_of(sum) &&
             brand["outlets"].number() == io::number_at(sum, "outlets") &&
             brand["share"].number() == io::number_at(sum, "share");
    };
    if (!std::ranges::equal(brands, sums.items(), is_sum))
      return rejection("The brands' figures are not the sums of their outlets'.");
    verdict.checked.emplace_back("Each brand has the sum of its outlets.");
  }
  return with_coordinates(with_source(verdict, "outlets", file, request), items, market.plane);
}

}  // namespace

extern const Question kShares = {
    .kind = "shares",
    .command = "shares",
    .purpose = "Which outlet has which customers today?",
    .examples =
        "standoff shares towns.csv --outlets shops.csv --max-travel 2km\n"
        "standoff shares towns.csv --outlets shops.csv --brand CVS --roads city.osm.pbf -o "
        "today.html",
    .options = market_options(),
    .run = run_shares,
    .check = check_shares,
    .format = 2};

}  // namespace standoff::questions
