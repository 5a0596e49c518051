// Rousseeuw, Ruts and Tukey, "The bagplot: a bivariate boxplot", The American Statistician 53
// (1999). Of the contours that hold more than half of the weight, take the deepest, and the next
// one inside it. Along each ray from the median, the bag lies between the two, in the proportion
// that would bring the inner one's weight up to a half.

#include "statistics/bagplot.h"

#include <algorithm>

#include "exact/decimal.h"
#include "exact/hull.h"
#include "market/select.h"
#include "statistics/convex_polygon.h"
#include "statistics/depth.h"

namespace standoff {
namespace {

ConvexPolygon polygon_of(std::span<const ExactEdge> edges) {
  std::vector<RealVec> corners;
  for (const ExactEdge& edge : edges) corners.push_back(edge.from);
  return ConvexPolygon(std::move(corners));
}

/// The depth of the outer contour, and the sample's weight within it and within the inner one.
struct Halfway {
  Mass depth;
  Mass in_outer;
  Mass in_inner;
};

/// Contours close in on the depth from both sides, so that only the few points between the last
/// two need their own depths.
Halfway halfway_of(const Regions& regions, Work& work) {
  constexpr std::size_t kFewPoints = 200;  // Tuned: their depths cost about as much as a contour.
  constexpr double kOvershoot = 0.03;      // Tuned: it lets interpolation move both ends.
  const Instance& instance = regions.instance();
  const Mass half = instance.total / 2;
  // More than half of the weight is as deep as `low`, and no more than half as deep as `high`.
  Mass low = 1;
  Mass high = regions.best() + 1;
  Mass in_low = instance.total;
  Mass in_high = 0;
  PointStore between = merge_repeats(instance.points);
  for (bool is_slow = false; between.size() > kFewPoints && high - low > 1;) {
    const double part = static_cast<double>(in_low - half) / static_cast<double>(in_low - in_high);
    const double aim = is_slow ? 0.5 : part + (part < 0.5 ? kOvershoot : -kOvershoot);
    const Mass depth = std::clamp(low + static_cast<Mass>(aim * static_cast<double>(high - low)),
                                  low + 1, high - 1);
    const ConvexPolygon contour = polygon_of(regions.edges(depth));
    PointStore inside;
    PointStore outside;
    Mass held = in_high;
    for (std::size_t i = 0; i < between.size(); ++i) {
      const Vec2 point = between.points().at(i);
      const bool is_held = contour.holds(vec_cast<Real>(point));
      (is_held ? inside : outside).add(point, between.w[i]);
      held += is_held ? between.w[i] : 0;
      if (i % Work::kChunk == 0) work.check();
    }
    (held > half ? low : high) = depth;
    (held > half ? in_low : in_high) = held;
    PointStore& rest = held > half ? inside : outside;
    is_slow = !is_slow && rest.size() > between.size() / 2;
    between = std::move(rest);
  }
  if (high - low == 1) return {low, in_low, in_high};

  struct Row {
    Mass depth;
    Mass mass;
  };
  const std::vector<Mass> depths = depths_of(instance, between.points(), work);
  std::vector<Row> rows;
  for (std::size_t i = 0; i < depths.size(); ++i) rows.push_back({depths[i], between.w[i]});
  const std::size_t count =
      select_by_mass(std::span(rows), half + 1 - in_high,
                     [](const Row& a, const Row& b) { return a.depth > b.depth; });
  Halfway found = {rows[count - 1].depth, in_high, in_high};
  for (const Row& row : rows) {
    found.in_outer += row.depth >= found.depth ? row.mass : 0;
    found.in_inner += row.depth > found.depth ? row.mass : 0;
  }
  return found;
}

/// The median as printed, or an exact point of the deepest region where rounding has left that.
RealVec median_within(const Regions& regions, const Region& deepest) {
  const ConvexPolygon polygon = polygon_of(regions.edges(regions.best()));
  RealVec printed = regions.market().to_plane(deepest.centre);
  if (polygon.holds(printed)) return printed;
  RealVec sum;
  for (const RealVec& corner : polygon.corners()) sum = sum + corner;
  return Real(1) / static_cast<double>(polygon.corners().size()) * sum;
}

/// `part` of the way from `inner` to `outer`, on the rays from `centre` through all their corners.
ConvexPolygon interpolated(const RealVec& centre, const ConvexPolygon& inner,
                           const ConvexPolygon& outer, const Real& part) {
  std::vector<RealVec> points = {centre};
  for (const ConvexPolygon* polygon : {&inner, &outer}) {
    for (const RealVec& corner : polygon->corners()) {
      if (corner == centre) continue;
      const RealVec step = corner - centre;
      const Real near = inner.extent(centre, step);
      points.push_back(centre + (near + part * (outer.extent(centre, step) - near)) * step);
    }
  }
  return ConvexPolygon(std::move(points));
}

}  // namespace

Bagplot bagplot_of(const Regions& regions, const Region& deepest, double factor, Work& work) {
  const Market& market = regions.market();
  const Instance& instance = regions.instance();
  Bagplot plot;
  plot.factor = factor;
  const auto contour = [&](Mass depth) {
    const std::vector<ExactEdge> edges = regions.edges(depth);
    plot.between.push_back(measured(market, instance, edges, depth, work));
    return polygon_of(edges);
  };
  const RealVec centre = median_within(regions, deepest);
  const auto [depth, in_outer, in_inner] = halfway_of(regions, work);
  const ConvexPolygon outer = contour(depth);
  const ConvexPolygon inner = depth < regions.best() ? contour(depth + 1) : ConvexPolygon({centre});
  const mpq_class part = (mpq_class(instance.total) / 2 - in_inner) / (in_outer - in_inner);
  const ConvexPolygon bag = interpolated(centre, inner, outer, part);

  std::vector<RealVec> enlarged;
  const Real exact_factor = typed_value(factor);
  for (const RealVec& corner : bag.corners())
    enlarged.push_back(centre + exact_factor * (corner - centre));
  const ConvexPolygon fence(std::move(enlarged));
  std::vector<Vec2> others;
  const WeightedPoints& rows = market.points();
  for (std::size_t row = 0; row < rows.size; ++row) {
    if (!fence.holds(vec_cast<Real>(rows.at(row)))) {
      plot.outliers.push_back(row);
    } else if (rows.mass(row) > 0) {
      others.push_back(rows.at(row));
    }
    if (row % Work::kChunk == 0) work.check();
  }
  std::vector<RealVec> loop = bag.corners();
  for (const Vec2& corner : convex_hull(std::move(others))) loop.push_back(vec_cast<Real>(corner));

  const auto rounded = [&](const ConvexPolygon& polygon) {
    std::vector<Point> corners;
    for (const RealVec& corner : polygon.corners()) corners.push_back(market.to_user(corner));
    return corners;
  };
  plot.bag = rounded(bag);
  plot.fence = rounded(fence);
  plot.loop = rounded(ConvexPolygon(std::move(loop)));
  return plot;
}

}  // namespace standoff
