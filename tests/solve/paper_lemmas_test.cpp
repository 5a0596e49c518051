// The paper's building blocks, against candidates written out with the plain curves of src/exact.

#include <algorithm>
#include <map>

#include "exact/curves.h"
#include "solve/paper/circle_runs.h"
#include "solve/paper/decision.h"
#include "solve/paper/line_search.h"
#include "support/cases.h"
#include "support/checks.h"

namespace standoff::testing {
namespace {

/// A market after the presort, and its curves with nothing merged.
struct Prepared {
  explicit Prepared(Sample chosen)
      : sample(std::move(chosen)),
        market(sample.customers(), work),
        problem(market, sample.min_distance, "the test", kMaxParametric),
        fans(problem, work) {
    for (std::size_t a = 0; a < problem.size(); ++a) {
      circles.push_back({vec_cast<Real>(problem.at(a)), problem.instance().gamma});
      for (std::size_t b = 0; b < problem.size(); ++b) {
        if (a == b) continue;
        const RealVec normal = turned(paper::step<Real>(problem.at(a), problem.at(b)));
        tangents.push_back(
            {normal, dot(normal, circles[a].centre) + problem.instance().gamma * length(normal)});
      }
    }
  }

  Mass loss_at(const RealVec& site) { return best_reply(problem.whole(), site, work).loss; }

  template <class Curve>
  [[nodiscard]] std::vector<RealVec> crossings_of(const Curve& curve) const {
    std::vector<RealVec> points;
    const auto add = [&](const auto& other) {
      std::ranges::copy(crossings(curve, other), std::back_inserter(points));
    };
    std::ranges::for_each(tangents, add);
    std::ranges::for_each(circles, add);
    return points;
  }

  /// Lemma 5, and the customers.
  [[nodiscard]] std::vector<RealVec> candidates() const {
    std::vector<RealVec> points;
    const auto add = [&](const auto& curve) {
      std::ranges::copy(crossings_of(curve), std::back_inserter(points));
    };
    std::ranges::for_each(tangents, add);
    std::ranges::for_each(circles, add);
    for (const Circle& circle : circles) points.push_back(circle.centre);
    return points;
  }

