#include <fmt/format.h>
#include <gtest/gtest.h>

#include <numbers>
#include <random>
#include <set>

#include "plan/plane/solver.h"
#include "standoff/chain.h"
#include "standoff/standoff.h"
#include "support/markets.h"

namespace standoff::testing {
namespace {

double apart(const Point& a, const Point& b) { return std::hypot(a.x - b.x, a.y - b.y); }

Polygon rectangle(double left, double bottom, double right, double top) {
  return {{{{left, bottom}, {right, bottom}, {right, top}, {left, top}}}};
}

std::vector<Point> points_of(const PlanSide& side) {
  std::vector<Point> points;
  for (const PlanSite& site : side.sites) points.push_back({site.x, site.y});
  return points;
}

/// A question that owns its arrays.
struct Question {
  Sample sample;
  std::vector<Point> own{};
  std::vector<Point> rivals{};
  std::optional<double> travel{};
  double spacing = 0;
  /// Rectangles, so that the enumeration below can test them plainly.
  std::vector<Polygon> within{};
  std::vector<Polygon> obstacles{};
  std::vector<Point> avoid{};
  double avoid_distance = 0;
  std::vector<Point> sites{};
  std::vector<Point> rival_sites{};
  std::optional<int> decimals{};

  [[nodiscard]] std::string text() const {
    std::string text =
        sample.text() + fmt::format("\ntravel {} spacing {} avoid by {}", travel.value_or(INFINITY),
                                    spacing, avoid_distance);
    const auto add = [&](const char* label, const std::vector<Point>& points) {
      text += label;
      for (const auto& [x, y] : points) text += fmt::format(" {{{}, {}}},", x, y);
    };
    add("\nown", own);
    add("\nrivals", rivals);
    add("\navoid", avoid);
    for (const Polygon& polygon : within) add("\nwithin", polygon.rings[0]);
    for (const Polygon& polygon : obstacles) add("\nobstacle", polygon.rings[0]);
    return text;
  }

  /// Fails the test unless `verify` accepts the result.
  [[nodiscard]] PlanResult plan(int open, int replies, const std::vector<Point>& at = {},
                                const PlanSearch& search = {}) const {
    const std::array lists = {Place::list(own), Place::list(rivals), Place::list(sites),
                              Place::list(rival_sites), Place::list(at)};
    PlanProblem problem = {.own = lists[0],
                           .rivals = lists[1],
                           .avoid_points = avoid,
                           .avoid_polygons = obstacles,
                           .avoid_distance = avoid_distance,
                           .spacing = spacing,
                           .travel = {.limit = travel},
                           .site_decimals = decimals};
    if (!sites.empty()) problem.sites = lists[2];
    if (!rival_sites.empty()) problem.rival_sites = lists[3];
    problem.rival_anywhere = rival_sites.empty();
    if (!within.empty()) problem.within = within;
    const Openings openings = {open, replies, lists[4]};
    PlanResult result = best_plan(sample.customers(), problem, openings,
                                  {.min_distance = sample.min_distance}, search);
    const Verdict verdict = verify(sample.customers(), problem, openings, result);
    EXPECT_TRUE(verdict.accepted) << verdict.reason << "\n" << text();
    return result;
  }

  /// Absent if the plan breaks a rule.
  [[nodiscard]] std::optional<PlanResult> at(const std::vector<Point>& fixed, int replies) const {
    try {
      return plan(static_cast<int>(fixed.size()), replies, fixed);
    } catch (const BrokenRule&) {
      return std::nullopt;
    }
  }
};

/// Finds replies with none of the library's geometry: it tries points all round each place where
/// two circles cross, in doubles. It counts only what is clear by a margin, so it may miss the best
/// reply, but what it finds is real.
class Enumeration {
 public:
  Enumeration(const Question& question, const std::vector<Point>& plan)
      : question_(question), leader_(question.own) {
    leader_.insert(leader_.end(), plan.begin(), plan.end());
    const Sample& sample = question.sample;
    for (std::size_t i = 0; i < sample.x.size(); ++i) {
      const Point at = {sample.x[i], sample.y[i]};
      const double own = squared_to_nearest(question.own, at);
      const double rival = squared_to_nearest(question.rivals, at);
      const double fresh = squared_to_nearest(plan, at);
      const double least = std::min(own, fresh);
      if (std::isinf(least) || !(own <= rival || fresh < rival) ||
          least > std::pow(question.travel.value_or(INFINITY), 2))
        continue;
      held_.push_back({at, std::sqrt(least), sample.weights[i]});
    }
    std::vector<Circle> circles = held_;
    for (const Point& at : leader_) circles.push_back({at, sample.min_distance});
    for (const Point& at : question.rivals) circles.push_back({at, question.spacing});
    for (const Point& at : question.avoid) circles.push_back({at, question.avoid_distance});
    for (const Circle& a : circles) {
      for (const Circle& b : circles) try_crossing(a, b);
    }
    for (int i = -4; i < 36; ++i) {
      for (int j = -4; j < 36; ++j) try_site({i / 4.0 + 0.01, j / 4.0 + 0.02});
    }
  }

