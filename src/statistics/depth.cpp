// A point's depth is the total less its loss, the most weight in an open half-plane through it.
//
// One histogram of the sample's heights bounds the losses of all points in one direction, or in one
// narrow range of them. So a first round of histograms gives each point a loss that it certainly
// reaches, and a second shows the few sectors in which it might lose more. Only there is each point
// searched on its own, among the few sample points that can change sides within the sector.

#include "statistics/depth.h"

#include <algorithm>
#include <atomic>
#include <bit>
#include <cassert>
#include <numeric>

#include "exact/predicates.h"
#include "market/sample.h"
#include "region/balanced.h"
#include "reply/height_pass.h"
#include "reply/sector_pieces.h"
#include "reply/sweep.h"

namespace standoff {
namespace {

// All of these are tuned, on Gaussian and clustered samples of 100,000.
/// The turn is cut into about √(points) / kRootPerSector sectors, within these limits.
constexpr double kRootPerSector = 2;
constexpr std::size_t kFewestSectors = 4, kMostSectors = 1024;
/// The second round cuts each sector into this many ranges.
constexpr int kRangesPerSector = 16;
/// A histogram has a bucket for this many sample points, within these limits.
constexpr std::size_t kPointsPerBucket = 4, kFewestBuckets = 64, kMostBuckets = 1 << 16;
/// Points share one piece of a sector in groups of up to this many.
constexpr std::size_t kGroup = 16;
/// This many sample points are sorted as quickly as they are binned.
constexpr std::size_t kFewEnoughToSweep = 64;
/// The highest bins are within the mean weight of this many sample points of the peak.
constexpr std::size_t kNearPeak = 8;
/// A sector is sorted, whatever its size, once it has failed to shrink more often than this.
constexpr int kMostStalls = 2;

/// The search of single points within sectors, on one thread.
class SectorSearch {
 public:
  /// A point, and the directions in which it might lose more than is known.
  struct Open {
    std::size_t index;
    TickSpan span;
  };

  SectorSearch(const Instance& instance, const WeightedPoints& points, std::span<Mass> losses)
      : problem_(instance),
        points_(points),
        losses_(losses),
        near_peak_(instance.total / std::max<Mass>(1, instance.points.size / kNearPeak)) {}

  /// Halves the group until its points are close together, and narrows the sector at every other
  /// halving.
  void settle(const Sector& sector, std::span<Open> group, bool narrows = true) {
    PointStore sites;
    TickSpan span = group.front().span;
    for (const Open& open : group) {
      sites.add(points_.at(open.index), 1);
      span = {std::min(span.from, open.span.from), std::max(span.to, open.span.to)};
    }
    OwnedSector piece;
    const bool is_last = group.size() <= kGroup;
    if (narrows || is_last) piece = piece_for(sector, span, sites.points());
    const Sector& narrowest = narrows || is_last ? piece : sector;
    if (is_last) {
      for (const auto& [index, own] : group) {
        search({own.from, own.to - own.from, narrowest.base, narrowest.points}, index);
      }
      return;
    }
    // Across the sector's direction, a distance matters only in proportion to its width.
    const Vec2 along = direction_at(span.from + (span.to - span.from) / 2);
    const Vec2 across = to_angle(span.to - span.from) * turned(along);
    const auto place = [&](const Vec2& axis) {
      return [&, axis](const Open& open) { return dot(axis, points_.at(open.index)); };
    };
    const auto extent = [&](const Vec2& axis) {
      const auto [least, greatest] = std::ranges::minmax(group, {}, place(axis));
      return place(axis)(greatest) - place(axis)(least);
    };
    const std::size_t half = group.size() / 2;
    std::ranges::nth_element(group, group.begin() + std::ssize(group) / 2, {},
                             place(extent(along) >= extent(across) ? along : across));
    settle(narrowest, group.first(half), !narrows);
    settle(narrowest, group.subspan(half), !narrows);
  }

