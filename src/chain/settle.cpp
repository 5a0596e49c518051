#include "chain/settle.h"

#include "exact/decimal.h"
#include "solve/finish/printable.h"

namespace standoff::chain {
namespace {

/// A site that is allowed and takes the best weight.
Anchor attained(const Market& market, const Hunt& hunt) {
  const Best& best = hunt.best;
  if (!best.inwards) return Anchor(best.site);
  const auto works = [&](const Anchor& site) {
    hunt.work.check();
    return hunt.limits.allows(site) && hunt.discs.mass_at(hunt.discs.all(), site) == best.mass;
  };
  const Vec2 from = to_double(best.site);
  const double far = length(from - market.box().least) + market.box().diagonal();
  constexpr double kWidest = 0x1p1000;  // Keeps the first step a finite double. Any step is right.
  const double scale = std::clamp(far / length(to_double(*best.inwards)), 1 / kWidest, kWidest);
  mpq_class step = std::ldexp(1.0, std::ilogb(scale));
  // Doubles span 2^2100, and a step can be a product of a few of their ratios.
  constexpr int kMostTries = 10'000;
  for (int tries = 0; tries < kMostTries; ++tries, step /= 4) {
    Anchor site(best.site + Real(step) * *best.inwards);
    if (!works(site)) continue;
    Anchor nearer(best.site + Real(mpq_class(step / 2)) * *best.inwards);
    return works(nearer) ? nearer : site;
  }
  throw InternalError("no site next to the best place takes its weight");
}

/// A printable site near `site` in all of the same discs.
std::optional<Printed> printable(const Market& market, const RealVec& site, std::span<Disc> taken,
                                 const Hunt& hunt) {
  std::optional<Printed> found;
  const auto accept = [&](const Printed& candidate) {
    const Anchor place(candidate.site);
    const auto lost = std::ranges::find_if_not(
        taken, [&](const Disc& disc) { return hunt.discs.holds(disc, place); });
    if (lost != taken.end()) {
      std::rotate(taken.begin(), lost, lost + 1);  // It is likely to refuse the next one too.
      return false;
    }
    if (hunt.limits.allows(place)) found = candidate;
    return found.has_value();
  };
  const Outlets& outlets = hunt.discs.outlets();
  const double gap = outlets.size() == 0
                         ? 0
                         : sqrt(outlets.squared_distance(outlets.nearest(site), site)).to_double();
  constexpr double kCoarsest = 0.125;  // Tuned: the part of that gap by which rounding may move it.
  const auto try_spacing = [&](const mpq_class& step) {
    hunt.work.check();
    for (const double dx : {0, 1, -1}) {
      for (const double dy : {0, 1, -1}) {
        if (accept(printed_on(market, site + Real(step) * RealVec{dx, dy}, step))) return true;
      }
    }
    return false;
  };
  each_spacing(market, site, gap > 0 ? gap * kCoarsest : market.scale().get_d(), try_spacing);
  return found;
}

}  // namespace

Site settle(const Market& market, const Hunt& hunt) {
  assert(hunt.best.mass >= 0);
  hunt.work.report("placing the site");
  const Best& best = hunt.best;
  const Anchor site = attained(market, hunt);
  std::vector<Disc> taken =
      hunt.discs.all().those([&](const Disc& disc) { return hunt.discs.holds(disc, site); });
  Mass mass = 0;
  for (const Disc& disc : taken) mass += disc.mass;
  if (mass != best.mass) throw InternalError("the best site does not take the weight found");

  std::optional<Printed> shown;
  if (!best.listed && !best.isolated) shown = printable(market, site.exact, taken, hunt);
  return shown ? market.site(shown->point, mass) : site_at(market, site.exact, mass);
}

ChainSite describe(const Market& market, const Discs& discs, const Site& site) {
  const Outlets& outlets = discs.outlets();
  const Anchor place(market.to_plane(site));
  ChainSite result;
  static_cast<Site&>(result) = site;
  const std::uint32_t nearest = outlets.nearest(place.exact);
  result.nearest_outlet = outlets.listed(nearest);
  result.nearest_distance =
      market.to_user({sqrt(outlets.squared_distance(nearest, place.exact)), 0}).x;

  std::vector<Mass> lost(outlets.size());
  Mass unserved = 0;
  for (const std::uint32_t row : discs.rows_holding(place)) {
    const Disc disc = discs.all()[row];
    (disc.is_closed() ? unserved : lost[disc.owner]) += disc.mass;
  }
  result.from_unserved = market.weight(unserved);
  for (std::size_t k = 0; k < lost.size(); ++k) {
    if (lost[k] > 0) result.losses.push_back({outlets.listed(k), market.weight(lost[k])});
  }
  std::ranges::stable_sort(result.losses, std::greater(),
                           [](const OutletLoss& loss) { return loss.weight.units; });
  return result;
}

}  // namespace standoff::chain
