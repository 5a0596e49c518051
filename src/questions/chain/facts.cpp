#include <cmath>

#include "questions/chain/chain.h"
#include "report/summary.h"

namespace standoff::questions {
namespace {

using namespace report;

std::string place_text(const ChainSite& site, const ChainData& chain, const io::Plane& plane) {
  const std::string position = site_text(site, plane);
  return site.listed ? row_text("site", chain.site_columns, *site.listed) + ", " + position
                     : position;
}

std::string rule_text(const ChainResult& result, const ChainData& chain, const io::Plane& plane) {
  std::string text = result.min_distance > 0
                         ? fmt::format("at least {} from every outlet",
                                       distance_text(result.min_distance, plane, kAllDigits))
                         : "as close to an outlet as it likes";
  if (chain.within) text += ", within the zone";
  if (chain.among) text += ", among " + io::counted(std::ssize(*chain.among), "listed site");
  return "the rival opens " + text;
}

void add_losses(std::vector<Fact>& facts, const ChainSite& site, const ChainData& chain) {
  constexpr std::size_t kShown = 8;
  for (std::size_t i = 0; i < std::min(site.losses.size(), kShown); ++i) {
    const auto& [outlet, weight] = site.losses[i];
    facts.push_back({i == 0 ? "Taken from" : "", row_text("outlet", chain.outlet_columns, outlet) +
                                                     ": " + weight_text(weight)});
  }
  if (site.losses.size() > kShown) {
    facts.push_back(
        {"", fmt::format("and {} more; --json lists all", site.losses.size() - kShown)});
  }
}

std::string ranking_text(const ChainResult& result, const ChainData& chain, const io::Plane& plane,
                         int asked_for) {
  std::string text = "\nThe best sites, each if it alone opens";
  if (result.apart > 0)
    text += ", at least " + distance_text(result.apart, plane, kAllDigits) + " apart";
  text += ":\n";
  for (std::size_t i = 0; i < result.sites.size(); ++i) {
    const ChainSite& site = result.sites[i];
    text += fmt::format("{:>4}. {} at {}\n", i + 1, amount_text(site.weight, site.share),
                        place_text(site, chain, plane));
  }
  if (std::ssize(result.sites) < asked_for) text += "No further allowed site takes anything.\n";
  return text + "To choose several sites that open together, use standoff plan.\n";
}

/// A customer's weight, and how far it goes.
struct Trip {
  double length;
  double weight;
};

double median_length(std::vector<Trip> trips) {
  std::ranges::sort(trips, {}, &Trip::length);
  double rest = 0;
  for (const Trip& trip : trips) rest += trip.weight / 2;
  return std::ranges::find_if(trips, [&](const Trip& trip) { return (rest -= trip.weight) <= 0; })
      ->length;
}

/// A site on the edge of a chain's area wins everyone beyond it, however far. This is only advice,
/// so it is worked out in doubles from a sample.
void warn_of_long_trips(Answer& answer, Point site, const ChainData& chain,
                        const io::Dataset& market) {
  // Tuned: the sample's size and cost, the fewest of it that have a meaningful median, and how many
  // times the market's usual trip is absurd.
  constexpr std::size_t kSample = 4000, kMostDistances = 20'000'000, kFewest = 20;
  constexpr double kAbsurd = 3;
  const io::Layer& customers = market.customers;
  const std::size_t size = customers.size();
  const std::size_t stride =
      1 + std::max(size / kSample, size * chain.outlets.size() / kMostDistances);
  std::vector<Trip> today;
  std::vector<Trip> to_site;
  for (std::size_t i = 0; i < size; i += stride) {
    const Point home = customers.position(i);
    const auto squared = [&](Point at) {
      return std::pow(at.x - home.x, 2) + std::pow(at.y - home.y, 2);
    };
    const double weight = customers.weight(i);
    if (weight == 0) continue;
    const double nearest = squared(std::ranges::min(chain.outlets, {}, squared));
    today.push_back({std::sqrt(nearest), weight});
    if (squared(site) < nearest) to_site.push_back({std::sqrt(squared(site)), weight});
  }
  if (to_site.size() < kFewest) return;
  const double usual = median_length(today);
  const double won = median_length(to_site);
  if (usual == 0 || won < kAbsurd * usual) return;
  constexpr int kDigits = 2;
  answer.warnings.push_back(fmt::format(
      "Warning: half of this site's customers would travel over {} to it, where half of "
      "the\nmarket "
      "has an outlet within {}. Set the longest trip with --max-travel D.",
      distance_text(won, market.plane, kDigits), distance_text(usual, market.plane, kDigits)));
}

}  // namespace

void describe_chain(Answer& answer, const ChainResult& result, const ChainData& chain,
                    const io::Dataset& market, int sites_asked_for) {
  const io::Plane& plane = market.plane;
  answer.headline = "No site is allowed, so the rival cannot open.";
  answer.facts = {market_fact(result, market),
                  {"Chain", io::counted(std::ssize(chain.outlets), "outlet"), true},
                  {"Rule", rule_text(result, chain, plane), true}};
  if (chain.max_travel) {
    answer.facts.push_back(
        {"Travel", "customers go at most " + distance_text(*chain.max_travel, plane, kAllDigits),
         true});
  }
  if (result.sites.empty()) return;

  const ChainSite& best = result.sites[0];
  const std::string place = place_text(best, chain, plane);
  answer.headline = best.weight.units == 0
                        ? fmt::format("No allowed site takes anything. One such site is {}.", place)
                        : fmt::format("The rival's best site takes {} of the market, at {}.",
                                      share_text(best.share), place);
  answer.facts.push_back({"Rival takes", amount_text(best.weight, best.share)});
  add_losses(answer.facts, best, chain);
  if (best.from_unserved.units > 0) {
    answer.facts.push_back({"Newly served", weight_text(best.from_unserved) +
                                                ", with no outlet within the travel limit"});
  }
  if (!chain.max_travel) warn_of_long_trips(answer, {best.x, best.y}, chain, market);
  answer.facts.push_back(
      {"Nearest",
       fmt::format("{}, {} away", row_text("outlet", chain.outlet_columns, best.nearest_outlet),
                   distance_text(best.nearest_distance, plane))});
  if (sites_asked_for > 1) answer.details = ranking_text(result, chain, plane, sites_asked_for);
  if (std::ranges::any_of(result.sites, &Site::rounded)) {
    answer.warnings.emplace_back(
        "Warning: a site marked \"about\" has no room for a printable position. As rounded, it "
        "may\ntake less or not be allowed; --json gives the exact one.");
  }
}

}  // namespace standoff::questions
