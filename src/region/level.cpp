// Ranges of directions are split until few customers can be the pivot in each. Narrowing
// discards the others, and an exact walk follows the pivot through what is left.

#include "region/level.h"

#include <algorithm>
#include <cassert>

#include "exact/predicates.h"
#include "market/sample.h"
#include "region/outer_polygon.h"
#include "reply/reduce.h"

namespace standoff {
namespace {

// All of these are tuned, and affect only the speed.
/// A walk through this many customers costs about as much as narrowing them once more.
constexpr std::size_t kFewEnoughToWalk = 32;
/// A sector with this many is too wide for the outer polygon to rule out any of it.
constexpr std::size_t kTooWideToPrune = 100'000;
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

/// Cone cuts, and after them perhaps a range that is still crowded within one tick. That can take
/// long, so it is left to the thread that can be told to stop.
struct Traced {
  std::vector<ConeCut> cones;
  std::optional<DirectionRange> crowded;
  PointStore store;
};

/// Follows the pivot through one sector that lies within a quadrant.
class Tracer {
 public:
  Tracer(const Instance& instance, Mass level, Cones which) : level_(level) {
    if (which == Cones::kOfRegion) polygon_.emplace(instance, level);
  }

  std::vector<Traced> run(const Sector& sector) {
    follow_each(sector, {{sector.from, sector.from + sector.width}}, false);
    return std::move(traced_);
  }

 private:
  struct Narrowed {
    Sector sector;
    PointStore store;
    bool repeats_merged = false;
  };

  [[nodiscard]] DirectionRange range_of(const Sector& sector) const {
    return {Normal::along(direction_at(sector.from)),
            Normal::along(direction_at(sector.from + sector.width)), sector.points,
            level_ - sector.base};
  }

  [[nodiscard]] Narrowed narrowed(const Sector& parent, TickSpan span, bool repeats_merged) const {
    Narrowed piece = {
        {span.from, span.to - span.from, parent.base, parent.points}, {}, repeats_merged};
    if (parent.points.size <= kFewEnoughToWalk) return piece;
    DirectionRange range = range_of(piece.sector);
    narrow(range, piece.store);
    // No split parts customers who share a position.
    if (!repeats_merged && piece.sector.width < kNarrowRange &&
        range.points.size > kStalled * parent.points.size) {
      piece.store = merge_repeats(range.points);
      piece.repeats_merged = true;
    }
    piece.sector.points = piece.store.points();
    piece.sector.base = level_ - range.need;
    return piece;
  }

  [[nodiscard]] bool is_worth_pruning(const Sector& sector) const {
    return polygon_ && sector.points.size > kFewEnoughToWalk &&
           sector.points.size < kTooWideToPrune;
  }

  /// All the pieces give their tangents first, so that each is pruned with the help of the others.
  void follow_each(const Sector& parent, const std::vector<TickSpan>& spans, bool repeats_merged) {
    std::vector<Narrowed> pieces;
    pieces.reserve(spans.size());
    Ticks last_tangent = -1;
    for (const TickSpan& span : spans) {
      const Sector& sector = pieces.emplace_back(narrowed(parent, span, repeats_merged)).sector;
      if (!is_worth_pruning(sector)) continue;
      if (std::exchange(last_tangent, span.to) != span.from)
        polygon_->add_tangent(sector, span.from);
      polygon_->add_tangent(sector, span.to);
    }
    for (Narrowed& piece : pieces) follow(std::move(piece));
  }

  void follow(Narrowed piece) {
    const Sector& sector = piece.sector;
    if (sector.points.size <= kFewEnoughToWalk) {
      walk(range_of(sector), level_, traced_.back().cones);
    } else if (sector.width == 1) {
      traced_.back().crowded = range_of(sector);
      traced_.back().store = std::move(piece.store);
      traced_.emplace_back();
    } else {
      const int parts = sector.points.size > 2 * kFewEnoughToWalk ? 4 : 2;
      // A histogram's bins are two ticks wide at least.
      const bool prunes = is_worth_pruning(sector) && sector.width > 2;
      follow_each(sector,
                  prunes ? polygon_->pieces_that_matter(sector, parts) : pieces_of(sector, parts),
                  piece.repeats_merged);
    }
  }

  const Mass level_;
  std::optional<OuterPolygon> polygon_;
  std::vector<Traced> traced_ = std::vector<Traced>(1);
};

/// The problem's sectors in order, cut so that none crosses an axis.
std::vector<Sector> first_sectors(const ReducedProblem& problem, Mass level) {
  constexpr int kTasks = 16;  // Tuned: enough to keep threads busy.
  const Ticks widest = problem.size() > kWorthThreads ? kTurn / kTasks : kQuarterTurn;
  std::vector<Sector> sectors;
  for (const Sector& sector : problem.sectors) {
    Mass most = sector.base;
    for (std::size_t i = 0; i < sector.points.size; ++i) most += sector.points.mass(i);
    // Then the pivot is beyond the reduction's reach.
    if (most < level || sector.base >= level) continue;
    const Ticks end = sector.from + sector.width;
    for (Ticks from = sector.from; from < end;) {
      const Ticks to = std::min(end, (from & -widest) + widest);
      sectors.push_back({wrapped(from), to - from, sector.base, sector.points});
      from = to;
    }
  }
  std::ranges::sort(sectors, {}, &Sector::from);
  return sectors;
}

}  // namespace

std::vector<ConeCut> level_cones(const ReducedProblem& problem, Mass level, Work& work,
                                 Cones which) {
  assert(level > 0 && level >= problem.min_valid_loss);
  const std::vector<Sector> sectors = first_sectors(problem, level);
  // Large batches share the work out best, and small ones let the caller stop.
  const std::size_t batch = problem.size() > kWorthReporting ? work.threads() : sectors.size();
  Work alone({.threads = 1});
  std::vector<ConeCut> cones;
  for (std::size_t first = 0; first < sectors.size(); first += batch) {
    work.report("tracing the boundary", static_cast<double>(first) / std::ssize(sectors));
    std::vector<std::vector<Traced>> found(std::min(batch, sectors.size() - first));
    const auto trace = [&](std::size_t k) {
      found[k] = Tracer(*problem.instance, level, which).run(sectors[first + k]);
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
