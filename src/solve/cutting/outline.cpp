#include "solve/cutting/outline.h"

#include <algorithm>

namespace standoff {
namespace {

void clip(std::vector<Vec2>& polygon, const Row<double>& row, std::vector<Vec2>& scratch) {
  const auto inside = [&](const Vec2& p) { return dot(row.normal, p) - row.bound; };
  if (std::ranges::all_of(polygon, [&](const Vec2& p) { return inside(p) >= 0; })) return;
  scratch.clear();
  Vec2 a = polygon.back();
  for (const Vec2& b : polygon) {
    const double from = inside(a);
    const double to = inside(b);
    if ((from < 0) != (to < 0)) {
      // Measured from the nearer end, which loses fewer digits.
      scratch.push_back(std::abs(from) < std::abs(to) ? a + from / (from - to) * (b - a)
                                                      : b + to / (to - from) * (a - b));
    }
    if (to >= 0) scratch.push_back(b);
    a = b;
  }
  polygon.swap(scratch);
}

Vec2 centre_of_gravity(const std::vector<Vec2>& polygon) {
  Vec2 moment;
  double area = 0;
  for (std::size_t i = 2; i < polygon.size(); ++i) {
    const Vec2 a = polygon[i - 1] - polygon[0];
    const Vec2 b = polygon[i] - polygon[0];
    const double part = std::abs(cross(a, b));
    moment = moment + part * (a + b);
    area += part;
  }
  return area > 0 ? polygon[0] + 1 / (3 * area) * moment : polygon[0];
}

}  // namespace

Row<double> row_of(const Cut& cut, const Vec2& origin, double gamma) {
  const Vec2 normal = unit(cut.normal.rough());
  return {normal, 1, dot(normal, cut.pivot - origin) - gamma};
}

Outline::Outline(const Game& game, const Vec2& origin)
    : origin_(origin), gamma_(game.gamma.to_double()) {
  const Vec2 margin = {gamma_, gamma_};
  frame_ = {game.box.least - origin - margin, game.box.greatest - origin + margin};
  for (const Cap& cap : bounding_caps(game)) add(Cut{cap.pivot, cap.from});
}

void Outline::add(const Cut& cut) {
  cuts_.push_back(cut);
  rows_.push_back(row_of(cut, origin_, gamma_));
}

void Outline::add(const Cap& cap) {
  add(Cut{cap.pivot, cap.from});
  add(Cut{cap.pivot, cap.to});
  if (gamma_ > 0) caps_.push_back(cap);
}

std::vector<Vec2> Outline::polygon_in(const Box& box) const {
  if (!(box.least.x < box.greatest.x && box.least.y < box.greatest.y)) return {};
  std::vector<Vec2> polygon = {
      box.least, {box.greatest.x, box.least.y}, box.greatest, {box.least.x, box.greatest.y}};
  std::vector<Vec2> scratch;
  for (auto row = rows_.rbegin(); row != rows_.rend() && !polygon.empty(); ++row) {
    clip(polygon, *row, scratch);
  }
  return polygon;
}

double Outline::noise(const Vec2& pivot, const Vec2& point) const {
  const Vec2 offset = pivot - origin_;
  return 0x1p-46 *
         (std::abs(offset.x) + std::abs(offset.y) + std::abs(point.x) + std::abs(point.y) + gamma_);
}

double Outline::shortfall(const Cap& cap, const Vec2& point) const {
  const Vec2 to_pivot = cap.pivot - origin_ - point;
  return dot(unit(cap.hardest_direction(to_pivot).rough()), to_pivot) - gamma_;
}

bool Outline::cut_arcs_at(const Vec2& point) {
  const std::size_t before = cuts_.size();
  for (const Cap& cap : caps_) {
    const Vec2 to_pivot = cap.pivot - origin_ - point;
    const double radius = gamma_ - noise(cap.pivot, point);
    if (dot(to_pivot, to_pivot) > radius * radius && cap.cone_holds(Normal::along(to_pivot))) {
      add(Cut{cap.pivot, Normal::along(to_pivot)});
    }
  }
  return cuts_.size() > before;
}

std::optional<Outline::Middle> Outline::middle(const std::optional<Box>& window) {
  // Each round takes a ninth of the area or more, so this is beyond the digits of a double.
  constexpr int kMostRounds = 200;
  for (int round = 0; round < kMostRounds; ++round) {
    const std::vector<Vec2> polygon = polygon_in(window.value_or(frame_));
    if (polygon.empty()) return std::nullopt;
    Middle found = {centre_of_gravity(polygon), INFINITY, 0};
    for (const Vec2& corner : polygon) {
      found.outer_radius = std::max(found.outer_radius, length(corner - found.point));
    }
    if (!window && found.outer_radius < 0x1p-12 * frame_.diagonal()) {
      const double half = 2 * found.outer_radius + 0x1p-40 * frame_.diagonal();
      frame_ = {found.point - Vec2{half, half}, found.point + Vec2{half, half}};
      continue;
    }
    for (std::size_t k = 0; k < rows_.size(); ++k) {
      const double inside = dot(rows_[k].normal, found.point) - rows_[k].bound;
      if (!(inside > noise(cuts_[k].pivot, found.point))) return std::nullopt;
      found.inner_radius = std::min(found.inner_radius, inside);
    }
    if (cut_arcs_at(found.point)) continue;
    found.inner_radius = std::min(found.inner_radius, found.outer_radius / 2);
    return found;
  }
  return std::nullopt;
}

std::pair<std::array<Cut, 3>, Vec2> Outline::tightest() const {
  const Minimax<double> best = minimax<double>(rows_);
  return {{cuts_[best.basis[0]], cuts_[best.basis[1]], cuts_[best.basis[2]]}, best.x};
}

}  // namespace standoff
