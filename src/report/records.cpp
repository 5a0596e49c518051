#include "report/records.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "market/work.h"
#include "report/paths.h"

namespace standoff::report {
namespace {

Point rounded(Point p, double per_degree) {
  return {std::round(p.x * per_degree) / per_degree, std::round(p.y * per_degree) / per_degree};
}

/// What lies west (`side` -1) or east (+1) of longitude 180. A line may fall into several pieces.
std::vector<io::Path> clip(const io::Path& path, double side, bool ring) {
  std::vector<io::Path> pieces = cut({path}, ring, [&](Point p) { return (p.x - 180) * side; });
  for (io::Path& piece : pieces) {
    for (Point& p : piece) {
      // A cut may be a rounding off the meridian. All other corners have ten decimals.
      if (std::abs(p.x - 180) < 1e-11) p.x = 180;
      if (side > 0) p.x -= 360;
    }
  }
  std::erase_if(pieces, [&](const io::Path& piece) { return piece.size() < (ring ? 4 : 2); });
  return pieces;
}

/// Makes longitudes continuous, letting them pass 180 rather than -180. True if any does.
bool unwrap(std::vector<io::Path>& part) {
  io::Box box;
  for (io::Path& path : part) {
    double previous = part[0][0].x;
    for (Point& p : path) {
      previous = p.x += 360 * std::round((previous - p.x) / 360);
      box.add(p);
    }
  }
  for (io::Path& path : part) {
    for (Point& p : path) p.x += box.low.x < -180 ? 360 : 0;
  }
  return box.low.x < -180 || box.high.x > 180;
}

}  // namespace

io::Json labelled_properties(const Feature& feature, const Answer& part) {
  io::Json json = io::Json::object({{"role", feature.role}});
  if (!part.group.empty()) json["group"] = part.group;
  const io::Json& own = feature.properties;
  for (std::size_t i = 0; i < own.keys().size(); ++i) {
    std::string key = own.keys()[i];
    while (json.find(key) != nullptr) key.insert(0, "input_");
    json.append(key, own.items()[i]);
  }
  return json;
}

std::vector<std::string> own_column_names(const io::Columns& columns,
                                          const std::vector<std::string>& taken) {
  std::set<std::string> used;
  for (const std::string& name : taken) used.insert(io::lower(name));
  std::vector<std::string> names = columns.names;
  for (std::string& name : names) {
    const std::string own = name;
    for (int copy = 1; !used.insert(io::lower(name)).second; ++copy) {
      name = copy == 1 ? "input_" + own : fmt::format("input_{}_{}", own, copy);
    }
  }
  return names;
}

void for_each_customer(const Answer& part, const Options& run,
                       const std::function<void(const CustomerRow&)>& visit) {
  if (!part.market) return;
  const io::Layer& customers = part.market->customers;
  const io::Plane& plane = part.market->plane;
  const auto wins = part.follower_wins ? part.follower_wins() : std::vector<std::uint8_t>();
  for (std::size_t i = 0; i < customers.size(); ++i) {
    if (i % 4096 == 0) Work(run).report("writing", static_cast<double>(i) / customers.size());
    const Point at = customers.position(i);
    visit({i, at, plane.geographic() ? rounded(plane.lon_lat(at), 1e7) : Point(),
           wins.empty()   ? ""
           : wins[i] != 0 ? "follower"
                          : "leader"});
  }
}

io::Shape on_globe(const io::Shape& shape, const io::Plane& plane) {
  io::Shape out{shape.kind};
  const bool polygon = shape.kind == io::ShapeKind::kPolygon;
  for (std::vector<io::Path> part : shape.parts) {
    bool finite = true;
    for (io::Path& path : part) {
      for (Point& p : path) {
        if (plane.geographic()) {
          p = shape.kind == io::ShapeKind::kPoint ? plane.printable(p, true)
                                                  : rounded(plane.lon_lat(p), 1e10);
        }
        finite = finite && std::isfinite(p.x + p.y);
      }
    }
    if (!finite) continue;
    const bool crosses = plane.geographic() && unwrap(part);
    for (io::Path& ring : part) {
      if (polygon && (io::signed_area(ring) > 0) != (&ring == part.data())) {
        std::reverse(ring.begin(), ring.end());
      }
    }
    if (!crosses) {
      out.parts.push_back(part);
      continue;
    }
    for (const double side : {-1, 1}) {
      std::vector<io::Path> rings;
      for (const io::Path& path : part) {
        for (const io::Path& piece : clip(path, side, polygon)) {
          (polygon ? rings : out.parts.emplace_back()).push_back(piece);
        }
      }
      if (!rings.empty()) out.parts.push_back(rings);
    }
  }
  return out;
}

}  // namespace standoff::report
