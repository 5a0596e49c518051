#include "report/chain.h"
#include "report/summary.h"

namespace standoff::report {
namespace {

std::string place_text(const ChainSite& site, const io::ChainData& chain, const io::Plane& plane) {
  const std::string position = site_text(site, plane);
  return site.listed ? row_text("site", chain.site_columns, *site.listed) + ", " + position
                     : position;
}

std::string rule_text(const ChainResult& result, const io::ChainData& chain,
                      const io::Plane& plane) {
  std::string text = result.min_distance > 0
                         ? fmt::format("at least {} from every outlet",
                                       distance_text(result.min_distance, plane, kAllDigits))
                         : "as close to an outlet as it likes";
  if (chain.within) text += ", within the zone";
  if (chain.among) text += ", among " + io::counted(std::ssize(*chain.among), "listed site");
  return "the rival opens " + text;
}

std::string loss_details(const ChainSite& site, const io::ChainData& chain) {
  constexpr std::size_t kShown = 8;
  std::string text;
  for (std::size_t i = 0; i < std::min(site.losses.size(), kShown); ++i) {
    const auto& [outlet, weight] = site.losses[i];
    text += detail(i == 0 ? "Taken from" : "",
                   row_text("outlet", chain.outlet_columns, outlet) + ": " + weight_text(weight));
  }
  if (site.losses.size() > kShown) {
    text += detail("", fmt::format("and {} more; --json lists all", site.losses.size() - kShown));
  }
  return text;
}

std::string ranking_text(const ChainResult& result, const io::ChainData& chain,
                         const io::Plane& plane, int asked_for) {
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

std::string chain_summary(const ChainResult& result, const io::ChainData& chain,
                          const io::Dataset& market, int sites_asked_for) {
  const io::Plane& plane = market.plane;
  const std::string question = market_detail(result, market) +
                               detail("Chain", io::counted(std::ssize(chain.outlets), "outlet")) +
                               detail("Rule", rule_text(result, chain, plane));
  if (result.sites.empty()) return "No site is allowed, so the rival cannot open.\n\n" + question;

  const ChainSite& best = result.sites[0];
  const std::string place = place_text(best, chain, plane);
  std::string text =
      best.weight.units == 0
          ? fmt::format("No allowed site takes anything. One such site is {}.\n\n", place)
          : fmt::format("The rival's best site takes {} of the market, at {}.\n\n",
                        share_text(best.share), place);
  text += question + detail("Rival takes", amount_text(best.weight, best.share)) +
          loss_details(best, chain);
  text +=
      detail("Nearest", fmt::format("{}, {} away",
                                    row_text("outlet", chain.outlet_columns, best.nearest_outlet),
                                    distance_text(best.nearest_distance, plane)));
  if (sites_asked_for > 1) text += ranking_text(result, chain, plane, sites_asked_for);
  if (std::ranges::any_of(result.sites, &Site::rounded)) {
    text +=
        "\nWarning: a site marked \"about\" has no room for a printable position. As rounded, it "
        "may\ntake less or not be allowed; --json gives the exact one.\n";
  }
  return text;
}

}  // namespace standoff::report
