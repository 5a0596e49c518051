// Ranges of directions are split until few customers can be the pivot in each. Narrowing
// discards the others, and an exact walk follows the pivot through what is left.

#include "region/level.h"

#include <algorithm>
#include <cassert>

#include "exact/predicates.h"
#include "market/sample.h"
#include "region/direction_range.h"
#include "reply/reduce.h"

namespace standoff {
namespace {

// All of these are tuned, and affect only the speed.
/// A walk through this many customers costs about as much as narrowing them once more.
constexpr std::size_t kFewEnoughToWalk = 32;
/// Above this many customers, the turn is cut into sixteenths, which threads share.
constexpr std::size_t kWorthThreads = 1000;
/// Above this many, a range takes long enough that the caller should be able to stop after it.
constexpr std::size_t kWorthReporting = 100'000;
/// A step that keeps more than this part of the customers has stalled.
constexpr double kStalled = 0.875;
/// In a range narrower than this, a stall suggests that many customers share a position.
constexpr Ticks kNarrowRange = kTurn / 256;

/// The middle one of the directions in which some pairs of customers draw level. Empty unless there
/// are several, as where all are on one line.
std::optional<Normal> middle_event(const DirectionRange& range) {
  constexpr std::size_t kEnough = 9;  // Tuned: the median of nine splits evenly enough.
  std::vector<Normal> events;
  const auto is_on_first = [&](const Vec2& point) {
    return !events.empty() && orientation(events[0].a, events[0].b, point) == 0;
  };
  for (std::uint64_t k = 0; k < range.points.size / 2 && events.size() < kEnough; ++k) {
    Normal event = {range.points.at(scrambled(2 * k) % range.points.size),
                    range.points.at(scrambled(2 * k + 1) % range.points.size)};
    if (is_on_first(event.a) && is_on_first(event.b)) continue;
    if (turn(range.from, event) < 0) std::swap(event.a, event.b);
    if (turn(range.from, event) > 0 && turn(event, range.to) > 0) events.push_back(event);
  }
  std::ranges::sort(events, [](const Normal& a, const Normal& b) { return turn(a, b) > 0; });
  if (events.empty() || turn(events.front(), events.back()) == 0) return std::nullopt;
  return events[events.size() / 2];
}

/// Within one tick, the customers themselves say where to split.
void follow_finely(const DirectionRange& range, Mass level, std::vector<ConeCut>& cones,
                   Work& work) {
  work.check();
  const std::optional<Normal> middle =
      range.points.size > kFewEnoughToWalk ? middle_event(range) : std::nullopt;
  if (!middle) return walk(range, level, cones);
  for (const auto& [from, to] : {std::pair(range.from, *middle), std::pair(*middle, range.to)}) {
    DirectionRange part = {from, to, range.points, range.need};
    PointStore store;
    narrow_finely(part, store);
    follow_finely(part, level, cones, work);
  }
}

/// A range between two ticks.
struct TickRange {
  Ticks from;
  Ticks width;
  WeightedPoints points;
  Mass need;
  bool repeats_merged = false;
};

/// Cone cuts, and after them perhaps a range that is still crowded within one tick. That can take
/// long, so it is left to the thread that can be told to stop.
struct Traced {
  std::vector<ConeCut> cones;
  std::optional<DirectionRange> crowded;
  PointStore store;
};

void follow(const TickRange& ticks, Mass level, std::vector<Traced>& traced) {
  const auto normal_at = [](Ticks tick) { return Normal::along(direction_at(tick)); };
  DirectionRange range = {normal_at(ticks.from), normal_at(ticks.from + ticks.width), ticks.points,
                          ticks.need};
  bool repeats_merged = ticks.repeats_merged;
  PointStore store;
  if (const std::size_t before = range.points.size; before > kFewEnoughToWalk) {
    narrow(range, store);
    // No split parts customers who share a position.
    if (!repeats_merged && ticks.width < kNarrowRange && range.points.size > kStalled * before) {
      store = merge_repeats(range.points);
      range.points = store.points();
      repeats_merged = true;
    }
  }
  if (range.points.size <= kFewEnoughToWalk) return walk(range, level, traced.back().cones);
  if (ticks.width == 1) {
    traced.back().crowded = range;
    traced.back().store = std::move(store);
    traced.emplace_back();
    return;
  }
  const Ticks parts = range.points.size > 2 * kFewEnoughToWalk && ticks.width >= 4 ? 4 : 2;
  for (Ticks k = 0; k < parts; ++k) {
    const Ticks from = ticks.from + ticks.width * k / parts;
    const Ticks to = ticks.from + ticks.width * (k + 1) / parts;
    follow({from, to - from, range.points, range.need, repeats_merged}, level, traced);
  }
}

std::vector<TickRange> first_ranges(const ReducedProblem& problem, Mass level) {
  const Ticks widest = problem.size() > kWorthThreads ? kTurn / 16 : kQuarterTurn;
  std::vector<TickRange> ranges;
  for (const Sector& sector : problem.sectors) {
    Mass most = sector.base;
    for (std::size_t i = 0; i < sector.points.size; ++i) most += sector.points.mass(i);
    // Then the pivot is beyond the reduction's reach.
    if (most < level || sector.base >= level) continue;
    const Ticks end = sector.from + sector.width;
    for (Ticks from = sector.from; from < end;) {
      const Ticks to = std::min(end, (from & -widest) + widest);
      ranges.push_back({wrapped(from), to - from, sector.points, level - sector.base});
      from = to;
    }
  }
  std::ranges::sort(ranges, {}, &TickRange::from);
  return ranges;
}

}  // namespace

std::vector<ConeCut> level_cones(const ReducedProblem& problem, Mass level, Work& work) {
  assert(level > 0 && level >= problem.min_valid_loss);
  const std::vector<TickRange> ranges = first_ranges(problem, level);
  // Large batches share the work out best, and small ones let the caller stop.
  const std::size_t batch = problem.size() > kWorthReporting ? work.threads() : ranges.size();
  Work alone({.threads = 1});
  std::vector<ConeCut> cones;
  for (std::size_t first = 0; first < ranges.size(); first += batch) {
    work.report("tracing the boundary", static_cast<double>(first) / std::ssize(ranges));
    std::vector<std::vector<Traced>> found(std::min(batch, ranges.size() - first));
    const auto trace = [&](std::size_t k) {
      found[k].emplace_back();
      follow(ranges[first + k], level, found[k]);
    };
    (problem.size() > kWorthThreads ? work : alone).parallel(found.size(), trace);
    for (const std::vector<Traced>& traced : found) {
      for (const Traced& part : traced) {
        for (const ConeCut& cone : part.cones) append(cones, cone);
        if (part.crowded) follow_finely(*part.crowded, level, cones, work);
      }
    }
  }
  work.count("pivots", std::ssize(cones));
  return cones;
}

std::optional<ReducedProblem> tight_reduction(const ReductionStack& stack, const ApproxSite& centre,
                                              double reach, Mass level, std::size_t most,
                                              Work& work) {
  const auto reduced = [&](const ReducedProblem& problem, double most_kept) {
    return reduce(Histogram(problem, centre, reach, Certainty::kPossibly, work), level, most_kept,
                  work);
  };
  std::size_t depth = stack.reductions();
  while (depth > 0 &&
         (stack.at(depth).min_valid_loss > level || stack.at(depth).room(centre) < reach))
    --depth;
  const ReducedProblem& parent = stack.at(depth);
  std::optional<ReducedProblem> problem =
      reduced(parent, static_cast<double>(most) / static_cast<double>(parent.size() + 1));
  constexpr double kWorthRepeating =
      0.75;  // Tuned: the most that a further step may expect to keep.
  while (problem && problem->size() > kCheapToTrace) {
    std::optional<ReducedProblem> smaller = reduced(*problem, kWorthRepeating);
    if (!smaller || smaller->size() > kStalled * problem->size()) break;
    problem = std::move(smaller);
  }
  return problem;
}

}  // namespace standoff
