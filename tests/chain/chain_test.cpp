#include "standoff/chain.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "standoff/standoff.h"
#include "support/markets.h"

namespace standoff::testing {
namespace {

/// A question that owns its arrays.
struct Question {
  Sample sample;
  std::vector<Point> outlets;
  std::vector<Polygon> within{};
  std::vector<Point> among{};
  std::optional<double> max_travel{};

  [[nodiscard]] Chain chain() const {
    Chain problem = {.outlets = outlets, .max_travel = max_travel};
    if (!within.empty()) problem.within = within;
    if (!among.empty()) problem.among = among;
    return problem;
  }
  [[nodiscard]] std::string text() const {
    std::string text = sample.text();
    const auto add = [&](const char* label, const std::vector<Point>& points) {
      text += label;
      for (const auto& [x, y] : points) text += fmt::format(" {{{}, {}}},", x, y);
    };
    add("\noutlets", outlets);
    for (const Polygon& polygon : within) {
      for (const auto& ring : polygon.rings) add("\nring", ring);
    }
    add("\namong", among);
    return text + fmt::format("\ntravel {}", max_travel.value_or(INFINITY));
  }
  [[nodiscard]] Verdict check(const ChainResult& result) const {
    return verify(sample.customers(), chain(), result);
  }
  /// Fails the test unless `verify` accepts the result.
  [[nodiscard]] ChainResult answer(const ChainSearch& search = {}) const {
    ChainResult result = respond_to_chain(sample.customers(), chain(),
                                          {.min_distance = sample.min_distance}, search);
    const Verdict verdict = check(result);
    EXPECT_TRUE(verdict.accepted) << verdict.reason << "\n" << text();
    return result;
  }
};

/// -1 if no site is allowed.
double taken(const ChainResult& result) {
  return result.sites.empty() ? -1 : result.sites[0].weight.value();
}

ChainResult agreed(const Question& question) {
  ChainResult result = question.answer();
  EXPECT_EQ(taken(result), taken(question.answer({ChainMethod::kSweep}))) << question.text();
  return result;
}

Polygon rectangle(double left, double bottom, double right, double top) {
  return {{{{left, bottom}, {right, bottom}, {right, top}, {left, top}}}};
}

/// Points on the customers' own grid lines, so that ties abound.
std::vector<Point> points_of(const Sample& sample, std::size_t count, std::mt19937_64& random) {
  std::vector<Point> points;
  while (points.size() < count) {
    const double x = sample.x[random() % sample.x.size()];
    points.push_back({x, sample.y[random() % sample.y.size()]});
  }
  return points;
}

Question grid_question(std::uint64_t seed) {
  std::mt19937_64 random(seed);
  const auto below = [&](int limit) { return static_cast<double>(random() % limit); };
  const int side = 3 + static_cast<int>(below(6));
  const auto point = [&] { return Point{below(side), below(side)}; };
  Question question;
  for (int i = 0, size = 1 + static_cast<int>(below(14)); i < size; ++i) {
    const auto [x, y] = point();
    question.sample.add(x, y, 1 + below(4));
  }
  question.sample.min_distance = seed % 3 == 0 ? 0 : below(side) / 2;
  question.outlets.resize(1 + random() % 5);
  std::ranges::generate(question.outlets, point);
  if (seed % 2 == 0) return question;
  // Rings may cross themselves and each other, or have no area.
  question.within.resize(1 + random() % 2);
  for (Polygon& polygon : question.within) {
    polygon.rings.resize(1 + random() % 2, std::vector<Point>(3 + random() % 3));
    for (auto& ring : polygon.rings) std::ranges::generate(ring, point);
  }
  return question;
}

TEST(Chain, FindsASiteThatIsOnNoCircleOfTheOutlets) {
  const Question question = {{{{-1, 0, 1}, {1, 0, 1}, {0, 2, 1}, {0, -2, 1}}, 0.25},
                             {{-2.5, 0}, {2.5, 0}, {0, 4.5}, {0, -4.5}}};
  const ChainSite site = agreed(question).sites.at(0);
  EXPECT_EQ(site.weight.text(), "4");
  EXPECT_GT(site.nearest_distance, 2);
  EXPECT_EQ(site.losses.size(), 4);
}

TEST(Chain, OpensNextToAnOutletWhenNoDistanceIsKept) {
  const Question question = {{{1000, 1, 1}, {-1000, 1, 1}, {0, -5, 1}}, {{0, 0}, {0, 9000}}};
  const ChainSite site = agreed(question).sites.at(0);
  EXPECT_EQ(site.weight.text(), "2");
  EXPECT_LT(site.nearest_distance, 2);
  EXPECT_FALSE(site.rounded());
}

TEST(Chain, TouchingDiscsDoNotOverlap) {
  EXPECT_EQ(taken(agreed({{{1, 0, 1}, {3, 0, 1}}, {{0, 0}, {4, 0}}})), 1);
  EXPECT_EQ(taken(agreed({{{0.1, 0, 1}, {0.3, 0, 1}}, {{0, 0}, {0.4, 0}}})), 1);
  EXPECT_EQ(taken(agreed({{{1, 0, 1}, {3, 0, 1}}, {{0, 0}, {4.000000000001, 0}}})), 2);
}

TEST(Chain, ACustomerAtHalfTheDistanceIsSafe) {
  EXPECT_EQ(taken(agreed({{{{3, 4, 1}}, 10}, {{0, 0}}})), 0);
  EXPECT_EQ(taken(agreed({{{{3, 4, 1}}, 9.999999999}, {{0, 0}}})), 1);
  EXPECT_EQ(taken(agreed({{{3, 4, 1}}, {{3, 4}}})), 0);
}

TEST(Chain, FindsTheOnlyAllowedPointBetweenOutlets) {
  Question question = {{{{0, 0, 7}}, 5}, {{3, 4}, {-3, 4}, {3, -4}, {-3, -4}}};
  question.within = {rectangle(-3, -4, 3, 4)};
  const ChainSite site = agreed(question).sites.at(0);
  EXPECT_EQ((Point{site.x, site.y}), (Point{0, 0}));
  EXPECT_EQ(site.weight.text(), "7");
  question.sample.min_distance = 5.000001;
  EXPECT_TRUE(agreed(question).sites.empty());
}

TEST(Chain, GivesFormulasForASiteThatCannotBePrinted) {
  // The zone is a segment whose only points of 15 digits are its ends.
  Question question = {{{0.3, 0.3, 1}}, {{0.3, 0.31}}};
  question.within = {{{{{0, 0}, {1.00000000000001, 0.999999999999997}}}}};
  const ChainSite site = agreed(question).sites.at(0);
  EXPECT_EQ(site.weight.text(), "1");
  EXPECT_TRUE(site.rounded());
}

TEST(Chain, MethodsAgreeOnDegenerateMarkets) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    std::mt19937_64 random(seed);
    Question question = {degenerate_market(seed), {}};
    question.outlets = points_of(question.sample, 1 + seed % 4, random);
    if (seed % 5 == 0) question.within = {{{points_of(question.sample, 4, random)}}};
    agreed(question);
  }
}