  Sample sample;
  Work work;
  Market market;
  paper::Problem problem;
  paper::Fans fans;
  std::vector<Line> tangents;
  std::vector<Circle> circles;
};

Sample small_market(std::uint64_t seed, int size) {
  if (seed % 4 != 0) return degenerate_market(seed, size);
  Sample sample = shaped_market("uniform", size, seed);
  sample.min_distance = static_cast<double>(seed % 20) / 4;
  return sample;
}

/// Checks that the run is sorted, and adds its values to `all`.
template <class Values>
void unroll(const Values& values, const paper::Run& run, std::vector<Real>& all) {
  std::vector<Real> sequence;
  for (std::size_t k = run.first; k < std::size_t{run.first} + run.count; ++k) {
    const auto approx = values.template at<paper::Approx>(run, k);
    sequence.push_back(values.template at<Real>(run, k));
    const Real error = sequence.back() - approx.value;
    EXPECT_TRUE(std::isinf(approx.error) || (error <= approx.error && -error <= approx.error));
  }
  EXPECT_TRUE(std::is_sorted(sequence.begin(), sequence.end()) ||
              std::is_sorted(sequence.rbegin(), sequence.rend()));
  all.insert(all.end(), sequence.begin(), sequence.end());
}

std::vector<Real> as_set(std::vector<Real> values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

/// Through two customers, along a tangent, vertical, horizontal and askew.
std::vector<std::pair<RealVec, RealVec>> lines_through(const Prepared& prepared) {
  const RealVec first = prepared.circles.front().centre;
  const RealVec last = prepared.circles.back().centre;
  std::vector<std::pair<RealVec, RealVec>> lines = {
      {first, {0.0, 1.0}}, {last, {-1.0, 0.0}}, {Real(0.5) * (first + last), {3.0, -7.0}}};
  if (prepared.problem.size() > 1) {
    const paper::Tangent tangent = prepared.fans.tangents().back();
    lines.emplace_back(first, last - first);
    lines.emplace_back(tangent.touch<Real>(prepared.problem), tangent.along<Real>());
  }
  return lines;
}

TEST(PaperFans, HoldEachTangentOnce) {
  // A 3 × 3 grid has 8 lines of three customers and 12 of two.
  Sample grid = shaped_market("grid", 9);
  EXPECT_EQ(Prepared(grid).fans.tangent_count(), 40U);
  grid.min_distance = 0;
  EXPECT_EQ(Prepared(grid).fans.tangent_count(), 20U);
}

TEST(PaperLine, SequencesAreSortedAndHoldEveryBreakpoint) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Prepared prepared(small_market(seed, 8));
    SCOPED_TRACE(prepared.sample.text());
    for (const auto& [origin, direction] : lines_through(prepared)) {
      const paper::Breakpoints line(prepared.fans, origin, direction);
      const std::vector<paper::Run> runs = line.runs();
      EXPECT_LE(runs.size(), 9 * prepared.problem.size());
      std::vector<Real> found;
      for (const paper::Run& run : runs) unroll(line, run, found);
      std::vector<Real> expected;
      for (const RealVec& point :
           prepared.crossings_of(Line{turned(direction), dot(turned(direction), origin)})) {
        expected.push_back(dot(point - origin, direction) / dot(direction, direction));
      }
      EXPECT_TRUE(as_set(found) == as_set(expected));
    }
  }
}

TEST(PaperCircle, SequencesAreSortedAndHoldEveryCrossing) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Prepared prepared(small_market(seed, 9));
    if (!prepared.problem.has_gap()) continue;
    SCOPED_TRACE(prepared.sample.text());
    const paper::CircleRuns values(prepared.fans);
    const auto circle = static_cast<paper::Row>(seed % prepared.problem.size());
    std::vector<Real> found;
    std::vector<paper::Run> runs;
    for (std::size_t hub = 0; hub < prepared.problem.size(); ++hub) {
      values.list(static_cast<paper::Row>(hub), circle, runs);
      for (const paper::Run& run : runs) unroll(values, run, found);
    }
    std::vector<Real> expected;
    for (const Line& tangent : prepared.tangents) {
      for (const RealVec& point : crossings(tangent, prepared.circles[circle])) {
        expected.push_back(point.x);
      }
    }
    EXPECT_TRUE(as_set(found) == as_set(expected));
  }
}

// Long fans put many tangents between any two cuts, so a missing cut cannot hide.
TEST(PaperCircle, SequencesOfLongFansAreSorted) {
  for (const double distance : {0.5, 2.0, 5.0}) {
    Sample sample = shaped_market("uniform", 60);
    sample.min_distance = distance;
    const Prepared prepared(sample);
    const paper::CircleRuns values(prepared.fans);
    std::vector<paper::Run> runs;
    std::vector<Real> found;
    for (paper::Row circle = 0; circle < 60; ++circle) {
      values.list(0, circle, runs);
      for (const paper::Run& run : runs) unroll(values, run, found);
    }
    EXPECT_GT(found.size(), 300U);
  }
}

TEST(PaperLine, FindsTheBestBreakpointInAnyDirection) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Prepared prepared(small_market(seed, 6));
    for (const auto& [origin, direction] : lines_through(prepared)) {
      Mass least = prepared.loss_at(origin);
      for (const RealVec& point :
           prepared.crossings_of(Line{turned(direction), dot(turned(direction), origin)})) {
        least = std::min(least, prepared.loss_at(point));
      }
      const paper::Probe found =
          paper::best_on_line({prepared.fans, origin, direction}, prepared.work);
      EXPECT_EQ(found.reply.loss, least) << prepared.sample.text();
      EXPECT_EQ(cross(found.site - origin, direction).sign(), 0);
    }
  }
}

TEST(PaperLine, GivesTheKnownLossesOnSegments) {
  for (const Case& known : read_cases(bundled("segment.jsonl"))) {
    if (!known.segment) FAIL() << known.name << " has no segment";
    const auto [a, b] = *known.segment;
    const LineSolver solver(known.sample.customers(), {.min_distance = known.sample.min_distance});
    const Result result = solver.best_on_segment(a, b);
    EXPECT_EQ(result.follower.weight.text(), known.loss.text()) << known.name;
    expect_verified(known.sample, result);

    Work work;
    const Market market(known.sample.customers(), work);
    const RealVec to_a = market.to_plane(a) - market.to_plane(result.leader);
    const RealVec to_b = market.to_plane(b) - market.to_plane(result.leader);
    EXPECT_TRUE(cross(to_a, to_b).sign() == 0 && dot(to_a, to_b).sign() <= 0) << known.name;
  }
}

