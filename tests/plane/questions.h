// Small questions for plans anywhere in the plane, written out or drawn from a seed.

#pragma once

#include <cmath>
#include <random>

#include "plan/plane/solver.h"
#include "support/markets.h"

namespace standoff::testing::anywhere {

inline double apart(const Point& a, const Point& b) { return std::hypot(a.x - b.x, a.y - b.y); }

inline Polygon rectangle(double left, double bottom, double right, double top) {
  return {{{{left, bottom}, {right, bottom}, {right, top}, {left, top}}}};
}

inline std::vector<Point> points_of(const PlanSide& side) {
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
  /// Rectangles, so that the enumeration can test them plainly.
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

}  // namespace standoff::testing::anywhere