TEST(Chain, MethodsAgreeOnEveryShapeOfMarket) {
  std::vector<std::string_view> shapes(kOrdinaryShapes.begin(), kOrdinaryShapes.end());
  shapes.insert(shapes.end(), kAwkwardShapes.begin(), kAwkwardShapes.end());
  std::mt19937_64 random(1);
  for (const std::string_view shape : shapes) {
    SCOPED_TRACE(shape);
    Question question = {shaped_market(shape, 49), {}};
    question.outlets = points_of(question.sample, 2 + random() % 5, random);
    agreed(question);
    question.sample.min_distance = 0;
    agreed(question);
  }
}

// Listed sites are judged one by one, with no sweep, so this is a check from outside.
TEST(Chain, NoSiteOfAFineGridBeatsTheBestOnGrids) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Question question = grid_question(seed);
    const double best = taken(agreed(question));
    for (int i = -8; i < 36; ++i) {
      for (int j = -8; j < 36; ++j) question.among.push_back({i / 4.0, j / 4.0});
    }
    EXPECT_GE(best, taken(question.answer())) << question.text();
  }
}

TEST(Chain, ExactlyTheTravelLimitIsNearEnough) {
  Question question = {{{-5, 0, 1}, {3, 4, 2}, {3, -4, 4}, {104, 0, 6}}, {{109, 0}}};
  question.max_travel = 5;
  ChainSite site = agreed(question).sites.at(0);
  EXPECT_EQ((Point{site.x, site.y}), (Point{0, 0}));
  EXPECT_EQ(site.from_unserved.text(), "7");
  EXPECT_TRUE(site.losses.empty());
  EXPECT_EQ(chain_site_wins(question.sample.customers(), question.outlets, site, 5),
            (std::vector<std::uint8_t>{1, 1, 1, 0}));

  question.sample.weights[3] = 8;
  site = agreed(question).sites.at(0);
  EXPECT_EQ(site.losses.at(0).weight.text(), "8");
  EXPECT_EQ(site.from_unserved.text(), "0");

  question.sample.weights[3] = 1;
  question.max_travel = 4.999999999;
  EXPECT_EQ(taken(agreed(question)), 6);
  question.max_travel = 0;
  EXPECT_EQ(taken(agreed(question)), 4);
}