 private:
  /// Raises a point's loss to the most that it loses in the sector, if that is more.
  void search(const Sector& sector, std::size_t index, int stalls = 0) {
    const WeightedPoints site = points_.slice(index, 1);
    const RealVec exact = vec_cast<Real>(site.at(0));
    const ApproxSite approx(*problem_.instance, exact);
    problem_.sectors.assign(1, sector);
    if (sector.points.size <= kFewEnoughToSweep || stalls > kMostStalls || sector.width <= 2) {
      return raise(index, sweep(problem_, exact, approx, Spans::kExtremes, work_).loss);
    }
    const Histogram upper(problem_, approx, 0, Certainty::kPossibly, work_);
    const auto search_bins_reaching = [&](Mass level) {
      for (const TickSpan& span : pieces_of(sector, 2, &upper, level)) {
        const OwnedSector piece = piece_for(sector, span, site);
        // Points on a line through this one all change sides at once, and no split parts them.
        search(piece, index, piece.points.size > sector.points.size / 4 * 3 ? stalls + 1 : 0);
      }
    };
    // The highest bins nearly always hold a loss that rules out all the others.
    const Mass peak = std::ranges::max(upper.parts.front().taken);
    if (peak <= loss(index)) return;
    const Mass high = std::max(loss(index) + 1, peak - near_peak_);
    search_bins_reaching(high);
    if (loss(index) + 1 < high) search_bins_reaching(loss(index) + 1);
  }

  // Other threads search the same points in other sectors. The greatest loss wins in any order.
  [[nodiscard]] Mass loss(std::size_t index) const {
    return std::atomic_ref(losses_[index]).load(std::memory_order_relaxed);
  }
  void raise(std::size_t index, Mass reached) {
    const std::atomic_ref known(losses_[index]);
    for (Mass seen = loss(index); seen < reached && !known.compare_exchange_weak(seen, reached);) {
    }
  }

  ReducedProblem problem_;
  const WeightedPoints points_;
  const std::span<Mass> losses_;
  const Mass near_peak_;
  Work work_{{.threads = 1}};
};

class DepthSearch {
 public:
  DepthSearch(const Instance& instance, const WeightedPoints& points)
      : instance_(instance),
        points_(points),
        probes_(thinned(instance.points, instance.points.size / kHeightBlock + 1)),
        middle_(median_point(probes_.points())),
        sectors_(std::clamp(
            std::bit_floor(static_cast<std::size_t>(std::sqrt(points.size) / kRootPerSector)),
            kFewestSectors, kMostSectors)),
        losses_(points.size) {}

  std::vector<Mass> run(Work& work) {
    const Ticks width = kTurn / static_cast<Ticks>(sectors_);
    for (std::size_t k = 0; k < sectors_; ++k) {
      work.check();
      const Ticks tick = width * static_cast<Ticks>(k) + width / 2;
      bound_losses({tick, tick}, Certainty::kSurely, [&](std::size_t index, Mass reached) {
        losses_[index] = std::max(losses_[index], reached);
      });
    }
    reached_ = losses_;
    for (std::size_t first = 0; first < sectors_; first += work.threads()) {
      work.report("finding the depths", static_cast<double>(first) / sectors_);
      run_tasks(kRangesPerSector * instance_.points.size,
                std::min(work.threads(), sectors_ - first), work, [&](std::size_t k) {
                  search_sector(width * static_cast<Ticks>(first + k), width);
                });
    }
    return std::move(losses_);
  }

 private:
  /// Calls visit(index, bound) with a bound on what each point loses in all directions of `span`:
  /// a lower one for kSurely and an upper one for kPossibly.
  void bound_losses(TickSpan span, Certainty certainty, const auto& visit) const {
    const Heights heights = {unit(direction_at(span.from)), unit(direction_at(span.to)), middle_};
    const Buckets buckets = {spread_of(heights), static_cast<std::int32_t>(std::clamp(
                                                     instance_.points.size / kPointsPerBucket,
                                                     kFewestBuckets, kMostBuckets))};
    const bool is_upper = certainty == Certainty::kPossibly;
    std::vector<Mass> from_bucket(buckets.count + 1);
    each_block(instance_.points, [&](const WeightedPoints block, std::size_t) {
      const HeightBounds bounds = heights.of(block);
      const Buckets::Indices bucket = buckets.of(is_upper ? bounds.high : bounds.low, block.size);
      for (std::size_t i = 0; i < block.size; ++i) from_bucket[bucket[i]] += block.mass(i);
    });
    std::partial_sum(from_bucket.rbegin(), from_bucket.rend(), from_bucket.rbegin());
    // Those in a point's own bucket may be further than it, but need not be.
    const Mass* const beyond = from_bucket.data() + (is_upper ? 0 : 1);
    each_block(points_, [&](const WeightedPoints block, std::size_t first) {
      const HeightBounds bounds = heights.of(block);
      const Buckets::Indices bucket = buckets.of(is_upper ? bounds.low : bounds.high, block.size);
      for (std::size_t i = 0; i < block.size; ++i) visit(first + i, beyond[bucket[i]]);
    });
  }

