#include "report/map/geometry.h"

#include <array>
#include <map>
#include <set>

#include "io/number.h"

namespace standoff::report::map {
namespace {

void add_refined(io::Path& path, Point to, const io::Box& focus, int halvings) {
  const Point middle = between(path.back(), to, 0.5);
  if (halvings == 0 ||
      distance(path.back(), to) <= (distance(middle, focus.centre()) + focus.size()) / 2) {
    path.push_back(to);
    return;
  }
  add_refined(path, middle, focus, halvings - 1);
  add_refined(path, to, focus, halvings - 1);
}

std::size_t corner_count(const std::vector<io::Shape*>& shapes) {
  std::size_t count = 0;
  for (const io::Shape* shape : shapes) {
    io::for_each_path(*shape, [&](const io::Path& path) { count += path.size(); });
  }
  return count;
}

/// Moves each corner to the first one seen in its square, so lines that met still meet.
class Merger {
 public:
  Merger(double cell, const io::Box& focus) : cell_(cell), focus_(focus) {}

  void merge(io::Shape& shape) {
    const bool rings = shape.kind == io::ShapeKind::kPolygon;
    for (std::vector<io::Path>& part : shape.parts) {
      for (io::Path& path : part) {
        for (Point& corner : path) corner = stand_in(corner);
        path.erase(std::unique(path.begin(), path.end()), path.end());
        if (!rings && !has_new_edge(path)) path.clear();
      }
      std::erase_if(part, [&](const io::Path& path) { return path.size() < (rings ? 4 : 2); });
    }
    std::erase_if(shape.parts, [](const auto& part) { return part.empty(); });
  }

 private:
  Point stand_in(Point corner) {
    const double cell = focus_.contains(corner) ? cell_ / 8 : cell_;
    const std::array key = {cell, std::floor(corner.x / cell), std::floor(corner.y / cell)};
    return firsts_.try_emplace(key, corner).first->second;
  }
  bool has_new_edge(const io::Path& path) {
    const std::size_t before = edges_.size();
    for (std::size_t i = 1; i < path.size(); ++i) {
      const Point a = path[i - 1];
      const Point b = path[i];
      edges_.insert(std::min(std::array{a.x, a.y, b.x, b.y}, std::array{b.x, b.y, a.x, a.y}));
    }
    return edges_.size() > before;
  }

  double cell_;
  io::Box focus_;
  std::map<std::array<double, 3>, Point> firsts_;
  std::set<std::array<double, 4>> edges_;
};

}  // namespace

bool overlap(const io::Box& a, const io::Box& b) {
  return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

void include(io::Box& box, const io::Box& other) {
  if (is_empty(other)) return;
  box.add(other.low);
  box.add(other.high);
}

io::Box extent(const io::Shape& shape) {
  io::Box box;
  io::for_each_path(shape, [&](const io::Path& path) {
    for (const Point corner : path) box.add(corner);
  });
  return box;
}

io::Box with_aspect(const io::Box& box, double aspect) {
  const double half = std::max(box.width(), box.height() * aspect) / 2;
  const auto [x, y] = box.centre();
  return {{x - half, y - half / aspect}, {x + half, y + half / aspect}};
}

io::Shape clipped(const io::Shape& shape, const io::Box& box) {
  io::Shape inside{shape.kind};
  const bool rings = shape.kind == io::ShapeKind::kPolygon;
  for (std::vector<io::Path> paths : shape.parts) {
    paths = io::cut(paths, rings, [&](Point p) { return p.x - box.low.x; });
    paths = io::cut(paths, rings, [&](Point p) { return box.high.x - p.x; });
    paths = io::cut(paths, rings, [&](Point p) { return p.y - box.low.y; });
    paths = io::cut(paths, rings, [&](Point p) { return box.high.y - p.y; });
    if (rings && !paths.empty()) inside.parts.push_back(paths);
    for (std::size_t i = 0; !rings && i < paths.size(); ++i) inside.parts.push_back({paths[i]});
  }
  return inside;
}

void refine(io::Shape& shape, const io::Box& focus) {
  constexpr int kMostHalvings = 20;
  io::for_each_path(shape, [&](io::Path& path) {
    io::Path finer = {path.front()};
    for (std::size_t i = 1; i < path.size(); ++i) add_refined(finer, path[i], focus, kMostHalvings);
    path = std::move(finer);
  });
}

bool simplify(const std::vector<io::Shape*>& shapes, std::size_t most, const io::Box& focus) {
  if (corner_count(shapes) <= most) return false;
  io::Box box;
  for (const io::Shape* shape : shapes) include(box, extent(*shape));
  // The shapes end within a few squares, and then within one, so this ends.
  for (double cell = box.size() > 0 ? box.size() / 8192 : 1; corner_count(shapes) > most;) {
    Merger merger(cell, focus);
    for (io::Shape* shape : shapes) merger.merge(*shape);
    if (cell > 16 * box.size()) break;
    cell *= corner_count(shapes) > 4 * most ? 3 : 1.5;
  }
  return true;
}

double round_below(double value) {
  const int exponent = static_cast<int>(std::floor(std::log10(value)));
  const double lead = value / std::pow(10.0, exponent);
  const std::string digit = lead >= 5 ? "5e" : lead >= 2 ? "2e" : "1e";
  return io::parse_double(digit + std::to_string(exponent)).value_or(value);
}

std::vector<double> ticks(double low, double high, double step) {
  constexpr int kMost = 40;
  const int decimals = std::max(0, 1 - static_cast<int>(std::floor(std::log10(step))));
  const double first = std::ceil(low / step);
  std::vector<double> values;
  for (int i = 0; i < kMost && (first + i) * step <= high + step / 1e6; ++i) {
    values.push_back(io::round_to((first + i) * step, decimals) + 0.0);
  }
  return values;
}

}  // namespace standoff::report::map
