// The loss at each of many sites. Sites that are close together share a fold.

#include <algorithm>
#include <numeric>

#include "market/allowed.h"
#include "market/condensed.h"
#include "solve/cutting/lens.h"
#include "solve/finish/follower.h"

namespace standoff {
namespace {

/// Gets a site's position in its list, the site, its best reply and a view that speaks for it.
using Visit = std::function<void(std::size_t, const RealVec&, const Lens::Answer&, Work&)>;

class Survey {
 public:
  Survey(const Market& market, const Game& game, std::span<const Point> sites, Visit visit)
      : market_(market), game_(game), sites_(sites), visit_(std::move(visit)) {}

  void run(Work& work) const {
    std::vector<std::size_t> order(sites_.size());
    std::iota(order.begin(), order.end(), 0);
    std::vector<Group> groups;
    divide(order, groups);
    // Each group has a thread to itself, unless there are too few to go round.
    const std::size_t batch = groups.size() > 1 ? 2 * work.threads() : 1;
    for (std::size_t first = 0; first < groups.size(); first += batch) {
      work.report("trying the sites", static_cast<double>(first) / std::ssize(groups));
      std::vector<Counts> counts(std::min(batch, groups.size() - first));
      work.parallel(counts.size(), [&](std::size_t k) {
        Work alone({.threads = 1});
        Lens lens(game_);
        descend(groups[first + k], lens, groups.size() > 1 ? alone : work);
        counts[k] = alone.counts();
      });
      for (const Counts& part : counts) {
        for (const auto& [name, amount] : part) work.count(name.c_str(), amount);
      }
    }
  }

 private:
  using Group = std::span<std::size_t>;

  [[nodiscard]] Box box_of(Group group) const {
    const RoughPlane rough(market_);
    Box box = {rough(sites_[group[0]]), rough(sites_[group[0]])};
    for (const std::size_t index : group) {
      const Vec2 at = rough(sites_[index]);
      box = {{std::min(box.least.x, at.x), std::min(box.least.y, at.y)},
             {std::max(box.greatest.x, at.x), std::max(box.greatest.y, at.y)}};
    }
    return box;
  }

  [[nodiscard]] std::array<Group, 2> halves(Group group) const {
    const Box box = box_of(group);
    const Vec2 size = box.greatest - box.least;
    const auto key = [&](std::size_t index) {
      return std::pair(size.x > size.y ? sites_[index].x : sites_[index].y, index);
    };
    std::ranges::nth_element(group, group.begin() + std::ssize(group) / 2, {}, key);
    return {group.first(group.size() / 2), group.subspan(group.size() / 2)};
  }

  void divide(Group group, std::vector<Group>& groups) const {
    constexpr std::size_t kLargestGroup = 256;
    if (group.size() <= kLargestGroup) return groups.push_back(group);
    for (const Group half : halves(group)) divide(half, groups);
  }

  void descend(Group group, Lens& lens, Work& work) const {
    constexpr std::size_t kWorthFolding = 3000;
    constexpr std::size_t kWorthSharing = 4;
    const Box box = box_of(group);
    const double reach = 0.6 * box.diagonal() + game_.box.diagonal() / 0x1p14;
    const View& view = lens.innermost();
    const bool is_folded = view.size() > kWorthFolding && group.size() >= kWorthSharing &&
                           reach < std::min(view.reach / 1.7, game_.box.diagonal() / 8) &&
                           lens.focus(vec_cast<Real>(0.5 * (box.least + box.greatest)), reach,
                                      std::nullopt, 0.5, work);
    if (group.size() > 1) {
      for (const Group half : halves(group)) descend(half, lens, work);
    } else {
      const RealVec site = market_.to_plane(sites_[group[0]]);
      visit_(group[0], site, lens.evaluate(site, Aim(game_, site), work), work);
      work.check();
    }
    if (is_folded) lens.widen();
  }

  const Market& market_;
  const Game& game_;
  const std::span<const Point> sites_;
  const Visit visit_;
};

}  // namespace

Ranking rank(const Customers& customers, std::span<const Point> sites, const Options& options) {
  Work work(options);
  check_points(sites, "site");
  const Market market(customers, work);
  const Condensed games(market);
  const Game game = games.game(options.min_distance);
  Ranking ranking = {market.totals(), options.min_distance + 0.0, {}, {}};
  ranking.sites.resize(sites.size());
  const auto record = [&](std::size_t index, const RealVec& site, const Lens::Answer& answer,
                          Work& own) {
    ranking.sites[index] = {market.site(sites[index], game.total - answer.reply.loss), index, 1,
                            place_follower(market, *answer.view, site, answer.reply, own)};
  };
  Survey(market, game, sites, record).run(work);

  const auto kept = [](const RankedSite& site) { return site.weight.units; };
  std::ranges::stable_sort(ranking.sites, std::greater(), kept);
  for (std::size_t k = 1; k < sites.size(); ++k) {
    const RankedSite& previous = ranking.sites[k - 1];
    ranking.sites[k].rank = kept(ranking.sites[k]) == kept(previous) ? previous.rank : k + 1;
  }
  ranking.counts = work.counts();
  return ranking;
}

std::vector<Weight> tukey_depth(const Customers& customers, std::span<const Point> points,
                                const Options& options) {
  Work work(options);
  const Market market(customers, work);
  if (points.empty()) return {};
  check_points(points, "site");
  const Condensed games(market);
  const Game game = games.game(0);
  std::vector<Weight> depths(points.size());
  const auto record = [&](std::size_t index, const RealVec&, const Lens::Answer& answer, Work&) {
    depths[index] = market.weight(game.total - answer.reply.loss);
  };
  Survey(market, game, points, record).run(work);
  return depths;
}

}  // namespace standoff
