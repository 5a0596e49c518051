// Lemma 28: Megiddo's parametric search. The tangents are sorted by height inside the slab, and a
// comparison whose lines cross inside it is resolved by deciding the vertical line there.
// A parallel quicksort stands in for Cole's merge sort, so its O(log n) steps are expected ones.

#include <random>

#include "market/sample.h"
#include "solve/paper/slab.h"

namespace standoff::paper {
namespace {

/// A tangent as y = height + slope·x, rounded, with x and y measured from a central point.
struct Graph {
  double height;
  double slope;
  /// Bounds the error of `height`, and its part in the roundings of `Edge::order`.
  double error_bound;
  Row from;
  Row to;
  /// -1 below its group's pivot, 1 above, 0 the same line.
  std::int8_t side;

  [[nodiscard]] Tangent tangent(const Problem& problem) const {
    return {problem.at(from), problem.at(to)};
  }
};

/// One edge of the slab.
class Edge {
 public:
  Edge(const Problem& problem, const Real& x, double origin)
      : problem_(&problem), approx_(Staged(x - origin).as<Approx>()), numerator_(x) {
    // A slope's three roundings and four more in `order` stay below 2^-50 of slope·x.
    per_slope_ = roundings(16) * std::abs(approx_.value) + 2 * approx_.error;
    // On grids millions of lines tie at a rational x. Whole numbers keep those ties cheap.
    if (const Surd exact = x.exact(); exact.is_rational()) {
      numerator_ = mpq_class(exact.rational().get_num());
      denominator_ = mpq_class(exact.rational().get_den());
    }
  }

  /// The sign of a's height minus b's on this edge.
  [[nodiscard]] int order(const Graph& a, const Graph& b) const {
    const double gap = (a.height - b.height) + (a.slope - b.slope) * approx_.value;
    const double error_bound =
        a.error_bound + b.error_bound + (std::abs(a.slope) + std::abs(b.slope)) * per_slope_;
    if (std::abs(gap) > error_bound && std::isfinite(gap)) return gap > 0 ? 1 : -1;
    return exact_order(a.tangent(*problem_), b.tangent(*problem_));
  }

 private:
  [[nodiscard]] int exact_order(const Tangent& a, const Tangent& b) const {
    const RealVec d = a.along<Real>();
    const RealVec e = b.along<Real>();
    const int runs = d.x.sign() * e.x.sign();
    // Mirror images, which tie on a grid, are shifted equally far. They need no square roots.
    const bool shifts_cancel = runs > 0 && d.y * e.x == -e.y * d.x;
    const auto shift = [&](const Tangent& tangent) {
      return shifts_cancel ? Real() : tangent.shift<Real>(*problem_);
    };
    // Measured from a.from, and times the denominator and each line's own run in x.
    const Real x = numerator_ - a.from.x * denominator_;
    const Real a_height = d.y * x - shift(a) * denominator_;
    const Real b_height =
        e.y * x + (cross(e, step<Real>(a.from, b.from)) - shift(b)) * denominator_;
    return compare(a_height * e.x, b_height * d.x) * runs;
  }

  const Problem* problem_;
  Approx approx_;
  double per_slope_ = 0;
  Real numerator_;
  Real denominator_ = 1.0;
};

/// The same number, written as a fraction if it is a short one. Roots often cancel unnoticed.
Real simplified(const Real& x) {
  // Tuned: finds denominators of up to about 45 bits. The guess is then tested exactly.
  constexpr double kNearness = 0x1p-90;
  const double margin = kNearness * (std::abs(x.to_double()) + 1);
  const Real fraction = simplest_between(x - margin, x + margin);
  return fraction == x ? fraction : x;
}

class TangentSort {
 public:
  TangentSort(Slab& slab, Work& work)
      : slab_(slab),
        work_(work),
        problem_(slab.fans().problem()),
        origin_(median_point(problem_.instance().points)),
        left_(edge(slab.left())),
        right_(edge(slab.right())) {}

  void run() {
    list_graphs();
    std::vector<Group> groups;
    keep_unsorted({0, static_cast<std::uint32_t>(graphs_.size())}, groups);
    // A quicksort makes about 2 N ln N comparisons.
    const auto size = static_cast<double>(graphs_.size());
    expected_ = 2 * size * std::log(size + 1);
    while (!groups.empty() && !slab_.is_solved()) groups = parallel_step(groups);
    work_.count("tangent_comparisons", comparisons_);
  }

 private:
  /// Graphs whose order is not known yet. The first is the pivot.
  struct Group {
    std::uint32_t first;
    std::uint32_t last;
  };
  /// A graph that crosses its pivot inside the slab, at about `x`.
  struct Comparison {
    double x;
    std::uint32_t graph;
    std::uint32_t pivot;
  };

