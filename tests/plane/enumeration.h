#pragma once

#include <numbers>
#include <set>

#include "questions.h"

namespace standoff::testing::anywhere {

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

}  // namespace standoff::testing::anywhere
