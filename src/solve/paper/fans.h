#pragma once

// The O(n² log n) presort of Section 3.2: around each customer, the others by angle.

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "solve/paper/crossings.h"

namespace standoff::paper {

/// A directed line through two or more customers, seen from the first of them.
struct Spoke {
  /// Any other customer on it.
  Row to = 0;
  /// The weight on it and to its left.
  Mass closed_left = 0;
};

/// The lines on which `hub` comes first, by angle in [0, 2π). Over all hubs, each directed line
/// turns up once, however many customers it holds.
[[nodiscard]] std::vector<Spoke> spokes_of(const WeightedPoints& points, std::size_t hub);

/// True for the angles in [0, π).
[[nodiscard]] inline bool points_up(const Vec2& from, const Vec2& to) {
  return to.y > from.y || (to.y == from.y && to.x > from.x);
}

/// The paper's P(v), standing for the tangents T^r(v) in counter-clockwise order.
struct Fan {
  const Problem* problem;
  Row hub;
  std::span<const Row> rows;
  /// How many of them point up.
  std::size_t upper;

  [[nodiscard]] Tangent operator[](std::size_t k) const {
    return {problem->at(hub), problem->at(rows[k])};
  }
};

/// All fans. Together they hold the paper's T, with coincident tangents merged.
class Fans {
 public:
  /// Keeps a reference to `problem`.
  Fans(const Problem& problem, Work& work);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] std::size_t tangent_count() const { return rows_.size(); }
  [[nodiscard]] Fan around(std::size_t hub) const {
    return {&problem_, static_cast<Row>(hub),
            std::span(rows_).subspan(starts_[hub], starts_[hub + 1] - starts_[hub]), uppers_[hub]};
  }
  /// Written out, for the algorithms that look at each.
  [[nodiscard]] std::vector<Tangent> tangents() const;

 private:
  const Problem& problem_;
  std::vector<Row> rows_;
  std::vector<std::size_t> starts_ = {0};
  std::vector<std::size_t> uppers_;
};

/// Cuts a fan at the directions where a crossing appears, vanishes or turns back. Each cut is a
/// binary search. A tangent exactly in such a direction becomes a piece of its own.
class Pieces {
 public:
  explicit Pieces(const Fan& fan) : fan_(fan) {}

  /// At the tangents parallel to a non-zero vector, given as a formula.
  template <class Formula>
  void cut_parallel_to(const Formula& direction) {
    cut_at(direction);
    cut_at([&]<class N>(const N& type) { return -direction(type); });
  }

  /// The same for the vector from the hub to another customer, where a tie is the rule.
  void cut_in_line_with(const Vec2& customer) {
    const Vec2 hub = fan_.problem->at(fan_.hub);
    const bool is_up = points_up(hub, customer);
    cut_half(is_up, [&](const Vec2& to) { return orientation(hub, customer, to); });
    cut_half(!is_up, [&](const Vec2& to) { return -orientation(hub, customer, to); });
  }

  /// At the tangents whose outward unit normal u has u·vector = level. The vector is not zero.
  template <class Vector, class Level>
  void cut_where_normal_reaches(const Vector& vector, const Level& level) {
    const int room = sign_of([&]<class N>(const N& type) {
      const Vec<N> q = vector(type);
      const N k = level(type);
      return dot(q, q) - k * k;
    });
    for (int side = -1; side <= 2 * room - 1; side += 2) {
      cut_at([&]<class N>(const N& type) {
        const Vec<N> q = vector(type);
        return turned(room == 0 ? level(type) * q : arc_end(q, N(level(type)), side));
      });
    }
  }

  /// Calls `visit(first, count)` for each piece.
  template <class Visit>
  void each(const Visit& visit) {
    cuts_[count_] = static_cast<Row>(fan_.rows.size());
    const std::span<Row> cuts(cuts_.data(), count_ + 1);
    std::ranges::sort(cuts);
    Row first = 0;
    for (const Row cut : cuts) {
      if (cut > first) visit(first, static_cast<Row>(cut - first));
      first = cut;
    }
  }

 private:
  template <class Formula>
  void cut_at(const Formula& direction) {
    const Vec<Approx> approx = direction(Approx());
    int up = sign_of(approx.y, [&] { return direction(Real()).y; });
    if (up == 0) up = sign_of(approx.x, [&] { return direction(Real()).x; });
    const Vec2 hub = fan_.problem->at(fan_.hub);
    cut_half(up > 0, [&](const Vec2& to) {
      return sign_of(cross(approx, step<Approx>(hub, to)),
                     [&] { return cross(direction(Real()), step<Real>(hub, to)); });
    });
  }

  /// `turn` is negative, zero or positive for a customer before, in or after the direction.
  template <class Turn>
  void cut_half(bool is_up, const Turn& turn) {
    std::size_t low = is_up ? 0 : fan_.upper;
    for (std::size_t high = is_up ? fan_.upper : fan_.rows.size(); low < high;) {
      const std::size_t middle = (low + high) / 2;
      const int side = turn(fan_.problem->at(fan_.rows[middle]));
      if (side == 0) cuts_[count_++] = static_cast<Row>(middle + 1);
      if (side <= 0) low = side < 0 ? middle + 1 : middle;
      if (side >= 0) high = middle;
    }
    cuts_[count_++] = static_cast<Row>(low);
  }

  /// Lemma 29 needs the most directions.
  static constexpr std::size_t kMostDirections = 8;

  Fan fan_;
  std::array<Row, 2 * kMostDirections + 1> cuts_{};
  std::size_t count_ = 0;
};

}  // namespace standoff::paper
