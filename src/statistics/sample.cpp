// The questions about a sample: depths, the median and contours.

#include <fmt/format.h>

#include "market/allowed.h"
#include "market/share.h"
#include "restricted/rank.h"
#include "statistics/bagplot.h"
#include "statistics/depth.h"

namespace standoff {
namespace {

/// Tuned: fewer points are quicker one by one than by histograms of the whole sample.
constexpr std::size_t kWorthHistograms = 500;
/// A fence further out than this many bags could leave the range of the coordinates.
constexpr double kGreatestFactor = 1e6;

std::vector<Weight> weights_of(const Market& market, const std::vector<Mass>& masses) {
  std::vector<Weight> weights;
  weights.reserve(masses.size());
  for (const Mass mass : masses) weights.push_back(market.weight(mass));
  return weights;
}

/// `depths_of` takes the points that are doubles in the solver's plane and lie in the sample's box.
/// Any others have more decimals than the sample, or the depth 0.
std::vector<Mass> depths_at(const Market& market, std::span<const Point> points, Work& work) {
  if (points.empty()) return {};
  check_points(points, "point");
  const Condensed instances(market);
  const Instance instance = instances.instance(0);
  const auto& [least, greatest] = instance.box;
  std::vector<bool> is_plain(points.size());
  PointStore plain;
  for (std::size_t i = 0; points.size() >= kWorthHistograms && i < points.size(); ++i) {
    const RealVec exact = market.to_plane(points[i]);
    const Vec2 at = to_double(exact);
    is_plain[i] = at.x >= least.x && at.x <= greatest.x && at.y >= least.y && at.y <= greatest.y &&
                  exact == vec_cast<Real>(at);
    if (is_plain[i]) plain.add(at, 1);
    if (i % Work::kChunk == 0) work.check();
  }
  if (plain.size() < kWorthHistograms) {
    is_plain.assign(points.size(), false);
    plain = {};
  }
  std::vector<Point> others;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!is_plain[i]) others.push_back(points[i]);
  }
  const std::vector<Mass> of_plain = depths_of(instance, plain.points(), work);
  const std::vector<Mass> losses = losses_at(market, instance, others, work);
  std::vector<Mass> depths(points.size());
  for (std::size_t i = 0, seen = 0; i < points.size(); ++i) {
    depths[i] = is_plain[i] ? of_plain[seen++] : instance.total - losses[i - seen];
  }
  return depths;
}

}  // namespace

std::vector<Weight> tukey_depth(const Customers& customers, std::span<const Point> points,
                                const Options& options) {
  Work work(options);
  const Market market(customers, work);
  return weights_of(market, depths_at(market, points, work));
}

std::vector<Weight> sample_depths(const Customers& sample, const Options& options) {
  return depths(sample, std::nullopt, options).depths;
}

Depths depths(const Customers& sample, std::optional<std::vector<Point>> points,
              const Options& options) {
  Work work(options);
  const Market market(sample, work);
  const std::vector<Mass> found = points ? depths_at(market, *points, work)
                                         : depths_of(market.instance(0), market.points(), work);
  return {market.totals(), std::move(points), weights_of(market, found), work.counts()};
}

Median median(const Customers& sample, const MedianOptions& wanted, const Options& options) {
  Work work(options);
  const Market market(sample, work);
  // Each contour's depth, and the words that asked for it.
  std::vector<std::pair<Mass, std::string>> contours;
  for (const double depth : wanted.depths) {
    if (!(depth > 0 && std::isfinite(depth))) {
      throw InputError(fmt::format("the depth is {}; give a weight above 0, such as 10", depth));
    }
    contours.emplace_back(mass_reaching(market, depth), fmt::format("a depth of {}", depth));
  }
  for (const double share : wanted.shares) {
    contours.emplace_back(mass_for_share(market, share_meant(share)),
                          fmt::format("a depth that is {} of the total", share_meant(share)));
  }
  if (wanted.bagplot && !(*wanted.bagplot >= 1 && *wanted.bagplot <= kGreatestFactor)) {
    throw InputError(fmt::format("the fence's factor is {}; give a number from 1 to {}, such as 3",
                                 *wanted.bagplot, kGreatestFactor));
  }

  const Regions regions(market, 0, work);
  const Mass best = regions.best();
  for (const auto& [depth, words] : contours) {
    if (depth <= best) continue;
    throw InputError(fmt::format(
        "no point has {}: the greatest is {} of {}, a share of {}. Ask for that or less", words,
        market.weight(best).text(), market.totals().total_weight.text(), market.share(best)));
  }
  Median result = {{regions.result(), {regions.keeping(best)}}, {}, {}};
  for (const auto& [depth, words] : contours) result.contours.push_back(regions.keeping(depth));
  if (wanted.usual_contours) {
    Mass last = 0;
    for (const double share : {0.1, 0.2, 0.3, 0.4}) {
      const Mass depth = mass_for_share(market, share);
      // In a small sample, several shares come to the same depth.
      if (depth <= best && std::exchange(last, depth) != depth)
        result.contours.push_back(regions.keeping(depth));
    }
  }
  if (wanted.bagplot)
    result.bagplot = bagplot_of(regions, result.regions.front(), *wanted.bagplot, work);
  result.counts = work.counts();
  return result;
}

Point tukey_median(const Customers& customers, const Options& options) {
  return median(customers, {}, options).regions.front().centre;
}

}  // namespace standoff