  /// The least that it finds the leader to keep.
  [[nodiscard]] double kept(int replies, std::uint32_t taken = 0, std::vector<Point> opened = {},
                            std::size_t first = 0) const {
    double least = 0;
    for (std::size_t i = 0; i < held_.size(); ++i)
      least += (taken >> i & 1) != 0 ? 0 : held_[i].weight;
    for (std::size_t k = first; replies > 0 && k < sites_.size(); ++k) {
      const auto& [at, takes] = sites_[k];
      if ((takes & ~taken) == 0 || !is_clear(opened, at, question_.spacing)) continue;
      opened.push_back(at);
      least = std::min(least, kept(replies - 1, taken | takes, opened, k + 1));
      opened.pop_back();
    }
    return least;
  }

 private:
  struct Circle {
    Point centre;
    double radius = 0;
    double weight = 0;
  };
  static constexpr double kMargin = 1e-11;

  static double squared_to_nearest(const std::vector<Point>& points, const Point& at) {
    double least = INFINITY;
    for (const auto& [x, y] : points)
      least = std::min(least, (x - at.x) * (x - at.x) + (y - at.y) * (y - at.y));
    return least;
  }
  static bool is_clear(const std::vector<Point>& points, const Point& at, double distance) {
    return distance == 0 || std::sqrt(squared_to_nearest(points, at)) > distance + kMargin;
  }
  static double distance_to(const Polygon& box, const Point& at) {
    const Point low = box.rings[0][0];
    const Point high = box.rings[0][2];
    return apart(at, {std::clamp(at.x, low.x, high.x), std::clamp(at.y, low.y, high.y)});
  }

  void try_crossing(const Circle& a, const Circle& b) {
    const double gap = apart(a.centre, b.centre);
    const double along =
        gap == 0 ? a.radius : (gap * gap + a.radius * a.radius - b.radius * b.radius) / (2 * gap);
    const double across = std::sqrt(std::max(0.0, a.radius * a.radius - along * along));
    const double angle =
        std::atan2(b.centre.y - a.centre.y, b.centre.x - a.centre.x) + std::atan2(across, along);
    constexpr int kWays = 48;
    for (int way = 0; way < kWays; ++way) {
      const double turn = 2 * std::numbers::pi * (way + 0.37) / kWays;
      try_site({a.centre.x + a.radius * std::cos(angle) + 1e-5 * std::cos(turn),
                a.centre.y + a.radius * std::sin(angle) + 1e-5 * std::sin(turn)});
    }
  }

  void try_site(const Point& at) {
    const Question& rules = question_;
    const auto is_in = [&](const Polygon& box) { return distance_to(box, at) == 0; };
    const auto is_near = [&](const Polygon& box) {
      return distance_to(box, at) < rules.avoid_distance + kMargin;
    };
    if (!is_clear(leader_, at, rules.sample.min_distance) ||
        !is_clear(rules.rivals, at, rules.spacing) ||
        !is_clear(rules.avoid, at, rules.avoid_distance) ||
        std::ranges::any_of(rules.obstacles, is_near) ||
        (!rules.within.empty() && std::ranges::none_of(rules.within, is_in))) {
      return;
    }
    std::uint32_t takes = 0;
    for (std::size_t i = 0; i < held_.size(); ++i) {
      if (apart(held_[i].centre, at) < held_[i].radius - kMargin) takes |= 1U << i;
    }
    // With a spacing, it matters where in an overlap a site is, so it keeps one in each unit
    // square.
    const double square = rules.spacing > 0 ? std::floor(at.x) * 100 + std::floor(at.y) : 0;
    if (seen_.emplace(takes, square).second) sites_.emplace_back(at, takes);
  }