TEST(PaperLine, TakesWholeLinesAndSinglePointsButNoPointAsALine) {
  // The solver outlives these customers.
  const LineSolver solver(Sample({{0, 0, 1}, {4, 0, 1}, {0, 3, 1}}).customers(),
                          {.min_distance = 1});
  EXPECT_EQ(solver.best_on_segment({8, 8}, {9, 9}).leader.weight.text(), "0");
  EXPECT_EQ(solver.best_on_segment({1, 1}, {1, 1}).leader.weight.text(), "1");
  EXPECT_EQ(solver.best_on_line({0, 9}, {1, 9}).leader.weight.text(), "0");
  const Leader leader = solver.best_on_line({8, 8}, {9, 9}).leader;
  EXPECT_EQ(leader.weight.text(), "1");
  EXPECT_FALSE(leader.rounded());
  EXPECT_EQ(leader.x, leader.y);
  EXPECT_THROW(std::ignore = solver.best_on_line({1, 1}, {1, 1}), InputError);
  EXPECT_THROW(std::ignore = solver.decide(NAN), InputError);
}

TEST(PaperLine, AnswersAsRespondDoesWhereTheMarketHasNoSize) {
  const std::vector<Sample> samples = {{{{0.3, 0.3, 1}}, 1},
                                       {{{1.0 / 3, 1.0 / 3, 1}}, 1},
                                       {{{1.0 / 3, 1.0 / 3, 1}}, 0},
                                       {{{1.0 / 3, 0, 1}, {1.0 / 3, 1e-320, 1}}, 0}};
  for (const Sample& sample : samples) {
    SCOPED_TRACE(sample.text());
    const Options options = {.min_distance = sample.min_distance};
    const Result result = LineSolver(sample.customers(), options).best_on_line({0, 0}, {1, 2});
    expect_verified(sample, result);
    EXPECT_EQ(result.leader.share, sample.min_distance > 0 ? 1 : 0);
    EXPECT_FALSE(result.leader.rounded());
    EXPECT_EQ(result.leader.y, 2 * result.leader.x);
  }
}

TEST(PaperLine, GivesTheSlackThatRespondGives) {
  const Sample sample = {{{0, 0, 1}, {4, 0, 1}, {0, 3, 1}}, 1};
  const Options options = {.min_distance = 1};
  const Leader found =
      LineSolver(sample.customers(), options).best_on_segment({1, 1}, {1, 1}).leader;
  EXPECT_GT(found.slack, 0);
  EXPECT_EQ(found.slack, respond(sample.customers(), {1, 1}, options).leader.slack);
}

TEST(PaperDecision, ReachesEachOutcomeAndDiscardsNothingBetter) {
  std::map<std::pair<Evidence, Side>, int> outcomes;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Prepared prepared(small_market(seed, 5));
    SCOPED_TRACE(prepared.sample.text());
    std::vector<std::pair<Real, Mass>> candidates;
    for (const RealVec& site : prepared.candidates()) {
      candidates.emplace_back(site.x, prepared.loss_at(site));
    }
    const paper::BoundingBox box(prepared.problem.instance());
    std::vector<Real> lines;
    for (int k = -1; k <= 9; ++k) lines.push_back(box.left + (box.right - box.left) * (k / 8.0));
    for (std::size_t k = 0; k < candidates.size(); k += 1 + candidates.size() / 6) {
      lines.push_back(candidates[k].first);
    }
    for (const Real& x : lines) {
      const paper::Decision decision = paper::decide(prepared.fans, x, prepared.work);
      ++outcomes[{decision.evidence, decision.side}];
      EXPECT_TRUE(decision.site.x == x);
      EXPECT_EQ(prepared.loss_at(decision.site), decision.loss);
      // The better sites are a convex set, so its corners speak for it.
      for (const auto& [at, loss] : candidates) {
        if (loss >= decision.loss) continue;
        EXPECT_TRUE(at != x && decision.side == (at < x ? Side::kLeft : Side::kRight));
      }
    }
  }
  for (const Evidence evidence : {Evidence::kOutsideBox, Evidence::kBreakpointWedge,
                                  Evidence::kMiddleWedge, Evidence::kPseudoWedge}) {
    EXPECT_GT((outcomes[{evidence, Side::kLeft}]), 0) << static_cast<int>(evidence);
    EXPECT_GT((outcomes[{evidence, Side::kRight}]), 0) << static_cast<int>(evidence);
  }
  EXPECT_GT((outcomes[{Evidence::kStrongCentroid, Side::kNeither}]), 0);
  EXPECT_GT((outcomes[{Evidence::kConditionalCentroid, Side::kNeither}]), 0);
}

