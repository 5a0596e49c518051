#include "solve/paper/fans.h"

namespace standoff::paper {
namespace {

/// The customers in one direction from a hub.
struct Ray {
  Row to;
  Mass mass;
};

std::vector<Ray> rays_in_half(const WeightedPoints& points, std::size_t hub, bool is_up) {
  const Vec2 centre = points.at(hub);
  std::vector<Row> rows;
  for (std::size_t row = 0; row < points.size; ++row) {
    if (row != hub && points_up(centre, points.at(row)) == is_up) {
      rows.push_back(static_cast<Row>(row));
    }
  }
  const auto before = [&](Row a, Row b) {
    return orientation(centre, points.at(a), points.at(b)) > 0;
  };
  std::ranges::sort(rows, before);
  std::vector<Ray> rays;
  for (const Row row : rows) {
    if (rays.empty() || before(rays.back().to, row)) rays.push_back({row, 0});
    rays.back().mass += points.mass(row);
  }
  return rays;
}

}  // namespace

std::vector<Spoke> spokes_of(const WeightedPoints& points, std::size_t hub) {
  const std::array halves = {rays_in_half(points, hub, true), rays_in_half(points, hub, false)};
  std::vector<Spoke> spokes;
  for (const int half : {0, 1}) {
    Mass left = points.mass(hub);
    for (const Ray& ray : halves[half]) left += ray.mass;
    const std::vector<Ray>& opposite = halves[1 - half];
    auto next = opposite.begin();
    for (const Ray& ray : halves[half]) {
      bool comes_first = true;
      for (; next != opposite.end(); ++next) {
        const int side = orientation(points.at(hub), points.at(ray.to), points.at(next->to));
        if (side < 0) break;
        comes_first = side > 0;
        left += next->mass;
      }
      if (comes_first) spokes.push_back({ray.to, left});
      left -= ray.mass;
    }
  }
  return spokes;
}

Fans::Fans(const Problem& problem, Work& work) : problem_(problem) {
  const std::size_t size = problem.size();
  for (std::size_t hub = 0; hub < size; ++hub) {
    work.report("sorting by angle", static_cast<double>(hub) / static_cast<double>(size));
    uppers_.push_back(0);
    for (const Spoke& spoke : spokes_of(problem.instance().points, hub)) {
      const bool is_up = points_up(problem.at(hub), problem.at(spoke.to));
      // At R = 0 a line's right and left tangents are both the line itself.
      if (is_up || problem.has_gap()) rows_.push_back(spoke.to);
      if (is_up) ++uppers_.back();
    }
    starts_.push_back(rows_.size());
  }
  work.count("tangents", std::ssize(rows_));
}

std::vector<Tangent> Fans::tangents() const {
  std::vector<Tangent> all;
  for (std::size_t hub = 0; hub < problem_.size(); ++hub) {
    const Fan fan = around(hub);
    for (std::size_t k = 0; k < fan.rows.size(); ++k) all.push_back(fan[k]);
  }
  return all;
}

}  // namespace standoff::paper
