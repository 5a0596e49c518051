// The end of Section 2.1. At R = 0 the sites that lose less than W₀ are I(W₀), the intersection of
// all closed half-planes that weigh at least W₀ (Lemma 3). A binary search over the O(n²) shares
// finds the least W₀ for which it is not empty (Lemma 4). Each test is Seidel's linear program.

#include <fmt/format.h>

#include <random>

#include "solve/paper/fans.h"
#include "solve/paper/methods.h"
#include "standoff/paper.h"

namespace standoff::paper {
namespace {

/// The closed half-plane left of a directed line through a customer.
struct Constraint {
  Mass weight;
  Row from;
  /// Another customer on the line or, for an end cone cut, the line's direction in `kAxes`.
  Row to;
  bool is_cone;
};

/// Counter-clockwise round a box, from its left side.
constexpr std::array<Vec2, 4> kAxes = {{{0, -1}, {1, 0}, {0, 1}, {-1, 0}}};

/// Lines through two customers do not bound a market on one line, so each customer adds four cone
/// cuts.
Constraint cone_at(const Problem& problem, std::size_t row, std::size_t axis) {
  const Vec2 inward = turned(kAxes[axis]);
  Constraint cone = {0, static_cast<Row>(row), static_cast<Row>(axis), true};
  for (std::size_t other = 0; other < problem.size(); ++other) {
    if (dot(inward, problem.at(other)) >= dot(inward, problem.at(row))) {
      cone.weight += problem.instance().points.mass(other);
    }
  }
  return cone;
}

/// First the sides of the box around the customers, then all half-planes in random order.
std::vector<Constraint> list_constraints(const Problem& problem, Work& work) {
  const std::size_t size = problem.size();
  std::vector<Constraint> all(kAxes.size());
  all.reserve(size * (size + kAxes.size()) + kAxes.size());
  // Seeded alike on every run, so that results repeat.
  std::minstd_rand dice;
  const auto shuffle_in = [&](const Constraint& constraint) {
    all.push_back(constraint);
    std::swap(all.back(), all[kAxes.size() + dice() % (all.size() - kAxes.size())]);
  };
  for (std::size_t row = 0; row < size; ++row) {
    work.report("weighing the half-planes", static_cast<double>(row) / static_cast<double>(size));
    for (const Spoke& spoke : spokes_of(problem.instance().points, row)) {
      shuffle_in({spoke.closed_left, static_cast<Row>(row), spoke.to, false});
    }
    for (std::size_t axis = 0; axis < kAxes.size(); ++axis) {
      const Constraint cone = cone_at(problem, row, axis);
      if (cone.weight == problem.instance().total) all[axis] = cone;
      shuffle_in(cone);
    }
  }
  return all;
}

/// Finds the lexicographically least point of I(W₀) in expected linear time.
class Seidel {
 public:
  Seidel(const Problem& problem, std::span<const Constraint> constraints, Work& work)
      : problem_(problem), constraints_(constraints), work_(work) {}

  /// Empty if I(level) is. The level is at most the total weight, so the box takes part.
  [[nodiscard]] std::optional<RealVec> solve(Mass level) const {
    work_.count("linear_programs");
    Vertex least = vertex(constraints_[0], constraints_[1]);
    for (std::size_t k = kAxes.size(); k < constraints_.size(); ++k) {
      if (k % kCheckEvery == 0) work_.check();
      if (constraints_[k].weight < level || !excludes(constraints_[k], least)) continue;
      const std::optional<Vertex> moved = least_on(constraints_[k], constraints_.first(k), level);
      if (!moved) return std::nullopt;
      least = *moved;
    }
    const Fraction<Real> t = parameter<Real>(least.line, least.bound);
    return vec_cast<Real>(problem_.at(least.line.from)) +
           t.above / t.below * along<Real>(least.line);
  }

 private:
  /// Division is put off, so that ties on a grid are settled in whole numbers.
  template <class Number>
  struct Fraction {
    Number above;
    Number below;
  };
  /// Where `line` enters `bound`, if `turn` is 1, or leaves it, if -1.
  struct Vertex {
    Constraint line;
    Constraint bound;
    int turn;
    Fraction<Approx> approx;
  };

