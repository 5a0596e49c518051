#pragma once

#include <span>
#include <vector>

#include "market/allowed.h"
#include "solve/cutting/cap.h"

namespace standoff {

/// The stretches that cuts have not yet ruled out. It rounds on the safe side, so it may keep one
/// that a Piece then finds to be gone, but never drops another.
class Sieve {
 public:
  Sieve(const Market& market, std::span<const Stretch> stretches, const Game& game,
        const Vec2& origin);

  void clip(const Vec2& pivot, const RationalVec& d);
  void clip(std::span<const Cap> caps);
  void drop(std::size_t stretch);

  [[nodiscard]] bool empty() const { return left_.empty(); }
  /// The stretch with a part left nearest to the origin.
  [[nodiscard]] std::size_t nearest() const;
  /// A stretch as if by chance, and the same on every run.
  [[nodiscard]] std::size_t any();

 private:
  struct Rest {
    /// From the origin.
    Vec2 start;
    Vec2 step;
    double low;
    double high;
    double doubt;
    std::size_t stretch;

    [[nodiscard]] Vec2 at(double part) const { return start + part * step; }
    bool clip(const Vec2& normal, double bound);
  };

  /// How far rounding can misplace a cut through this pivot.
  [[nodiscard]] double doubt_at(const Vec2& pivot) const;
  template <class Survives>
  void keep(Survives survives);

  Vec2 origin_;
  double gamma_;
  std::vector<Rest> left_;
  std::uint64_t draws_ = 0;
};

}  // namespace standoff