  /// A height that about three quarters of the sample are within.
  [[nodiscard]] double spread_of(const Heights& heights) const {
    HeightBounds bounds = heights.of(probes_.points());
    const std::span sizes = std::span(bounds.high).first(probes_.size());
    for (std::size_t i = 0; i < sizes.size(); ++i) sizes[i] = std::max(sizes[i], -bounds.low[i]);
    const auto quartile = sizes.begin() + std::ssize(sizes) * 3 / 4;
    std::ranges::nth_element(sizes, quartile);
    return *quartile;
  }

  void search_sector(Ticks from, Ticks width) {
    // For each point, one past its place in `open`.
    std::vector<std::uint32_t> places(points_.size);
    std::vector<SectorSearch::Open> open;
    const Sector whole = {from, width, 0, instance_.points};
    for (const TickSpan& range : pieces_of(whole, kRangesPerSector)) {
      bound_losses(range, Certainty::kPossibly,
                   [&, reached = reached_.data()](std::size_t index, Mass bound) {
                     if (bound <= reached[index]) [[likely]]
                       return;
                     if (places[index] == 0) {
                       open.push_back({index, range});
                       places[index] = open.size();
                     }
                     open[places[index] - 1].span.to = range.to;
                   });
    }
    if (!open.empty()) SectorSearch(instance_, points_, losses_).settle(whole, open);
  }

  const Instance& instance_;
  const WeightedPoints points_;
  /// At most one block of the sample.
  const PointStore probes_;
  const Vec2 middle_;
  const std::size_t sectors_;
  std::vector<Mass> losses_;
  /// The losses after the first round, which no thread changes.
  std::vector<Mass> reached_;
};

/// Empty unless the sample lies on one line. There, no direction narrows anything, but a point's
/// depth is simply the lesser of the weights up to it from the two ends.
std::optional<std::vector<Mass>> depths_on_a_line(const Instance& instance,
                                                  const WeightedPoints& points) {
  const WeightedPoints& sample = instance.points;
  const Vec2 a = sample.at(0);
  Vec2 b = a;
  for (std::size_t i = 1; i < sample.size; ++i) {
    if (b == a) b = sample.at(i);
    if (orientation(a, b, sample.at(i)) != 0) return std::nullopt;
  }
  using Row = std::pair<Vec2, Mass>;
  const auto less = [](const Vec2& p, const Vec2& q) { return lexicographically_less(p, q); };
  std::vector<Row> rows;
  for (std::size_t i = 0; i < sample.size; ++i) rows.emplace_back(sample.at(i), sample.mass(i));
  std::ranges::sort(rows, less, &Row::first);
  std::vector<Mass> before = {0};
  for (const Row& row : rows) before.push_back(before.back() + row.second);
  std::vector<Mass> depths(points.size);
  for (std::size_t i = 0; i < points.size; ++i) {
    if (orientation(a, b, points.at(i)) != 0) continue;
    const auto first = std::ranges::lower_bound(rows, points.at(i), less, &Row::first);
    const auto last = std::ranges::upper_bound(rows, points.at(i), less, &Row::first);
    depths[i] =
        std::min(before[last - rows.begin()], instance.total - before[first - rows.begin()]);
  }
  return depths;
}

}  // namespace

std::vector<Mass> depths_of(const Instance& instance, const WeightedPoints& points, Work& work) {
  assert(instance.gamma.sign() == 0);
  if (points.size == 0) return {};
  if (auto depths = depths_on_a_line(instance, points)) return std::move(*depths);
  PointStore merged = merge_repeats(instance.points);
  Instance distinct = instance;
  distinct.points = merged.points();
  if (static_cast<Mass>(merged.size()) == instance.total) distinct.points.w = nullptr;
  const Balanced balanced(distinct);

  // Each position is searched once, however many rows share it.
  std::vector<std::pair<Vec2, std::size_t>> rows;
  for (std::size_t i = 0; i < points.size; ++i) rows.emplace_back(points.at(i), i);
  std::ranges::sort(
      rows, [](const auto& a, const auto& b) { return lexicographically_less(a.first, b.first); });
  const auto is_new = [&](std::size_t k) { return k == 0 || rows[k].first != rows[k - 1].first; };
  PointStore positions;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    if (is_new(k)) positions.add(balanced.stretched(rows[k].first), 1);
  }
  const std::vector<Mass> losses = DepthSearch(balanced.instance(), positions.points()).run(work);
  std::vector<Mass> depths(points.size);
  for (std::size_t k = 0, seen = 0; k < rows.size(); ++k) {
    seen += static_cast<std::size_t>(is_new(k));
    depths[rows[k].second] = instance.total - losses[seen - 1];
  }
  return depths;
}

}  // namespace standoff
