// Ranges of directions are split until few customers can be the pivot in each. Rounded bounds
// discard the others, and an exact walk follows the pivot through what is left.

#include "region/level.h"

#include <algorithm>

#include "exact/predicates.h"
#include "market/sample.h"
#include "region/narrow.h"

namespace standoff {
namespace {

constexpr std::size_t kFewEnoughToWalk = 32;

/// The middle one of the directions in which some pairs of customers draw level. Empty unless there
/// are several, as where all are on one line.
std::optional<Normal> middle_event(const DirectionRange& range) {
  constexpr std::size_t kEnough = 9;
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
  DirectionRange range = {Normal::along(direction_at(ticks.from)),
                          Normal::along(direction_at(ticks.from + ticks.width)), ticks.points,
                          ticks.need};
  bool repeats_merged = ticks.repeats_merged;
  PointStore store;
  if (const std::size_t before = range.points.size; before > kFewEnoughToWalk) {
    narrow(range, store);
    // No split parts customers who share a position.
    if (!repeats_merged && ticks.width < kTurn / 256 && range.points.size > before / 8 * 7) {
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
  const Ticks widest = problem.size() > 1000 ? kTurn / 16 : kQuarterTurn;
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
  const std::vector<TickRange> ranges = first_ranges(problem, level);
  // Large batches share the work out best, and small ones let the caller stop.
  const std::size_t batch = problem.size() > 100'000 ? work.threads() : ranges.size();
  std::vector<ConeCut> cones;
  for (std::size_t first = 0; first < ranges.size(); first += batch) {
    work.report("tracing the boundary", static_cast<double>(first) / std::ssize(ranges));
    std::vector<std::vector<Traced>> found(std::min(batch, ranges.size() - first));
    const auto trace = [&](std::size_t k) {
      found[k].emplace_back();
      follow(ranges[first + k], level, found[k]);
    };
    if (problem.size() > 1000) {
      work.parallel(found.size(), trace);
    } else {
      for (std::size_t k = 0; k < found.size(); ++k) trace(k);
    }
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

}  // namespace standoff