  const Question& question_;
  std::vector<Point> leader_;
  std::vector<Circle> held_;
  std::vector<std::pair<Point, std::uint32_t>> sites_;
  std::set<std::pair<std::uint32_t, double>> seen_;
};

/// Even seeds put all on a coarse grid, with ties. Odd ones use 1024ths, which doubles square
/// exactly.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : random_(seed), parts_(seed % 2 == 0 ? 1 : 1024) {}

  int below(int limit) { return static_cast<int>(random_() % limit); }
  std::vector<Point> points(int count, int parts = 0) {
    if (parts == 0) parts = parts_;
    std::vector<Point> points(count);
    for (auto& [x, y] : points) {
      x = 1.0 * below(7 * parts) / parts;
      y = 1.0 * below(7 * parts) / parts;
    }
    return points;
  }
  Polygon box(double least) {
    const Point corner = points(1)[0];
    const double width = least + below(3);
    return rectangle(corner.x - least, corner.y - least, corner.x + width,
                     corner.y + least + below(3));
  }

  Question question(int most_customers) {
    Question question;
    for (const auto& [x, y] : points(3 + below(most_customers - 2)))
      question.sample.add(x, y, 1 + below(9));
    question.sample.min_distance = below(4) / 2.0;
    question.own = points(below(3));
    question.rivals = points(below(3));
    if (below(2) == 0) question.travel = 1 + below(5) / 2.0;
    if (below(4) == 0) question.spacing = 1 + below(3);
    if (below(5) == 0) question.within = {box(2)};
    if (below(4) == 0) {
      question.avoid = points(below(3));
      question.obstacles = {box(0.5)};
      question.avoid_distance = below(3) / 2.0;
    }
    return question;
  }

