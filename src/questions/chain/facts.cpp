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
  return text;
}

}  // namespace

void describe_chain(Answer& answer, const ChainResult& result, const ChainData& chain,
                    const io::Dataset& market, int sites_asked_for) {
  const io::Plane& plane = market.plane;
  answer.headline = "No site is allowed, so the rival cannot open.";
  answer.facts = {market_fact(result, market),
                  {"Chain", io::counted(std::ssize(chain.outlets), "outlet"), true},
                  {"Rule", rule_text(result, chain, plane), true}};
  if (result.sites.empty()) return;

  const ChainSite& best = result.sites[0];
  const std::string place = place_text(best, chain, plane);
  answer.headline = best.weight.units == 0
                        ? fmt::format("No allowed site takes anything. One such site is {}.", place)
                        : fmt::format("The rival's best site takes {} of the market, at {}.",
                                      share_text(best.share), place);
  answer.facts.push_back({"Rival takes", amount_text(best.weight, best.share)});
  add_losses(answer.facts, best, chain);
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
