#include "proof/losses_towards.h"

#include <algorithm>
#include <numeric>

#include "exact/predicates.h"
#include "reply/sweep.h"

namespace standoff {
namespace {

// Tuned: a sector is halved until it serves this few sites, or has this few customers or ticks.
constexpr std::size_t kFewSites = 3, kFewCustomers = 64;
constexpr Ticks kFewTicks = 16;

class Search {
 public:
  Search(const Instance& instance, const std::vector<SiteTowards>& sites, Work& work)
      : problem_(instance), sites_(sites), work_(work), losses_(sites.size()) {
    for (const SiteTowards& one : sites) approx_.emplace_back(instance, one.site);
  }

  std::vector<Mass> run() {
    std::vector<Task> tasks;
    for (std::size_t k = 0; k < sites_.size(); ++k) {
      const auto [from, to] = sites_[k].directions;
      tasks.push_back({k, {from, to}});
      if (to > kTurn) tasks.push_back({k, {from - kTurn, to - kTurn}});
    }
    constexpr int kFirstPieces = 16;
    const Sector whole = problem_.sectors.front();
    for (const TickSpan& span : pieces_of(whole, kFirstPieces)) descend(whole, span, tasks);
    return std::move(losses_);
  }

 private:
  struct Task {
    std::size_t index;
    TickSpan span;
  };

  void descend(const Sector& parent, TickSpan limits, std::span<const Task> candidates) {
    std::vector<Task> tasks;
    TickSpan span = {limits.to, limits.from};
    PointStore positions;
    double reach = 0;
    for (const auto& [index, own] : candidates) {
      const TickSpan part = {std::max(own.from, limits.from), std::min(own.to, limits.to)};
      if (part.from >= part.to) continue;
      tasks.push_back({index, part});
      span = {std::min(span.from, part.from), std::max(span.to, part.to)};
      positions.add(approx_[index].high, 1);
      reach = std::max(reach, taxicab(approx_[index].low) + approx_[index].error);
    }
    if (tasks.empty()) return;
    work_.check();
    const OwnedSector sector = piece_for(parent, span, positions.points(), reach, approx_[0].gamma);
    if (tasks.size() == 1) {
      const std::size_t k = tasks.front().index;
      problem_.sectors.assign(1, sector);
      const Reply reply = sweep(problem_, sites_[k].site, approx_[k], Spans::kExtremes, work_);
      losses_[k] = std::max(losses_[k], reply.loss);
    } else if (tasks.size() <= kFewSites || sector.points.size <= kFewCustomers ||
               sector.width <= kFewTicks || is_shared(tasks, span)) {
      for (const Task& task : tasks) descend(sector, span, {&task, 1});
    } else {
      for (const TickSpan& half : pieces_of(sector, 2)) descend(sector, half, tasks);
    }
  }

  /// Halving would part none of these sites.
  static bool is_shared(const std::vector<Task>& tasks, TickSpan span) {
    const auto covers_all = [&](const Task& task) {
      return task.span.from == span.from && task.span.to == span.to;
    };
    return std::ranges::count_if(tasks, covers_all) >= std::ssize(tasks) / 2;
  }

  ReducedProblem problem_;
  const std::vector<SiteTowards>& sites_;
  Work& work_;
  std::vector<ApproxSite> approx_;
  std::vector<Mass> losses_;
};

}  // namespace

TickSpan ticks_round(const RealVec& from, const RealVec& to) {
  // An error bound. A pseudo-angle is off by far less than a tick, and is then rounded down to one.
  constexpr Ticks kPadding = 2;
  const Ticks first = wrapped(to_ticks(pseudo_angle(from)) - kPadding);
  return {first, first + wrapped(to_ticks(pseudo_angle(to)) + kPadding - first)};
}

std::vector<Mass> losses_towards(const Instance& instance, const std::vector<SiteTowards>& sites,
                                 Work& work) {
  return Search(instance, sites, work).run();
}

}  // namespace standoff