TEST(Chain, NoSiteOfAFineGridBeatsTheBestWithinATravelLimit) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Question question = grid_question(seed);
    question.max_travel = 0.5 * (1 + seed % 5);
    const double best = taken(agreed(question));
    for (int i = -8; i < 36; ++i) {
      for (int j = -8; j < 36; ++j) question.among.push_back({i / 4.0, j / 4.0});
    }
    EXPECT_GE(best, taken(question.answer())) << question.text();
  }
}

TEST(Chain, OneOutletIsOneLeader) {
  const auto expect_same = [](const Question& question) {
    const Result duel = respond(question.sample.customers(), question.outlets[0],
                                {.min_distance = question.sample.min_distance});
    EXPECT_EQ(question.answer().sites.at(0).weight.text(), duel.follower.weight.text())
        << question.text();
  };
  std::mt19937_64 random(2);
  for (std::uint64_t seed = 1000; seed < 1200; ++seed) {
    const Sample sample = degenerate_market(seed, 30);
    expect_same({sample, points_of(sample, 1, random)});
  }
  for (const std::string_view shape : kOrdinaryShapes) {
    Sample sample = shaped_market(shape, 20'000);
    expect_same({sample, points_of(sample, 1, random)});
    sample.min_distance = 0;
    expect_same({sample, points_of(sample, 1, random)});
  }
}

TEST(Chain, MethodsPickTheSameListedSites) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    std::mt19937_64 random(seed);
    Question question = grid_question(seed);
    question.among = points_of(question.sample, 12, random);
    const auto listed = [&](ChainMethod method) {
      std::vector<std::optional<std::size_t>> indices;
      for (const ChainSite& site : question.answer({method, 4, seed % 3 * 1.0}).sites) {
        indices.push_back(site.listed);
      }
      return indices;
    };
    EXPECT_EQ(listed(ChainMethod::kCells), listed(ChainMethod::kSweep)) << question.text();
  }
}

TEST(Chain, EachTopSiteIsTheBestAwayFromThoseBeforeIt) {
  const Question towns = {{{{10, 0, 5}, {10.5, 0, 4}, {-10, 0, 3}, {0, 30, 1}}, 1},
                          {{9, 0}, {-9, 0}, {0, 29}}};
  for (const ChainMethod method : {ChainMethod::kCells, ChainMethod::kSweep}) {
    std::vector<double> weights;
    for (const ChainSite& site : towns.answer({method, 9, 4}).sites) {
      weights.push_back(site.weight.value());
    }
    EXPECT_EQ(weights, (std::vector<double>{9, 3, 1}));
  }
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Question question = grid_question(seed);
    const std::vector<ChainSite> sites = question.answer({.top = 2, .apart = 1}).sites;
    if (sites.empty()) continue;
    for (int i = 0; i < 32 * 32; ++i) {
      const Point at = {i % 32 / 4.0, std::floor(i / 32.0) / 4};
      if (std::hypot(at.x - sites[0].x, at.y - sites[0].y) > 1.001) question.among.push_back(at);
    }
    EXPECT_GE(sites.size() > 1 ? sites[1].weight.value() : 0, taken(question.answer()))
        << question.text();
  }
}

TEST(Chain, CountsItsWorkUnderTheDocumentedNames) {
  // Only an exact finish finds the one point that these outlets allow.
  Question question = {{{{0, 0, 7}}, 5}, {{3, 4}, {-3, 4}, {3, -4}, {-3, -4}}};
  question.within = {rectangle(-3, -4, 3, 4)};
  const Counts counts = question.answer().counts;
  for (const char* name : {"cells", "discs_read", "exact_cells", "sweeps"}) {
    EXPECT_GT(counts.at(name), 0) << name;
  }
}

TEST(Chain, SaysWhichOutletsLose) {
  // The customer at (2, 0) is equally near to two outlets, and the last outlet repeats the first.
  const Question question = {{{1.5, 0, 1}, {2, 0, 0.25}, {2.5, 0, 3}, {50, 0, 2}},
                             {{0, 0}, {50, 0}, {4, 0}, {0, 0}}};
  const ChainSite site = agreed(question).sites.at(0);
  ASSERT_EQ(site.losses.size(), 2);
  EXPECT_EQ(site.losses[0].outlet, 2);
  EXPECT_EQ(site.losses[0].weight.text(), "3");
  EXPECT_EQ(site.losses[1].outlet, 0);
  EXPECT_EQ(site.losses[1].weight.text(), "1.25");
  EXPECT_EQ(chain_site_wins(question.sample.customers(), question.outlets, site),
            (std::vector<std::uint8_t>{1, 1, 1, 0}));
}

