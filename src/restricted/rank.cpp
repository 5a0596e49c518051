// The loss at each of many sites. Sites that are close together share a reduction.

#include "restricted/rank.h"

#include <algorithm>
#include <numeric>

#include "market/allowed.h"
#include "market/condensed.h"
#include "reply/reduce.h"
#include "solve/cutting/reduction_stack.h"
#include "solve/finish/follower.h"

namespace standoff {
namespace {

/// Gets a site's position in its list, the site, its best reply and a problem that is valid for it.
using Visit =
    std::function<void(std::size_t, const RealVec&, const ReductionStack::Answer&, Work&)>;

class BatchEvaluator {
 public:
  BatchEvaluator(const Market& market, const Instance& instance, std::span<const Point> sites,
                 Visit visit)
      : market_(market), instance_(instance), sites_(sites), visit_(std::move(visit)) {}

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
        ReductionStack stack(instance_);
        descend(groups[first + k], stack, groups.size() > 1 ? alone : work);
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
    const ApproxPlane approx(market_);
    Box box = {approx(sites_[group[0]]), approx(sites_[group[0]])};
    for (const std::size_t index : group) {
      const Vec2 at = approx(sites_[index]);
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
    constexpr std::size_t kLargestGroup = 256;  // Tuned: the work of one thread between reports.
    if (group.size() <= kLargestGroup) return groups.push_back(group);
    for (const Group half : halves(group)) divide(half, groups);
  }

  void descend(Group group, ReductionStack& stack, Work& work) const {
    // Tuned: a reduction pays for this many customers and sites, if its reach is this many times
    // less than the last one's and than the market's diagonal.
    constexpr std::size_t kWorthReducing = 3000, kWorthSharing = 4;
    constexpr double kLessThanLast = 1.7, kLessThanMarket = 8;
    // Its reach is a little over half of the group's diagonal, which leaves each site the room that
    // `evaluate` asks for, plus a part of the market's diagonal for sites that coincide.
    constexpr double kOfGroup = 0.6, kOfMarket = 0x1p-14;
    const Box box = box_of(group);
    const double reach = kOfGroup * box.diagonal() + kOfMarket * instance_.box.diagonal();
    const ReducedProblem& problem = stack.innermost();
    const bool is_reduced = problem.size() > kWorthReducing && group.size() >= kWorthSharing &&
                            reach < std::min(problem.reach / kLessThanLast,
                                             instance_.box.diagonal() / kLessThanMarket) &&
                            stack.reduce_around(vec_cast<Real>(0.5 * (box.least + box.greatest)),
                                                reach, std::nullopt, kWorthKeeping, work);
    if (group.size() > 1) {
      for (const Group half : halves(group)) descend(half, stack, work);
    } else {
      const RealVec site = market_.to_plane(sites_[group[0]]);
      visit_(group[0], site, stack.evaluate(site, ApproxSite(instance_, site), work), work);
      work.check();
    }
    if (is_reduced) stack.pop();
  }

  const Market& market_;
  const Instance& instance_;
  const std::span<const Point> sites_;
  const Visit visit_;
};

}  // namespace

Ranking rank(const Customers& customers, std::span<const Point> sites, const Options& options) {
  Work work(options);
  check_points(sites, "site");
  const Market market(customers, work);
  const Condensed instances(market);
  const Instance instance = instances.instance(options.min_distance);
  Ranking ranking = {market.totals(), options.min_distance + 0.0, {}, {}};
  ranking.sites.resize(sites.size());
  const auto record = [&](std::size_t index, const RealVec& site,
                          const ReductionStack::Answer& answer, Work& own) {
    ranking.sites[index] = {market.site(sites[index], instance.total - answer.reply.loss), index, 1,
                            place_follower(market, *answer.problem, site, answer.reply, own)};
  };
  BatchEvaluator(market, instance, sites, record).run(work);

  const auto kept = [](const RankedSite& site) { return site.weight.units; };
  std::ranges::stable_sort(ranking.sites, std::greater(), kept);
  for (std::size_t k = 1; k < sites.size(); ++k) {
    const RankedSite& previous = ranking.sites[k - 1];
    ranking.sites[k].rank = kept(ranking.sites[k]) == kept(previous) ? previous.rank : k + 1;
  }
  ranking.counts = work.counts();
  return ranking;
}

std::vector<Mass> losses_at(const Market& market, const Instance& instance,
                            std::span<const Point> sites, Work& work) {
  std::vector<Mass> losses(sites.size());
  const auto record = [&](std::size_t index, const RealVec&, const ReductionStack::Answer& answer,
                          Work&) { losses[index] = answer.reply.loss; };
  if (!sites.empty()) BatchEvaluator(market, instance, sites, record).run(work);
  return losses;
}

}  // namespace standoff
