#include "explore/score.h"

#include "report/map/geometry.h"
#include "report/map/words.h"
#include "report/summary.h"

namespace standoff::explore {
namespace {

using io::Json;
using report::Answer;
using report::weight_text;

/// Exactly. Both are weights of one market, so their units fit at the finer exponent.
Weight minus(Weight a, Weight b) {
  if (a.units == 0) a.exponent = b.exponent;
  if (b.units == 0) b.exponent = a.exponent;
  for (; a.exponent > b.exponent; --a.exponent) a.units *= 10;
  for (; b.exponent > a.exponent; --b.exponent) b.units *= 10;
  return {a.units - b.units, a.exponent};
}

Weight size_of(Weight weight) { return {std::abs(weight.units), weight.exponent}; }

Weight weight_of_side(const Answer& answer, std::string_view side) {
  return io::weight_of(*answer.document.find(side)).value();
}

/// One against one is always proven, so its guarantee and its bound are what the user keeps.
Weight figure(const Answer& answer, std::string_view key) {
  const Json* found = answer.document.find(key);
  return found != nullptr ? Weight::parse(found->text()).value() : weight_of_side(answer, "leader");
}

std::string amount(const Answer& answer, Weight weight) {
  return report::amount_text(weight, weight.value() / figure(answer, "total_weight").value());
}

bool is_reply_proven(const Answer& answer) {
  return figure(answer, "guarantee") == weight_of_side(answer, "leader");
}

}  // namespace

bool is_finished(const Answer& answer) {
  const Json* status = answer.document.find("status");
  return status == nullptr || status->text() != "time_limit";
}

Json score_json(const Answer& answer) {
  const Weight kept = figure(answer, "guarantee");
  const bool is_proven = is_reply_proven(answer);
  std::string remark;
  if (answer.find("own_outlet") != nullptr) {
    const Weight gain = minus(kept, figure(answer, "today"));
    remark = gain.units == 0 ? "That is what you have today. "
                             : fmt::format("That is {} {} than today. ", weight_text(size_of(gain)),
                                           gain.units > 0 ? "more" : "less");
  }
  const Weight taken = weight_of_side(answer, "follower");
  const std::string loss = taken.units == 0 ? "nothing" : weight_text(taken);
  remark += is_proven ? fmt::format("At best, the rival takes {} from you.", loss)
                      : fmt::format("The rival's best reply so far takes {} from you.", loss);
  return Json::object({{"headline", fmt::format("You keep {}{}", is_proven ? "" : "at least ",
                                                amount(answer, kept))},
                       {"remark", remark}});
}

Json sites_json(const Answer& answer, std::string_view roles,
                const report::map::PageTransform& transform, bool described) {
  Json sites = Json::array();
  for (const report::Feature& feature : answer.features) {
    if (feature.shape.empty() || !io::listed(feature.role, roles)) continue;
    const Point at = report::map::extent(feature.shape).low;
    const Point shown = transform(at);
    Json& site = sites.push_back(Json::object(
        {{"page", Json::array({shown.x, shown.y})}, {"plane", Json::array({at.x, at.y})}}));
    if (!described) continue;
    site["name"] = report::map::own_name(feature.properties);
    site["weight"] = weight_text(io::weight_of(feature.properties).value_or(Weight()));
  }
  return sites;
}

std::string best_text(const Answer& best) {
  const Weight kept = figure(best, "guarantee");
  const Weight bound = figure(best, "bound");
  if (kept == bound)
    return fmt::format("The best plan keeps {}. That is proven.", amount(best, kept));
  return fmt::format("The best plan found keeps at least {}. No plan can be sure of more than {}.",
                     amount(best, kept), weight_text(bound));
}

std::string shortfall_text(const Answer& choice, const Answer& best) {
  const Weight gap = minus(figure(best, "guarantee"), figure(choice, "guarantee"));
  const bool is_proven = is_reply_proven(choice) && is_reply_proven(best);
  const std::string opening = is_proven ? "Your own choice keeps" : "Your own choice is sure of";
  if (gap.units == 0) return opening + " just as much.";
  return fmt::format(
      "{} {} {}: {} of the market.", opening, weight_text(size_of(gap)),
      gap.units > 0 ? "less" : "more",
      report::share_text(size_of(gap).value() / figure(best, "total_weight").value()));
}

}  // namespace standoff::explore
