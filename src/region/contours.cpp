// The contours that a map draws round the best site. Those of a large market are only estimated, so
// no constant here bears on exactness.

#include <algorithm>
#include <array>

#include "market/share.h"
#include "region/region.h"
#include "reply/histogram.h"

namespace standoff {
namespace {

/// As planning.h promises.
constexpr std::size_t kMostExact = 20'000;
// The rest are tuned, for contours that look smooth on a screen.
constexpr std::size_t kDirections = 2048;
/// Odd and near kDirections / φ², so that its multiples visit all directions in a scattered order.
constexpr std::size_t kScatter = 783;
/// The first step back is this part of the median distance to a customer, or of the diagonal.
constexpr double kFirstStep = 1.0 / 60, kLeastStep = 0x1p-40;
/// A contour has closed once all its corners are within this part of the last step.
constexpr double kClosed = 0.99;

/// Steps grow slowly at first, and then fast enough to reach any outlier.
constexpr std::size_t kSlowSteps = 20;
constexpr double kSlowGrowth = 1.5, kFastGrowth = 8;

double growth_after(std::size_t steps) { return steps < kSlowSteps ? kSlowGrowth : kFastGrowth; }

/// Whole percentages about 1, 3 and 6 points under the best share, the lowest first.
std::vector<double> shares_under(double best) {
  std::vector<double> shares;
  for (const int drop : {5, 2, 0}) {
    const double percent = std::floor(100 * best - 0.5) - drop;
    if (percent > 0) shares.push_back(percent / 100);
  }
  return shares;
}

Vec2 heading(std::size_t k) { return unit(direction_at(kTurn / kDirections * (2 * k + 1) / 2)); }

/// What the follower takes in each direction from a leader who has stepped back from it. Stepping
/// back is like lowering γ, so one pass serves all directions.
class EstimatedContours {
 public:
  EstimatedContours(const Instance& instance, const RealVec& site, Mass level, Work& work) {
    const ReducedProblem problem(instance);
    ApproxSite approx(instance, site);
    const double gamma = approx.gamma;
    const auto add = [&](double distance) {
      approx.gamma = gamma - distance;
      const Histogram histogram(problem, approx, 0, Certainty::kProbably, work);
      const std::vector<Mass>& taken = histogram.parts.front().taken;
      Row& row = rows_.emplace_back(Row{distance, {}});
      for (std::size_t k = 0; k < kDirections; ++k) {
        row.taken[k] = taken[taken.size() * (2 * k + 1) / (2 * kDirections)];
      }
    };
    add(0);
    // Further and further, until the widest contour has closed.
    const double limit = 2 * (instance.box.diagonal() + gamma);
    for (double distance = first_step(instance, approx);; distance *= growth_after(rows_.size())) {
      add(distance);
      const auto is_closed = [&](const Vec2& corner) {
        return length(corner) < kClosed * distance;
      };
      if (distance > limit || std::ranges::all_of(ring_of(level), is_closed)) break;
    }
  }

  /// Round the sites that lose less than `level`, in offsets from the site.
  [[nodiscard]] std::vector<Vec2> ring_of(Mass level) const {
    const double far = 2 * rows_.back().distance;
    std::vector<Vec2> ring = {{-far, -far}, {far, -far}, {far, far}, {-far, far}};
    for (std::size_t i = 0; i < kDirections && !ring.empty(); ++i) {
      // Scattered, so that the ring stays short.
      const std::size_t k = i * kScatter % kDirections;
      const Vec2 normal = heading(k);
      const double back = retreat(k, level);
      std::vector<Vec2> kept;
      Vec2 a = ring.back();
      for (const Vec2& b : ring) {
        const double from = dot(normal, a) + back;
        const double to = dot(normal, b) + back;
        if ((from < 0) != (to < 0)) kept.push_back(a + from / (from - to) * (b - a));
        if (to >= 0) kept.push_back(b);
        a = b;
      }
      ring = std::move(kept);
    }
    return ring;
  }

 private:
  /// How far the leader can step back from direction `k` before losing `level` there.
  [[nodiscard]] double retreat(std::size_t k, Mass level) const {
    for (std::size_t i = 1; i < rows_.size(); ++i) {
      const Row& near = rows_[i - 1];
      const Row& far = rows_[i];
      if (far.taken[k] < level) continue;
      if (near.taken[k] >= level) return near.distance;
      const double part = static_cast<double>(level - near.taken[k]) /
                          static_cast<double>(far.taken[k] - near.taken[k]);
      return near.distance + part * (far.distance - near.distance);
    }
    return rows_.back().distance;
  }
  struct Row {
    double distance;
    std::array<Mass, kDirections> taken;
  };

  /// A small part of the typical distance to a customer, which outliers do not sway.
  static double first_step(const Instance& instance, const ApproxSite& approx) {
    const WeightedPoints& points = instance.points;
    std::array<double, 101> distances;
    for (std::size_t k = 0; k < distances.size(); ++k) {
      distances[k] = length(approx.offset(points.at(k * points.size / distances.size())));
    }
    std::ranges::sort(distances);
    return std::max(kFirstStep * distances[distances.size() / 2],
                    kLeastStep * instance.box.diagonal()) +
           Ball::kSmall;
  }

  std::vector<Row> rows_;
};

}  // namespace

std::vector<Contour> contours(const Customers& customers, const Result& best,
                              const Options& options) {
  Work work(options);
  const Market market(customers, work);
  const Instance instance = market.instance(best.min_distance);
  const RealVec site = market.to_plane(best.leader);
  const ReductionStack stack(instance);
  const Mass most =
      instance.total - stack.evaluate(site, ApproxSite(instance, site), work).reply.loss;
  std::optional<EstimatedContours> estimates;
  std::vector<Contour> found;
  Mass previous = 0;
  for (const double share : shares_under(market.share(most))) {
    const Mass kept = mass_for_share(market, share);
    // Among few customers, several shares come to the same weight.
    if (std::exchange(previous, kept) == kept) found.pop_back();
    Contour& contour = found.emplace_back(Contour{share, {}, instance.points.size > kMostExact});
    if (!contour.estimated) {
      const std::vector<ExactEdge> edges = edges_keeping(stack, site, kept, work);
      contour.ring = outline(measured(market, instance, edges, kept, work));
      continue;
    }
    const Mass level = instance.total - kept + 1;
    if (!estimates) estimates.emplace(instance, site, level, work);
    for (const Vec2& offset : estimates->ring_of(level)) {
      contour.ring.push_back(market.to_user(vec_cast<Real>(to_double(site) + offset)));
    }
  }
  return found;
}

}  // namespace standoff
