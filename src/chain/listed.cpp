#include "chain/listed.h"

namespace standoff::chain {
namespace {

void offer(const ListedSite& site, Mass mass, Hunt& hunt) {
  const Best& best = hunt.best;
  const bool is_better = mass > best.mass || (mass == best.mass && site.index < best.listed);
  if (is_better && hunt.limits.allows(site.place)) {
    hunt.best = {.mass = mass, .site = site.place.exact, .listed = site.index};
  }
}

Window probe_around(std::span<const ListedSite> sites, const Discs& discs) {
  Bounds bounds;
  for (const ListedSite& site : sites) bounds.add(site.place.approx, site.place.error);
  return discs.probe(Window::around(bounds));
}

void visit(std::span<ListedSite> sites, const Remainder& rest, Remainders& remainders, Hunt& hunt) {
  hunt.work.report("searching the listed sites");
  hunt.work.count("cells");
  if (sites.size() == 1 || rest.discs->size() == 0) {
    for (const ListedSite& site : sites) {
      offer(site, rest.base + hunt.discs.mass_at(*rest.discs, site.place), hunt);
    }
    return;
  }
  const Vec2 extent = probe_around(sites, hunt.discs).half();
  const std::size_t middle = sites.size() / 2;
  std::ranges::nth_element(sites, sites.begin() + middle, {}, [&](const ListedSite& site) {
    return extent.x > extent.y ? site.place.approx.x : site.place.approx.y;
  });
  const std::array halves = {sites.first(middle), sites.subspan(middle)};
  const std::array probes = {probe_around(halves[0], hunt.discs),
                             probe_around(halves[1], hunt.discs)};
  const std::array covers = rest.covers(probes);
  const std::size_t first = covers[1].possible > covers[0].possible ? 1 : 0;
  for (const std::size_t k : {first, 1 - first}) {
    if (covers[k].possible < hunt.best.mass) return;
    visit(halves[k], remainders.narrow(rest, probes[k], covers[k]), remainders, hunt);
  }
}

}  // namespace

void try_each_site(std::span<ListedSite> sites, Hunt& hunt) {
  double done = 0;
  for (const ListedSite& site : sites) {
    hunt.work.report("trying each listed site", done++ / static_cast<double>(sites.size()));
    offer(site, hunt.discs.mass_at(hunt.discs.all(), site.place), hunt);
  }
}

void search_sites(std::span<ListedSite> sites, Hunt& hunt) {
  Remainders remainders;
  if (!sites.empty()) visit(sites, {&hunt.discs.all()}, remainders, hunt);
}

}  // namespace standoff::chain