  [[nodiscard]] Edge edge(const Staged& x) const { return {problem_, x.as<Real>(), origin_.x}; }

  void list_graphs() {
    graphs_.reserve(slab_.fans().tangent_count());
    for (std::size_t hub = 0; hub < problem_.size(); ++hub) {
      work_.check();
      const Fan fan = slab_.fans().around(hub);
      for (std::size_t k = 0; k < fan.rows.size(); ++k) {
        const Tangent tangent = fan[k];
        if (tangent.from.x == tangent.to.x) continue;
        const Vec<Approx> d = tangent.along<Approx>();
        const Approx height =
            (cross(d, step<Approx>(origin_, tangent.from)) - tangent.shift<Approx>(problem_)) / d.x;
        graphs_.push_back({height.value, d.y.value / d.x.value,
                           2 * height.error + roundings(8) * std::abs(height.value), fan.hub,
                           fan.rows[k], 0});
      }
    }
  }

  /// Compares every graph with its group's pivot, and returns the smaller groups.
  std::vector<Group> parallel_step(const std::vector<Group>& groups) {
    work_.count("sorting_steps");
    std::vector<Group> smaller;
    std::vector<Group> waiting;
    std::vector<Comparison> open;
    for (const Group& group : groups) {
      const Graph& pivot = graphs_[group.first];
      std::swap(graphs_[group.first], graphs_[group.first + dice_() % (group.last - group.first)]);
      const std::size_t open_before = open.size();
      for (std::uint32_t k = group.first + 1; k < group.last; ++k) {
        if (++comparisons_ % kReportEvery == 0) report();
        if (resolve(graphs_[k], pivot)) continue;
        const Approx x = (pivot.height - graphs_[k].height) / (graphs_[k].slope - pivot.slope);
        open.push_back({x.key(), k, group.first});
      }
      if (open.size() == open_before) {
        split(group, smaller);
      } else {
        waiting.push_back(group);
      }
    }
    resolve_by_medians(open);
    for (const Group& group : waiting) split(group, smaller);
    return smaller;
  }

  /// Sets the graph's side, unless it crosses the pivot inside the slab.
  bool resolve(Graph& graph, const Graph& pivot) const {
    const int left = left_.order(graph, pivot);
    const int right = right_.order(graph, pivot);
    graph.side = static_cast<std::int8_t>(left != 0 ? left : right);
    return left * right >= 0;
  }

  /// One decision resolves half of the comparisons.
  void resolve_by_medians(std::vector<Comparison>& open) {
    while (!open.empty() && !slab_.is_solved()) {
      report();
      const auto median = open.begin() + std::ssize(open) / 2;
      std::ranges::nth_element(open, median, {}, &Comparison::x);
      const RealVec point = crossing<Real>(problem_, graphs_[median->graph].tangent(problem_),
                                           graphs_[median->pivot].tangent(problem_));
      slab_.cut(simplified(point.x));
      left_ = edge(slab_.left());
      right_ = edge(slab_.right());
      std::size_t seen = 0;
      std::erase_if(open, [&](const Comparison& comparison) {
        if (++seen % kReportEvery == 0) work_.check();
        return resolve(graphs_[comparison.graph], graphs_[comparison.pivot]);
      });
    }
  }

  void split(const Group& group, std::vector<Group>& smaller) {
    const auto begin = graphs_.begin();
    const auto same = std::partition(begin + group.first + 1, begin + group.last,
                                     [](const Graph& graph) { return graph.side < 0; });
    const auto above = std::partition(same, begin + group.last,
                                      [](const Graph& graph) { return graph.side == 0; });
    keep_unsorted({group.first + 1, static_cast<std::uint32_t>(same - begin)}, smaller);
    keep_unsorted({static_cast<std::uint32_t>(above - begin), group.last}, smaller);
  }

  static void keep_unsorted(const Group& group, std::vector<Group>& groups) {
    if (group.last - group.first > 1) groups.push_back(group);
  }

  void report() const {
    work_.report("tangent × tangent", std::min(1.0, static_cast<double>(comparisons_) / expected_));
  }

  static constexpr int kReportEvery = 1 << 14;

  Slab& slab_;
  Work& work_;
  const Problem& problem_;
  const Vec2 origin_;
  Edge left_;
  Edge right_;
  Buffer<Graph> graphs_;
  /// Seeded alike on every run, so that results repeat.
  std::minstd_rand dice_;
  std::int64_t comparisons_ = 0;
  double expected_ = 0;
};

}  // namespace

void clear_of_tangent_crossings(Slab& slab, Work& work) { TangentSort(slab, work).run(); }

}  // namespace standoff::paper
