// Theorem 3. Three searches narrow one slab until it holds no candidate. By Lemma 5 an optimal
// site is then outside it, where none is better than the best site seen.

#include "solve/paper/circle_runs.h"
#include "solve/paper/methods.h"
#include "solve/paper/slab.h"

namespace standoff::paper {
namespace {

/// Lemma 29.
void clear_of_mixed_crossings(Slab& slab, Work& work) {
  const Problem& problem = slab.fans().problem();
  if (!problem.has_gap()) return;
  const Real& gamma = problem.instance().gamma;
  std::vector<Row> circles;
  for (std::size_t row = 0; row < problem.size(); ++row) {
    const double x = problem.at(row).x;
    if (x + gamma > slab.left().as<Real>() && x - gamma < slab.right().as<Real>()) {
      circles.push_back(static_cast<Row>(row));
    }
  }
  const CircleRuns values(slab.fans());
  RunSearch<CircleRuns> search(values, slab.open());
  std::vector<Run> runs;
  for (std::size_t hub = 0; hub < problem.size(); ++hub) {
    work.report("tangent × circle", static_cast<double>(hub) / static_cast<double>(problem.size()));
    if (slab.fans().around(hub).rows.empty()) continue;
    std::int64_t listed = 0;
    for (const Row circle : circles) {
      values.list(static_cast<Row>(hub), circle, runs);
      for (const Run& run : runs) search.add(run);
      listed += std::ssize(runs);
    }
    work.count("circle_sequences", listed);
  }
  slab.clear_of(search);
}

/// The x-coordinates of C(V) × C(V), each a run of its own.
struct CirclePairs {
  const Problem& problem;

  template <class Number>
  [[nodiscard]] Number at(const Run& run, std::size_t /*k*/) const {
    return crossing<Number>(problem, problem.at(run.hub), problem.at(run.circle)).x;
  }
};

/// Lemma 30. Selecting each median does the binary search without the sort.
void clear_of_circle_crossings(Slab& slab, Work& work) {
  const CirclePairs values = {slab.fans().problem()};
  RunSearch<CirclePairs> search(values, slab.open());
  each_circle_crossing(values.problem, work,
                       [&](Row a, Row b) { search.add({.hub = a, .circle = b}); });
  slab.clear_of(search);
}

/// The vertical lines that touch a circle.
struct CircleSides {
  const Problem& problem;

  template <class Number>
  [[nodiscard]] Number at(const Run& run, std::size_t /*k*/) const {
    return problem.at(run.circle).x + static_cast<double>(run.branch) * problem.gamma<Number>();
  }
};

/// What general position spares the paper: vertical tangents, which have no height to sort by, the
/// customers themselves at R = 0, and a lone customer, who makes no crossing.
void clear_of_circle_sides(Slab& slab, Work& /*work*/) {
  const CircleSides values = {slab.fans().problem()};
  RunSearch<CircleSides> search(values, slab.open());
  for (std::size_t row = 0; row < values.problem.size(); ++row) {
    search.add({.circle = static_cast<Row>(row), .branch = -1});
    search.add({.circle = static_cast<Row>(row), .branch = 1});
  }
  slab.clear_of(search);
}

}  // namespace

Result solve_by_parametric_search(const Market& market, double min_distance, Work& work) {
  const Problem problem(market, min_distance, "the method parametric", kMaxParametric);
  const Fans fans(problem, work);
  Slab slab(fans, work);
  for (const auto stage : {clear_of_tangent_crossings, clear_of_mixed_crossings,
                           clear_of_circle_crossings, clear_of_circle_sides}) {
    if (!slab.is_solved()) stage(slab, work);
  }
  return conclude(market, min_distance, slab.best(), work);
}

}  // namespace standoff::paper