 private:
  std::mt19937_64 random_;
  int parts_;
};

/// A stress run sets this to a multiple of the usual number of seeds.
std::uint64_t seeds(std::uint64_t usual) {
  const char* factor = std::getenv("STANDOFF_SEEDS");
  return usual * (factor != nullptr ? std::stoull(factor) : 1);
}

TEST(PlanAnywhere, NoEnumeratedReplyBreaksAGuaranteeAndMostMeetIt) {
  int tried = 0;
  int met = 0;
  for (std::uint64_t seed = 0; seed < seeds(240); ++seed) {
    Dice dice(seed);
    const Question question = dice.question(14);
    const std::vector<Point> plan = dice.points(1 + dice.below(3));
    const int replies = 1 + dice.below(question.spacing > 0 ? 2 : 3);
    const std::optional<PlanResult> result = question.at(plan, replies);
    if (!result) continue;
    const double kept = Enumeration(question, plan).kept(replies);
    EXPECT_LE(result->guarantee.value(), kept) << "seed " << seed << question.text();
    if (question.spacing == 0) {
      EXPECT_EQ(result->status, PlanStatus::kOptimal) << "seed " << seed << question.text();
    }
    ++tried;
    met += result->guarantee.value() == kept ? 1 : 0;
  }
  EXPECT_GT(tried, 100);
  EXPECT_GT(met, 0.9 * tried);
}

/// Returns whether the plan was proven best.
bool check_against_samples(std::uint64_t seed, int open, int replies, int most_customers) {
  Dice dice(seed);
  const Question question = dice.question(most_customers);
  SCOPED_TRACE(fmt::format("seed {}, P = {}, N = {}: {}", seed, open, replies, question.text()));
  // The claims must hold wherever the search is stopped.
  const PlanResult result = question.plan(open, replies, {}, {.time_limit = 0.25});
  const std::vector<Point> sites = points_of(result.leader);
  if (std::ranges::none_of(result.leader.sites, &Site::rounded) && seed % 2 == 1) {
    EXPECT_LE(result.guarantee.value(), Enumeration(question, sites).kept(replies));
  }
  for (int k = 0; k < 24; ++k) {
    std::vector<Point> plan = dice.points(open, k % 2 == 0 ? 2 : 1024);
    if (k % 3 == 0 && !sites.empty()) {
      plan.assign(sites.begin(), sites.end());
      plan[dice.below(plan.size())] = dice.points(1, 4)[0];
    }
    if (const std::optional<PlanResult> other = question.at(plan, replies)) {
      EXPECT_LE(other->guarantee.value(), result.bound.value());
    }
  }
  return result.status == PlanStatus::kOptimal;
}

TEST(PlanAnywhere, NoSampledSiteBeatsABound) {
  for (std::uint64_t seed = 0; seed < seeds(48); ++seed)
    check_against_samples(seed, 1, seed / 2 % 3, 10);
}

TEST(PlanAnywhere, NoSampledPlanBeatsABound) {
  for (std::uint64_t seed = 0; seed < seeds(16); ++seed) {
    check_against_samples(1000 + seed, 2 + seed / 8 % 2, seed / 2 % 3, 8);
  }
}

TEST(PlanAnywhere, OneSiteAmongOutletsIsProvenInGeneralPosition) {
  for (std::uint64_t seed = 1; seed < seeds(40); seed += 2) {
    Dice dice(seed);
    Question question;
    for (const auto& [x, y] : dice.points(25)) question.sample.add(x, y, 1 + dice.below(100));
    question.sample.min_distance = dice.below(3) / 4.0;
    question.own = dice.points(2);
    question.rivals = dice.points(3);
    EXPECT_EQ(question.plan(1, 1 + dice.below(2)).status, PlanStatus::kOptimal) << "seed " << seed;
  }
}

TEST(PlanAnywhere, OneSiteEachWithNoOutletsIsSolve) {
  for (std::uint64_t seed = 0; seed < seeds(24); ++seed) {
    Dice dice(seed);
    Question question;
    for (const auto& [x, y] : dice.points(4 + dice.below(20)))
      question.sample.add(x, y, 1 + dice.below(9));
    const Options options = {.min_distance = question.sample.min_distance = dice.below(4) / 2.0};
    const Result solved = solve(question.sample.customers(), options);
    const PlanResult result = question.plan(1, 1);
    EXPECT_EQ(result.status, PlanStatus::kOptimal);
    EXPECT_EQ(result.guarantee, solved.leader.weight);
    EXPECT_EQ(result.proof.value_or(Proof{{{"none"}}}).directions,
              solved.proof.value_or(Proof{}).directions);

    Work work;
    const plan::Setting setting(question.sample.customers(), {}, options.min_distance, work);
    plan::Watch watch(work, INFINITY);
    const plan::Outcome general = plan::plane::Solver(setting, work).plan_by_regions({}, {}, watch);
    EXPECT_GT(work.counts().at("nodes"), 0);
    const double best = solved.leader.weight.value();
    EXPECT_LE(setting.market().weight(general.guarantee).value(), best) << "seed " << seed;
    EXPECT_GE(setting.market().weight(general.bound).value(), best) << "seed " << seed;
    if (seed % 2 == 1) {
      EXPECT_EQ(general.guarantee, general.bound) << "seed " << seed;
    }
  }
}

TEST(PlanAnywhere, OneReplyToNoPlanIsTheReplyToAChain) {
  for (std::uint64_t seed = 0; seed < seeds(60); ++seed) {
    Question question = {degenerate_market(seed, 30)};
    for (std::size_t k = 0; k <= seed % 3; ++k) {
      const std::size_t size = question.sample.x.size();
      question.own.push_back({question.sample.x[k % size], question.sample.y[(2 * k + 1) % size]});
    }
    const Options options = {.min_distance = question.sample.min_distance};
    const ChainResult chain =
        respond_to_chain(question.sample.customers(), {question.own}, options);
    const PlanResult result = question.plan(0, 1);
    EXPECT_EQ(result.follower.weight, chain.sites.at(0).weight) << question.text();
    EXPECT_EQ(result.status, PlanStatus::kOptimal) << question.text();
  }
}

TEST(PlanAnywhere, AShortlistIsJudgedExactlyAndNeverBeatsThePlane) {
  for (std::uint64_t seed = 1; seed < seeds(24); seed += 2) {
    Dice dice(seed);
    Question question = dice.question(10);
    question.spacing = 0;
    const int open = 1 + seed / 2 % 2;
    const PlanResult free = question.plan(open, 1);
    question.sites = dice.points(6);
    const PlanResult listed = question.plan(open, 1);
    EXPECT_EQ(listed.status, PlanStatus::kOptimal) << "seed " << seed;
    EXPECT_LE(listed.guarantee.value(), free.guarantee.value()) << "seed " << seed;
    double best = listed.without_plan.value();
    for (std::size_t a = 0; a < question.sites.size(); ++a) {
      for (std::size_t b = a; b < (open == 1 ? a + 1 : question.sites.size()); ++b) {
        const auto result = question.at({question.sites[a], question.sites[b]}, 1);
        if (result) best = std::max(best, result->guarantee.value());
      }
    }
    EXPECT_EQ(listed.guarantee.value(), best) << "seed " << seed;
  }
}

TEST(PlanAnywhere, AgainstAListedRivalItAgreesWithTheListedSearch) {
  for (std::uint64_t seed = 1; seed < seeds(32); seed += 2) {
    Dice dice(seed);
    Question question = dice.question(10);
    question.rival_sites = dice.points(8);
    const PlanResult free = question.plan(1, 2);
    EXPECT_EQ(free.status, PlanStatus::kOptimal) << "seed " << seed;
    question.sites = dice.points(60);
    std::ranges::copy(points_of(free.leader), std::back_inserter(question.sites));
    EXPECT_EQ(question.plan(1, 2).guarantee, free.guarantee) << "seed " << seed;
  }
}

TEST(PlanAnywhere, TheSpacingKeepsTheRivalFromSurroundingASite) {
  Question question = {{{{2, 0, 1}, {-2, 0, 2}}, 1}};
  EXPECT_EQ(question.plan(1, 2, {{0, 0}}).guarantee.value(), 0);
  question.spacing = 7.9;
  EXPECT_EQ(question.plan(1, 2, {{0, 0}}).leader.weight.value(), 0);
  question.spacing = 8.1;
  const PlanResult result = question.plan(1, 2, {{0, 0}});
  EXPECT_EQ(result.guarantee.value(), 1);
  EXPECT_EQ(result.status, PlanStatus::kOptimal);
}

TEST(PlanAnywhere, ASiteMayBeExactlyAsFarFromAnObstacleAsAsked) {
  Question question = {{{0, 0, 1}}};
  question.travel = 2;
  question.obstacles = {rectangle(-5, -5, 5, 1)};
  question.avoid_distance = 1;
  EXPECT_EQ(points_of(question.plan(1, 0).leader), (std::vector<Point>{{0, 2}}));
  question.avoid_distance = 1.0000001;
  const PlanResult result = question.plan(1, 0);
  EXPECT_EQ(result.bound.value(), 0);
  EXPECT_TRUE(result.leader.sites.empty());
}

TEST(PlanAnywhere, SitesHaveRoomAndFewDigits) {
  // Any site within 500 of both customers keeps them.
  Question question = {{{{1234.567, 7012.345, 3}, {1334.567, 6987.654, 2}}, 1000}};
  question.rivals = {{9000, 0}};
  question.travel = 2000;
  const std::vector<Point> sites = points_of(question.plan(1, 1).leader);
  ASSERT_EQ(sites.size(), 1);
  EXPECT_LT(apart(sites[0], {1285, 7000}), 350);
  EXPECT_EQ(std::fmod(sites[0].x, 100), 0);
  EXPECT_EQ(std::fmod(sites[0].y, 100), 0);
}

TEST(PlanAnywhere, ASiteThatNeedsMoreDecimalsThanAllowedLeavesAGap) {
  Question question = {{{{0.4, 0, 1}, {0.45, 0, 2}, {5, 0, 1}}, 0}};
  question.travel = 0.1;
  EXPECT_EQ(question.plan(1, 0).guarantee.value(), 3);
  question.decimals = 0;
  const PlanResult result = question.plan(1, 0);
  EXPECT_EQ(result.status, PlanStatus::kGap);
  EXPECT_EQ(result.bound.value(), 3);
  for (const Point& site : points_of(result.leader)) EXPECT_EQ(site.x, std::round(site.x));
}

TEST(PlanAnywhere, StopsAtOnceWithTrueFigures) {
  Dice dice(1);
  Question question;
  for (const auto& [x, y] : dice.points(12)) question.sample.add(x, y, 1 + dice.below(9));
  question.sample.min_distance = 0.5;
  question.own = dice.points(2);
  const PlanResult best = question.plan(2, 2);
  ASSERT_EQ(best.status, PlanStatus::kOptimal);
  for (const PlanSearch& search :
       {PlanSearch{.time_limit = 0}, PlanSearch{.stop = [] { return true; }}}) {
    const PlanResult result = question.plan(2, 2, {}, search);
    EXPECT_EQ(result.status, PlanStatus::kTimeLimit);
    EXPECT_LE(result.guarantee.value(), best.guarantee.value());
    EXPECT_GE(result.bound.value(), best.guarantee.value());
  }
  int reports = 0;
  const auto watch = [&](const PlanProgress& progress) {
    ++reports;
    EXPECT_LE(progress.guarantee.value(), best.guarantee.value());
    EXPECT_GE(progress.bound.value(), best.guarantee.value());
  };
  EXPECT_EQ(question.plan(2, 2, {}, {.progress = watch}).guarantee, best.guarantee);
  EXPECT_GT(reports, 0);
}

}  // namespace
}  // namespace standoff::testing