TEST(Chain, TheResultDoesNotDependOnThreads) {
  std::mt19937_64 random(3);
  const Sample sample = shaped_market("grid", 140'000);
  const std::vector<Point> outlets = points_of(sample, 50, random);
  const auto site = [&](int threads) {
    const ChainResult result =
        respond_to_chain(sample.customers(), {outlets}, {.min_distance = 3, .threads = threads});
    return Point{result.sites.at(0).x, result.sites.at(0).y};
  };
  EXPECT_EQ(site(1), site(2));
}

TEST(Chain, VerifyRejectsEachKindOfFalseClaim) {
  Question question = {{{{1.5, 0, 1}, {2.5, 0, 3}, {9, 0, 2}}, 1}, {{0, 0}, {4, 0}}};
  question.within = {rectangle(-1, -1, 9, 1)};
  const ChainResult right = question.answer({.top = 2, .apart = 3});
  ASSERT_EQ(right.sites.size(), 2);
  EXPECT_EQ(question.check(right).unchecked,
            std::vector<std::string>{"That no other site takes more."});
  const auto expect_rejected = [&](std::string_view reason, const auto& falsify) {
    ChainResult wrong = right;
    falsify(wrong, wrong.sites[0]);
    const Verdict verdict = question.check(wrong);
    EXPECT_FALSE(verdict.accepted) << reason;
    EXPECT_NE(verdict.reason.find(reason), std::string::npos) << verdict.reason;
  };
  expect_rejected("minimal distance", [](auto& result, auto&) { result.min_distance = 2.5; });
  expect_rejected("outside the zone", [](auto&, auto& site) { site.y = 1.01; });
  expect_rejected("said to win", [](auto&, auto& site) { ++site.weight.units; });
  expect_rejected("share", [](auto&, auto& site) { site.share /= 2; });
  expect_rejected("not its nearest", [](auto&, auto& site) { site.nearest_outlet = 2; });
  expect_rejected("nearest outlet, not", [](auto&, auto& site) { site.nearest_distance *= 2; });
  expect_rejected("not named", [](auto&, auto& site) { site.losses.pop_back(); });
  expect_rejected("does not take", [](auto&, auto& site) { site.losses[1] = site.losses[0]; });
  expect_rejected("no outlet serves", [](auto&, auto& site) { site.from_unserved.units = 1; });
  expect_rejected("too near", [](auto& result, auto&) { result.apart = 30; });
  expect_rejected("takes more", [](auto& result, auto& site) { std::swap(site, result.sites[1]); });
  expect_rejected("is allowed", [](auto& result, auto&) { result.sites.clear(); });
  expect_rejected("customers", [](auto& result, auto&) { ++result.customers; });
  question.among = {{2, 1}};
  expect_rejected("listed site", [](auto&, auto&) {});
}

TEST(Chain, RefusesUnusableQuestions) {
  const Sample sample = {{0, 0, 1}};
  const std::vector<Point> outlets = {{1, 1}};
  const std::vector<Point> lost = {{1, 1}, {NAN, 0}};
  const auto ask = [&](const Chain& chain, const ChainSearch& search = {}) {
    return respond_to_chain(sample.customers(), chain, {}, search);
  };
  EXPECT_THROW(ask({}), InputError);
  EXPECT_THROW(ask({lost}), InputError);
  EXPECT_THROW(ask({.outlets = outlets, .max_travel = -1}), InputError);
  EXPECT_THROW(ask({.outlets = outlets, .among = lost}), InputError);
  EXPECT_THROW(ask({.outlets = outlets, .among = std::span<const Point>()}), InputError);
  EXPECT_THROW(ask({.outlets = outlets, .within = std::span<const Polygon>()}), InputError);
  EXPECT_THROW(ask({outlets}, {.top = 0}), InputError);
  EXPECT_THROW(ask({outlets}, {.top = 2}), InputError);
  EXPECT_THROW(ask({outlets}, {.top = 2, .apart = -1}), InputError);
  EXPECT_THROW(
      (void)respond_to_chain(sample.customers(), {outlets}, {.cancelled = [] { return true; }}),
      Cancelled);
}

}  // namespace
}  // namespace standoff::testing