  template <class Number>
  [[nodiscard]] Vec<Number> along(const Constraint& line) const {
    return line.is_cone ? vec_cast<Number>(kAxes[line.to])
                        : step<Number>(problem_.at(line.from), problem_.at(line.to));
  }

  /// The t at which line.from + t·along(line) is on the edge of `bound`.
  template <class Number>
  [[nodiscard]] Fraction<Number> parameter(const Constraint& line, const Constraint& bound) const {
    const Vec<Number> edge = along<Number>(bound);
    return {cross(edge, step<Number>(problem_.at(line.from), problem_.at(bound.from))),
            cross(edge, along<Number>(line))};
  }

  [[nodiscard]] Vertex vertex(const Constraint& line, const Constraint& bound) const {
    const Fraction<Approx> t = parameter<Approx>(line, bound);
    return {line, bound, sign_of(t.below, [&] { return parameter<Real>(line, bound).below; }), t};
  }

  [[nodiscard]] bool excludes(const Constraint& constraint, const Vertex& point) const {
    const auto depth = [&]<class N>(const Fraction<N>& t) {
      const Fraction<N> edge = parameter<N>(point.line, constraint);
      return t.above * edge.below - edge.above * t.below;
    };
    const auto exact = [&] { return depth(parameter<Real>(point.line, point.bound)); };
    return point.turn * sign_of(depth(point.approx), exact) < 0;
  }

  /// The program in one dimension: the least point on the edge of `line` that `earlier` allow.
  [[nodiscard]] std::optional<Vertex> least_on(const Constraint& line,
                                               std::span<const Constraint> earlier,
                                               Mass level) const {
    std::optional<Vertex> entry;
    std::optional<Vertex> exit;
    for (std::size_t k = 0; k < earlier.size(); ++k) {
      if (k % kCheckEvery == 0) work_.check();
      const Constraint& bound = earlier[k];
      if (bound.weight < level) continue;
      const Vertex here = vertex(line, bound);
      if (here.turn == 0) {
        const auto outside = [&] { return parameter<Real>(line, bound).above; };
        if (sign_of(here.approx.above, outside) > 0) return std::nullopt;
        continue;
      }
      std::optional<Vertex>& end = here.turn > 0 ? entry : exit;
      if (!end || excludes(bound, *end)) end = here;
    }
    if (!entry || !exit) throw InternalError("a line does not leave the box");
    if (excludes(exit->bound, *entry)) return std::nullopt;
    return lexicographically_less(Vec2{}, along<double>(line)) ? entry : exit;
  }

  static constexpr std::size_t kCheckEvery = 1 << 14;

  const Problem& problem_;
  std::span<const Constraint> constraints_;
  Work& work_;
};

}  // namespace

Result solve_by_lp(const Market& market, double min_distance, Work& work) {
  if (market.instance(min_distance).gamma.sign() > 0) {
    throw InputError(fmt::format(
        "the method lp needs a minimal distance of 0, not {}: with a gap, arcs bound the best "
        "sites and no linear program describes them; use the method fast or parametric",
        min_distance));
  }
  const Problem problem(market, min_distance, "the method lp", kMaxLp);
  const std::vector<Constraint> constraints = list_constraints(problem, work);
  work.count("half_planes", std::ssize(constraints));
  const Seidel program(problem, constraints, work);

  std::vector<Mass> shares(constraints.size());
  std::ranges::transform(constraints, shares.begin(), &Constraint::weight);
  const double rounds = std::log2(static_cast<double>(shares.size()) + 1);
  // I(W₀) changes only at the shares, so the least loss is the greatest share whose I is empty.
  Best best = {.site = {}, .loss = 0};
  while (!shares.empty()) {
    work.report("searching the shares", 1 - std::log2(static_cast<double>(shares.size())) / rounds);
    const auto median = shares.begin() + std::ssize(shares) / 2;
    std::ranges::nth_element(shares, median);
    const Mass level = *median;
    const std::optional<RealVec> site = program.solve(level);
    best = site ? Best{*site, best.loss, true} : Best{best.site, level, best.is_set};
    std::erase_if(shares, [&](Mass share) { return site ? share >= level : share <= level; });
  }
  return conclude(market, min_distance, best, work);
}

}  // namespace standoff::paper
