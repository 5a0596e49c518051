#pragma once

#include <optional>
#include <span>
#include <vector>

#include "market/allowed.h"
#include "solve/cutting/cap.h"

namespace standoff {

/// What some caps leave of one stretch, exactly.
class Piece {
 public:
  Piece(const Market& market, const Stretch& stretch, const Real& gamma);

  /// By the tangent of the pivot's γ-circle with the inward normal `d`, or by a whole cap. Each
  /// returns whether anything is left.
  bool clip(const Vec2& pivot, const RealVec& d);
  bool clip(const Cap& cap);

  /// A point near the middle, with as few decimals as may be.
  [[nodiscard]] RealVec middle() const;
  [[nodiscard]] RealVec first() const { return at(low_); }
  [[nodiscard]] RealVec last() const { return at(high_); }
  [[nodiscard]] double rough_length() const;

 private:
  [[nodiscard]] RealVec at(const Real& part) const { return start_ + part * step_; }

  RealVec start_;
  RealVec step_;
  Real gamma_;
  /// What is left runs between these parts of the step.
  Real low_ = 0;
  Real high_ = 1;
  bool is_left_ = true;
};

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
