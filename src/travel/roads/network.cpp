#include "travel/roads/network.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "standoff/errors.h"

namespace standoff {

void StreetMap::add_line(const Polyline& line, double speed, bool one_way) {
  Street street = {std::vector<std::uint32_t>(line.size()), speed, one_way};
  std::iota(street.nodes.begin(), street.nodes.end(), nodes.size());
  nodes.insert(nodes.end(), line.begin(), line.end());
  streets.push_back(std::move(street));
}

namespace {

constexpr std::uint32_t kNone = std::numeric_limits<std::uint32_t>::max();

void check_map(const StreetMap& map) {
  if (!(map.metres_per_unit > 0 && std::isfinite(map.metres_per_unit))) {
    throw InputError("the streets' metres_per_unit must be a finite number above 0");
  }
  for (const Point node : map.nodes) {
    if (!(std::abs(node.x) * map.metres_per_unit <= kMaxStreetMetres &&
          std::abs(node.y) * map.metres_per_unit <= kMaxStreetMetres)) {
      throw InputError(fmt::format(
          "a street passes {}, {}, and the limit is {:g} metres from the origin. Check its units.",
          node.x, node.y, kMaxStreetMetres));
    }
  }
  std::size_t references = 0;
  for (std::size_t i = 0; i < map.streets.size(); ++i) {
    const Street& street = map.streets[i];
    if (!(street.speed > 0 && std::isfinite(street.speed))) {
      throw InputError(fmt::format("street {} needs a finite speed above 0", i));
    }
    if (std::ranges::any_of(street.nodes, [&](auto node) { return node >= map.nodes.size(); })) {
      throw InputError(fmt::format("street {} names a node that the map lacks", i));
    }
    references += street.nodes.size();
  }
  // A junction's point is kept once for each of its two edges.
  if (2 * std::max(references, map.nodes.size()) >= kNone) {
    throw InputError("the streets have over two billion points, which is the limit. Clip them.");
  }
}

}  // namespace

void StreetMap::join_shared_vertices() {
  check_map(*this);
  std::vector<std::uint32_t> order(nodes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](auto i) { return std::pair(nodes[i].x, nodes[i].y); });
  std::vector<std::uint32_t> joined(nodes.size());
  for (std::size_t i = 0; i < order.size(); ++i) {
    const bool repeats = i > 0 && nodes[order[i]] == nodes[order[i - 1]];
    joined[order[i]] = repeats ? joined[order[i - 1]] : order[i];
  }
  for (Street& street : streets) {
    for (std::uint32_t& node : street.nodes) node = joined[node];
    street.nodes.erase(std::unique(street.nodes.begin(), street.nodes.end()), street.nodes.end());
  }
}

namespace roads {
namespace {

constexpr double kKmhPerMetreASecond = 3.6;

/// For each node, whether a street ends there or it is passed twice.
std::vector<bool> find_junctions(const StreetMap& map) {
  std::vector<bool> seen(map.nodes.size());
  std::vector<bool> junction(map.nodes.size());
  for (const Street& street : map.streets) {
    if (street.nodes.size() < 2) continue;
    junction[street.nodes.front()] = junction[street.nodes.back()] = true;
    for (const std::uint32_t node : street.nodes) {
      if (seen[node]) junction[node] = true;
      seen[node] = true;
    }
  }
  return junction;
}

}  // namespace

Network::Network(const StreetMap& map, Metric metric)
    : metric_(metric), metres_per_unit_(map.metres_per_unit) {
  check_map(map);
  const std::vector<bool> is_junction = find_junctions(map);
  std::vector<std::uint32_t> numbers(map.nodes.size(), kNone);
  const auto number = [&](std::uint32_t node) {
    if (numbers[node] == kNone) {
      numbers[node] = junctions_.size();
      junctions_.push_back(map.nodes[node]);
    }
    return numbers[node];
  };
  double total = 0;
  for (const Street& street : map.streets) {
    for (std::size_t i = 1; i < street.nodes.size(); ++i) {
      const std::uint32_t start = street.nodes[i - 1];
      const std::uint32_t end = street.nodes[i];
      if (is_junction[start]) {
        const auto first = static_cast<std::uint32_t>(points_.size());
        edges_.push_back({number(start), kNone, first, first, street.one_way});
        points_.push_back(map.nodes[start]);
        along_.push_back(0);
      }
      const double cost = unrounded_cost(metres(map.nodes[start], map.nodes[end]), street.speed);
      // No route uses a segment twice, so this leaves room for the two legs.
      if ((total += cost) > static_cast<double>(kUnreachable) / 4) {
        throw InputError("the streets are too long or too slow. Check their units and speeds.");
      }
      points_.push_back(map.nodes[end]);
      along_.push_back(along_.back() + std::llround(cost));
      ++edges_.back().last;
      if (is_junction[end]) edges_.back().to = number(end);
    }
  }
  if (edges_.empty()) throw InputError("there is no street with two points. Check the lines.");
}

double Network::metres(Point a, Point b) const {
  // Unlike hypot, sqrt is rounded alike on every system.
  const double dx = (a.x - b.x) * metres_per_unit_;
  const double dy = (a.y - b.y) * metres_per_unit_;
  return std::sqrt(dx * dx + dy * dy);
}

double Network::metres(const Edge& edge) const {
  double sum = 0;
  for (std::size_t i = edge.first; i < edge.last; ++i) sum += metres(points_[i], points_[i + 1]);
  return sum;
}

double Network::unrounded_cost(double metres, double speed) const {
  const double millimetres = metres * kCostsPerUnit;
  return metric_ == Metric::kDistance ? millimetres : millimetres * kKmhPerMetreASecond / speed;
}

WholeCost Network::leg_cost(double metres) const {
  return std::llround(unrounded_cost(metres, kWalkingSpeed));
}

Polyline Network::stretch(const Edge& edge, WholeCost start, WholeCost end) const {
  Polyline line;
  for (std::size_t i = edge.first; i < edge.last; ++i) {
    if (along_[i + 1] <= start || along_[i] >= end) continue;
    const auto at = [&](WholeCost cost) {
      if (cost <= along_[i]) return points_[i];
      if (cost >= along_[i + 1]) return points_[i + 1];
      const double part = static_cast<double>(cost - along_[i]) / (along_[i + 1] - along_[i]);
      return Point{std::lerp(points_[i].x, points_[i + 1].x, part),
                   std::lerp(points_[i].y, points_[i + 1].y, part)};
    };
    if (line.empty()) line.push_back(at(start));
    line.push_back(at(end));
  }
  return line;
}

}  // namespace roads
}  // namespace standoff