// At R = 0 a site that loses one customer has a covering angle of exactly a half turn. The paper's
// two half-planes then meet in a whole line, though only its half towards the customer can help.
TEST(PaperCounterexample, AHalfTurnOfRepliesLeavesHalfALine) {
  const LineSolver solver(Sample({{0, 0, 1}}).customers());
  EXPECT_EQ(solver.best_on_segment({0, 5}, {0, -3}).follower.weight.text(), "0");
  EXPECT_EQ(solver.best_on_segment({0, -3}, {0, 5}).follower.weight.text(), "0");
  const LineDecision decision = solver.decide(2);
  EXPECT_EQ(decision.side, Side::kLeft);
  EXPECT_EQ(decision.best.leader.x, 2);
}

// Lemma 1 puts a best reply at distance R, which at R = 0 is the leader's site and takes no one.
TEST(PaperCounterexample, WithoutAGapTheFollowerStillStandsApart) {
  const Result result = respond(Sample({{1, 0, 1}}).customers(), {0, 0});
  EXPECT_EQ(result.follower.weight.text(), "1");
  EXPECT_GT(result.follower.x, 0);
}

// Lemma 12 promises a best site among the breakpoints.
TEST(PaperCounterexample, ALineCanHaveNoBreakpoint) {
  Prepared prepared(Sample({{0, 0, 1}}, 2));
  const paper::Breakpoints line(prepared.fans, {5.0, 0.0}, {0.0, 1.0});
  EXPECT_TRUE(line.runs().empty());
  EXPECT_EQ(paper::best_on_line(line, prepared.work).reply.loss, 1);
}

// The text before Corollary 25 has a pseudo wedge either null or sideward. Here x = 0 touches the
// two circles from opposite sides, and the pseudo wedge of x_U = (0, 0) is the line's upper half.
TEST(PaperCounterexample, APseudoWedgeCanBeHalfOfTheLine) {
  const Sample sample({{1, 0, 2}, {-1, 4, 1}}, 2);
  const LineDecision decision = LineSolver(sample.customers(), {.min_distance = 2}).decide(0);
  EXPECT_EQ(decision.evidence, Evidence::kConditionalCentroid);
  EXPECT_EQ(decision.side, Side::kNeither);
  EXPECT_EQ(decision.best.leader.y, 0);
  EXPECT_EQ(decision.best.follower.weight.text(), solved(sample).follower.weight.text());
  ASSERT_TRUE(decision.best.angles && decision.best.angles->wedge);
  EXPECT_DOUBLE_EQ(decision.best.angles->wedge->from, 90);
}

// Case 1 of Lemma 29 has the tangent points sorted by x over the polar angles [0, π). They turn
// back at π/2, which is where the fan must be cut.
TEST(PaperCounterexample, TangentPointsTurnBackAtAQuarterTurn) {
  const Prepared prepared(Sample({{0, 0, 1}, {4, 3, 1}, {5, 12, 1}, {-12, 5, 1}}, 130));
  const paper::Fan fan = prepared.fans.around(0);
  ASSERT_EQ(fan.upper, 3U);
  const std::vector<Real> in_polar_order = {39.0, 60.0, 25.0};
  for (std::size_t k = 0; k < fan.upper; ++k) {
    EXPECT_TRUE(fan[k].touch<Real>(prepared.problem).x == in_polar_order[k]);
  }
  const paper::CircleRuns values(prepared.fans);
  std::vector<paper::Run> runs;
  values.list(0, 0, runs);
  std::vector<Real> found;
  for (const paper::Run& run : runs) unroll(values, run, found);
  EXPECT_TRUE(as_set(found) == as_set(in_polar_order));
}

}  // namespace
}  // namespace standoff::testing
