#pragma once

// Keeps track, in doubles, of which of very many allowed segments are still worth a look.

#include <span>
#include <vector>

#include "market/allowed.h"
#include "solve/cutting/cone_cut.h"

namespace standoff {

/// The segments that cuts have not yet ruled out. It rounds on the safe side, so it may keep one
/// that a ClippedSegment then finds to be gone, but never drops another.
class SegmentFilter {
 public:
  SegmentFilter(const Market& market, std::span<const Segment> segments, const Instance& instance,
                const Vec2& origin);

  void clip(const Vec2& pivot, const RationalVec& d);
  void clip(std::span<const ConeCut> cones);
  void drop(std::size_t segment);

  [[nodiscard]] bool empty() const { return left_.empty(); }
  /// The segment with a part left nearest to the origin.
  [[nodiscard]] std::size_t nearest() const;
  /// A segment as if by chance, and the same on every run.
  [[nodiscard]] std::size_t any();

 private:
  struct Rest {
    /// From the origin.
    Vec2 start;
    Vec2 step;
    double low;
    double high;
    double error_bound;
    std::size_t segment;

    [[nodiscard]] Vec2 at(double part) const { return start + part * step; }
    bool clip(const Vec2& normal, double bound);
  };

  /// How far rounding can misplace a cut through this pivot.
  [[nodiscard]] double error_bound_at(const Vec2& pivot) const;
  template <class Survives>
  void keep(Survives survives);

  Vec2 origin_;
  double gamma_;
  std::vector<Rest> left_;
  std::uint64_t draws_ = 0;
};

}  // namespace standoff
